package org.robuststl.alert;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.robuststl.series.Blocks;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;

/** The values of a metric without its gaps. All stages count in these, and only an {@link Incident} counts in buckets. */
final class Observed {
    static final int DAYS_IN_A_WEEK = 7;

    /** With fewer cycles, one odd cycle cannot be told from the others. */
    static final int ENOUGH_CYCLES = 4;

    /** The cycles on each side of a value that can excuse it. */
    static final int NEARBY_CYCLES = 14;

    /** The newest such part, a day of two weeks, teaches nothing. So an incident cannot lower its own severity. */
    private static final int UNLEARNT_PART = 14;

    /** Ratios are taken with this share of a busy value added, so that they are finite at 0. */
    private static final double RATIO_OFFSET = 0.03;

    /** The relative size of any error of a metric that has no level to compare it with. */
    private static final double UNKNOWN_SHARE = 0.3;

    private static final int EXTREME = 200;

    /** The season may be off by one part in this many of the period: 5 minutes in a day. Where it is known to vary, by 30. */
    private static final int TIMING = 288;

    private static final int LOOSE_TIMING = 48;

    final Metric metric;
    final int[] buckets;
    final double[] values;

    /** How many of the values were not held out, and how many of those show what is normal. */
    final int fitted;

    final int learnt;

    /** Those of {@link WildDays}, which show nothing of the kind. */
    final BitSet wild;

    /** How many of the periods, shortest first, have enough cycles to forecast by. */
    final int seasons;

    /** The range of the history, without one value in {@link #EXTREME} at each end. */
    final double low;

    final double high;

    /** Ratios are of distances from this point, just below the metric's 0. NaN if they mean nothing. */
    final double ratioOrigin;

    /** The period by which noise and jobs repeat, as an index of the metric's periods; or -1. */
    private final int main;

    private final int period;

    Observed(Metric metric, Arena kept) {
        this.metric = metric;
        buckets = GappedSeries.of(metric.values(), kept).indices();
        values = Vectors.gather(metric.values(), buckets, kept.doubles(buckets.length));
        fitted = indexOf(metric.fitted());
        learnt = Math.min(fitted, values.length - values.length / UNLEARNT_PART);
        int[] periods = metric.periods();
        int span = buckets[fitted - 1] - buckets[0] + 1;
        int used = periods.length;
        while (used > 1 && span / periods[used - 1] < ENOUGH_CYCLES) {
            used--;
        }
        seasons = used;
        main = IntStream.range(0, used)
                .filter(which -> (long) DAYS_IN_A_WEEK * periods[which] == periods[seasons - 1])
                .findFirst()
                .orElse(used - 1);
        period = main < 0 ? 0 : periods[main];
        wild = WildDays.of(values, learnt, period(), metric.scale().rounding());
        try (Arena passing = new Arena(kept)) {
            double[] sorted = passing.doubles(learnt);
            int count = copyTame(sorted);
            int extreme = count / EXTREME;
            int busy = count * 3 / 4;
            double zero = metric.scale().zero();
            double height = Quantiles.select(sorted, count, busy) - zero;
            high = Quantiles.select(sorted, busy, count, count - 1 - extreme);
            low = Quantiles.select(sorted, 0, busy + 1, extreme);
            boolean ratios = height > metric.scale().rounding() && Quantiles.least(values, 0, values.length) >= zero;
            ratioOrigin = ratios ? zero - RATIO_OFFSET * height : Double.NaN;
        }
    }

    private int copyTame(double[] target) {
        int count = 0;
        for (int from = wild.nextClearBit(0), to; from < learnt; from = wild.nextClearBit(to)) {
            to = wild.nextSetBit(from) < 0 ? learnt : wild.nextSetBit(from);
            System.arraycopy(values, from, target, count, to - from);
            count += to - from;
        }
        return count;
    }

    /** Of two cycles that differ, the later is taken to be wrong. So a value with none before it needs two after it. */
    boolean canBeJudged(int i) {
        return buckets[i] - period() >= buckets[0] || buckets[i] + 2L * period() <= buckets[fitted - 1];
    }

    /** Whether a value may show what the season is. */
    boolean teaches(int i) {
        return i < fitted && !wild.get(i);
    }

    /** The metric's 0 if it has ratios, and so is never below that; else NaN. */
    double zero() {
        return Double.isNaN(ratioOrigin) ? Double.NaN : metric.scale().zero();
    }

    /** The height of a chart. */
    double range() {
        return high - low;
    }

    int size() {
        return values.length;
    }

    /** A signed error over the geometric mean of value and forecast: about the log of their ratio. NaN without ratios. */
    double ratio(int i, double error) {
        double value = values[i] - ratioOrigin;
        return error / Math.sqrt(value * Math.max(metric.scale().zero() - ratioOrigin, value - error));
    }

    /** The size of that: up to 2 for a fall to nothing, and up to 1 for a rise, which has no end. */
    double relativeSize(int i, double error) {
        return Double.isNaN(ratioOrigin) ? UNKNOWN_SHARE : Math.min(error < 0 ? 2 : 1, Math.abs(ratio(i, error)));
    }

    /** How far a value is above the bounds, or below them if negative; else 0. */
    double beyondBounds(int i) {
        IntToDoubleFunction beyond = metric.scale().beyondBounds();
        return beyond == null ? 0 : beyond.applyAsDouble(buckets[i]);
    }

    /** The first value in that bucket or after it. */
    int indexOf(int bucket) {
        if (bucket >= 0 && bucket < buckets.length && buckets[bucket] == bucket) {
            return bucket;
        }
        // Only the gaps can have moved it from the index of its bucket.
        int from = Math.max(0, Math.min(buckets.length, bucket - (metric.values().length - buckets.length)));
        int at = Arrays.binarySearch(buckets, from, Math.max(from, Math.min(buckets.length, bucket)), bucket);
        return at < 0 ? -at - 1 : at;
    }

    /** The period by which noise and jobs repeat, such as the day rather than the week; or 0. */
    int period() {
        return period;
    }

    /** The buckets by which any season may be early or late. In hourly buckets, one bucket late is late. */
    int slack() {
        return period() < LOOSE_TIMING ? 0 : Math.max(1, period() / TIMING);
    }

    /** The same for one whose timing varies. */
    int looseSlack() {
        return period() / LOOSE_TIMING;
    }

    /** The phase of each value in {@link #period}. */
    int[] phases(Arena arena) {
        return phases(main, arena);
    }

    /** The phase of each value in one of the periods, counted from the epoch. */
    int[] phases(int which, Arena arena) {
        int[] phases = Blocks.phases(
                metric.clocks()[which], metric.start(), metric.periods()[which], arena.ints(metric.values().length));
        for (int i = 0; i < buckets.length; i++) {
            phases[i] = phases[buckets[i]];
        }
        return arena.trimmed(phases, buckets.length);
    }

    /** The bucket that many cycles of {@link #period} before a value, by its clock. Negative outside the series. */
    int cyclesBefore(int i, int cycles) {
        long back = (long) cycles * period();
        if (main < 0 || back > buckets[i] || buckets[i] - back >= metric.values().length) {
            return -1;
        }
        int[] clock = metric.clocks()[main];
        int bucket = buckets[i] - (int) back;
        return bucket + clock[buckets[i]] - (int) back - clock[bucket];
    }
}
