package org.robuststl.elasticsearch;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.robuststl.analysis.Series;

/**
 * A metric laid out on its timeline, with the partial buckets withheld.
 *
 * @param withheld the values of complete slots that are not judged, by slot
 */
record Observations(Timeline timeline, Series series, Map<Integer, Double> withheld) {

    /** Takes over {@code values}. */
    static Observations of(Timeline timeline, double[] values, Question.PartialBuckets partial, Source source) {
        int complete = values.length;
        Map<Integer, Double> withheld = new HashMap<>();
        if (partial != Question.PartialBuckets.NONE && values.length > 0) {
            boolean both = partial == Question.PartialBuckets.BOTH;
            complete = Math.min(
                    timeline.endedBy(source.scope().now()),
                    both || partial == Question.PartialBuckets.LAST ? values.length - 1 : values.length);
            Arrays.fill(values, complete, values.length, Double.NaN);
            if (both || partial == Question.PartialBuckets.FIRST) {
                withhold(values, 0, withheld);
            }
            // A count over half the usual time is half the usual count, and no reason to wake anyone twice a year.
            for (int t = 0; t < complete && source.total(); t++) {
                if (timeline.isUneven(t)) {
                    withhold(values, t, withheld);
                }
            }
        }
        Step step = timeline.step();
        Series series = new Series(values, complete, timeline.clock(), step.day(), step.calendarPeriods());
        return new Observations(timeline, series, withheld);
    }

    private static void withhold(double[] values, int slot, Map<Integer, Double> withheld) {
        if (!Double.isNaN(values[slot])) {
            withheld.put(slot, values[slot]);
            values[slot] = Double.NaN;
        }
    }

    /** The value of a complete slot, judged or not. */
    double value(int slot) {
        return withheld.getOrDefault(slot, series.values()[slot]);
    }
}
