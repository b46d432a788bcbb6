package org.robuststl.series;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/**
 * Values by index, in which NaN marks a gap. It is a view: the values may change, but the gaps must stay where they
 * are. Methods that take a {@code target} or {@code scratch} need room in it for every observed value.
 */
@Internal
public final class GappedSeries {
    /** A series is quantised when more than this share of its changes are none at all. */
    private static final double TIED_SHARE = 0.2;

    /** And when it moves by one unit, each way, more often than this. Rarer moves are events. */
    private static final int FEWEST_FLICKERS = 3;

    private static final double FLICKER_SHARE = 0.03;

    private final double[] values;
    private final int[] indices;
    private final long start;

    private GappedSeries(double[] values, int[] indices, long start) {
        this.values = values;
        this.indices = indices;
        this.start = start;
    }

    public static GappedSeries of(double[] values, Arena arena) {
        return before(values.length, values, arena);
    }

    /** The same series, whose first bucket has that number since the epoch. */
    public GappedSeries startingAt(long first) {
        return new GappedSeries(values, indices, first);
    }

    /** The number of the first bucket since the epoch. */
    public long start() {
        return start;
    }

    public Blocks blocks(int width) {
        return Blocks.of(values.length, width, start);
    }

    /** Blocks that hold about so many observations. Gaps widen them by a power of two, which seldom changes. */
    public Blocks blocksHolding(int observations) {
        int sparseness = Integer.highestOneBit((int) (1.4 * values.length / indices.length));
        return blocks((int) Math.min(values.length, (long) observations * sparseness));
    }

    /** Takes the buckets from {@code end} on for gaps. */
    public static GappedSeries before(int end, double[] values, Arena arena) {
        int count = 0;
        for (int t = 0; t < end; t++) {
            count += Double.isNaN(values[t]) ? 0 : 1;
        }
        int[] indices = arena.ints(count);
        for (int t = 0, i = 0; i < count; t++) {
            indices[i] = t;
            i += Double.isNaN(values[t]) ? 0 : 1;
        }
        return new GappedSeries(values, indices, 0);
    }

    /** Other values with the same gaps, such as a residual. */
    public GappedSeries with(double[] others) {
        return new GappedSeries(others, indices, start);
    }

    public double[] values() {
        return values;
    }

    /** The number of buckets, gaps included. */
    public int length() {
        return values.length;
    }

    /** The indices of the observed buckets, ascending. */
    public int[] indices() {
        return indices;
    }

    /** The number of observed buckets. */
    public int count() {
        return indices.length;
    }

    /** Copies the values of {@code [from, to)} that are no gaps to the front of {@code target}, and counts them. */
    public static int copyObserved(double[] values, int from, int to, double[] target) {
        int count = 0;
        for (int t = from; t < to; t++) {
            if (!Double.isNaN(values[t])) {
                target[count++] = values[t];
            }
        }
        return count;
    }

    /** Writes every change over {@code lag} buckets whose two ends are observed, and counts them. */
    public int differences(int lag, double[] target) {
        int count = 0;
        for (int t : indices) {
            if (t >= lag && !Double.isNaN(values[t - lag])) {
                target[count++] = values[t] - values[t - lag];
            }
        }
        return count;
    }

    /** About {@code size} of the observed indices, ascending; see {@link #isPicked}. */
    public int[] sample(int size, Arena arena) {
        int[] sample = sampleRanks(size, arena);
        for (int k = 0; k < sample.length; k++) {
            sample[k] = indices[sample[k]];
        }
        return sample;
    }

    /** The same sample, as the number of observations before each. It is empty only if the series is. */
    public int[] sampleRanks(int size, Arena arena) {
        double share = (double) size / indices.length;
        // Only gaps that fall in step with the picks could give twice as many.
        int[] ranks = arena.ints((int) Math.min(indices.length, 2L * size));
        int count = 0;
        for (int i = 0; i < indices.length && count < ranks.length; i++) {
            ranks[count] = i;
            count += isPicked(start + indices[i], share) ? 1 : 0;
        }
        return arena.trimmed(ranks, Math.max(count, Math.min(1, ranks.length)));
    }

    /** The number of observations before an index. */
    public int rank(int index) {
        int found = Arrays.binarySearch(indices, index);
        return found < 0 ? -found - 1 : found;
    }

    /**
     * Picks that share of all buckets by their number since the epoch: the same ones wherever a window starts, spread
     * evenly, and favouring no phase of any period.
     */
    public static boolean isPicked(long bucket, double share) {
        return ((bucket * 0x9E3779B97F4A7C15L) >>> 32) < (long) (share * 0x1p32);
    }

    /** The rise into observation {@code i} over one period, or without one from the observation before; else NaN. */
    public double change(int i, int period) {
        int from = period > 0 ? indices[i] - period : i > 0 ? indices[i - 1] : -1;
        return from < 0 ? Double.NaN : values[indices[i]] - values[from];
    }

    /** Pick {@code i} of a sequence that spreads evenly over {@code [0, range)}: the multiples of the golden ratio. */
    public static int scattered(int i, int range) {
        return (int) (((i * 0x9E3779B9L & 0xFFFFFFFFL) * range) >>> 32);
    }

    /** The first so many picks of {@link #scattered}. */
    public static int[] scatter(int count, int range) {
        int[] picks = new int[count];
        for (int i = 0; i < count; i++) {
            picks[i] = scattered(i, range);
        }
        return picks;
    }

    /** The robust scale: the sigma of normal noise with the median of {@code sizes[0, count)}, which it reorders. */
    public static double madSigma(double[] sizes, int count) {
        return Quantiles.MAD_TO_SIGMA * Quantiles.median(sizes, count);
    }

    /**
     * The unit of counts or rounded readings that often tie with the value one period earlier (0 for the last value
     * observed), else 0. Their median deviation can be 0 although a change by one unit is plain noise.
     */
    public double quantum(int period) {
        double least = Double.POSITIVE_INFINITY;
        int pairs = 0;
        int ties = 0;
        for (int i = 0; i < indices.length; i++) {
            double change = Math.abs(change(i, period));
            pairs += Double.isNaN(change) ? 0 : 1;
            ties += change == 0 ? 1 : 0;
            least = change > 0 && change < least ? change : least;
        }
        int ups = 0;
        int downs = 0;
        for (int i = 0; ties > TIED_SHARE * pairs && i < indices.length; i++) {
            double change = change(i, period);
            ups += change > 0 && change < 1.5 * least ? 1 : 0;
            downs += change < 0 && change > -1.5 * least ? 1 : 0;
        }
        return Math.min(ups, downs) > Math.max(FEWEST_FLICKERS, FLICKER_SHARE * pairs) ? least : 0;
    }
}
