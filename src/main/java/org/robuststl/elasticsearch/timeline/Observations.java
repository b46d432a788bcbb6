package org.robuststl.elasticsearch.timeline;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.robuststl.analysis.Series;
import org.robuststl.support.Internal;

/**
 * A metric laid out on its timeline, with the partial buckets withheld.
 *
 * @param withheld the values of complete slots that are not judged, by slot
 */
@Internal
public record Observations(Timeline timeline, KeyFormat keyFormat, Series series, Map<Integer, Double> withheld) {

    /**
     * Takes over {@code values}.
     *
     * @param unevenLags the slots whose value is off after an uneven one, counted from it
     */
    public static Observations of(
            Timeline timeline,
            KeyFormat keyFormat,
            double[] values,
            PartialBuckets partial,
            long now,
            List<Integer> unevenLags) {
        int complete = values.length;
        Map<Integer, Double> withheld = new HashMap<>();
        if (partial != PartialBuckets.NONE && values.length > 0) {
            boolean both = partial == PartialBuckets.BOTH;
            complete = Math.min(
                    timeline.endedBy(now), both || partial == PartialBuckets.LAST ? values.length - 1 : values.length);
            Arrays.fill(values, complete, values.length, Double.NaN);
            if (both || partial == PartialBuckets.FIRST) {
                withhold(values, 0, withheld);
            }
            // A count over half the usual time is half the usual count, and no reason to wake anyone twice a year.
            for (int t = 0; t < complete && !unevenLags.isEmpty(); t++) {
                if (timeline.isUneven(t)) {
                    for (int lag : unevenLags) {
                        withhold(values, t + lag, withheld);
                    }
                }
            }
        }
        Interval interval = timeline.interval();
        Series series = new Series(values, complete, timeline.clock(), interval.day(), interval.calendarPeriods());
        return new Observations(timeline, keyFormat, series, withheld);
    }

    private static void withhold(double[] values, int slot, Map<Integer, Double> withheld) {
        if (slot >= 0 && slot < values.length && !Double.isNaN(values[slot])) {
            withheld.put(slot, values[slot]);
            values[slot] = Double.NaN;
        }
    }

    /** The value of a complete slot, judged or not. */
    public double value(int slot) {
        return withheld.getOrDefault(slot, series.values()[slot]);
    }

    public boolean isMissing(int slot) {
        return Double.isNaN(value(slot));
    }

    public KeyFormat.Key key(int slot) {
        return keyFormat.format(timeline.key(slot));
    }
}
