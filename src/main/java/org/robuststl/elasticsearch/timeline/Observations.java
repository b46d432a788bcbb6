package org.robuststl.elasticsearch.timeline;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.robuststl.analysis.Series;
import org.robuststl.support.Internal;

/** A metric laid out on its timeline, with the partial and the excluded buckets withheld from the analysis. */
@Internal
public final class Observations {
    private final Timeline timeline;
    private final KeyFormat keyFormat;
    private final double[] values;
    private final BitSet excluded;
    private final Series series;

    /**
     * What is neither fitted nor judged.
     *
     * @param unevenLags the buckets whose value is off after an uneven one, counted from it
     */
    public record Withheld(PartialBuckets partial, long now, List<Integer> unevenLags, List<KeyRange> excluded) {}

    public Observations(Timeline timeline, KeyFormat keyFormat, double[] values, Withheld withheld) {
        this.timeline = timeline;
        this.keyFormat = keyFormat;
        this.values = values;
        double[] judged = values.clone();
        excluded = timeline.overlapping(withheld.excluded);
        excluded.stream().forEach(index -> judged[index] = Double.NaN);
        int complete = withheld.partial == PartialBuckets.NONE || values.length == 0
                ? values.length
                : withholdPartial(judged, withheld);
        Interval interval = timeline.interval();
        series = new Series(
                judged,
                complete,
                timeline.clock(),
                interval.day(),
                interval.calendarPeriods(),
                start(timeline),
                interval.year());
    }

    /** The number of the first bucket since the epoch. Keys lie on or near whole numbers of buckets, or halfway between. */
    private static long start(Timeline timeline) {
        Interval interval = timeline.interval();
        if (timeline.size() == 0) {
            return 0;
        }
        double width = interval.equals(Interval.TIMELESS) ? timeline.key(1) - timeline.key(0) : interval.millis();
        double buckets = Math.floor(timeline.key(0) / width + 0.3);
        return Math.abs(buckets) < 0x1p52 ? (long) buckets : 0;
    }

    /** Returns how many buckets are complete. */
    private int withholdPartial(double[] judged, Withheld withheld) {
        boolean both = withheld.partial == PartialBuckets.BOTH;
        int complete = Math.min(
                timeline.endedBy(withheld.now),
                both || withheld.partial == PartialBuckets.LAST ? judged.length - 1 : judged.length);
        Arrays.fill(judged, complete, judged.length, Double.NaN);
        if (both || withheld.partial == PartialBuckets.FIRST) {
            judged[0] = Double.NaN;
        }
        // A count over half the usual time is half the usual count, and no reason to wake anyone twice a year.
        for (int t = 0; t < complete && !withheld.unevenLags.isEmpty(); t++) {
            for (int lag : timeline.isUneven(t) ? withheld.unevenLags : List.<Integer>of()) {
                if (t + lag >= 0 && t + lag < complete) {
                    judged[t + lag] = Double.NaN;
                }
            }
        }
        return complete;
    }

    public Timeline timeline() {
        return timeline;
    }

    public Series series() {
        return series;
    }

    /** The value of a complete bucket, judged or not. */
    public double value(int index) {
        return values[index];
    }

    /** Nothing is expected to arrive in an excluded bucket. */
    public boolean isMissing(int index) {
        return Double.isNaN(values[index]) && !excluded.get(index);
    }

    public KeyFormat.Key key(int index) {
        return keyFormat.format(timeline.key(index));
    }
}
