package org.robuststl.series;

import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/**
 * Values by slot, in which NaN marks a gap. It is a view: the values may change, but the gaps must stay where they are.
 * Methods that take a {@code target} or {@code scratch} need room in it for every observed value.
 */
@Internal
public final class GappedSeries {
    /** A median of this many values is within a few percent. */
    private static final int SAMPLE = 1024;

    /** A series is quantised when more than this share of its changes are none at all. */
    private static final double TIED_SHARE = 0.2;

    /** And when it moves by one unit, each way, more often than this. Rarer moves are events. */
    private static final int FEWEST_FLICKERS = 3;

    private static final double FLICKER_SHARE = 0.03;

    private final double[] values;
    private final int[] slots;

    private GappedSeries(double[] values, int[] slots) {
        this.values = values;
        this.slots = slots;
    }

    public static GappedSeries of(double[] values, Arena arena) {
        return before(values.length, values, arena);
    }

    /** Takes the slots from {@code end} on for gaps. */
    public static GappedSeries before(int end, double[] values, Arena arena) {
        int count = 0;
        for (int t = 0; t < end; t++) {
            count += Double.isNaN(values[t]) ? 0 : 1;
        }
        int[] slots = arena.ints(count);
        for (int t = 0, i = 0; i < count; t++) {
            slots[i] = t;
            i += Double.isNaN(values[t]) ? 0 : 1;
        }
        return new GappedSeries(values, slots);
    }

    /** Other values with the same gaps, such as a residual. */
    public GappedSeries with(double[] others) {
        return new GappedSeries(others, slots);
    }

    public double[] values() {
        return values;
    }

    /** The number of slots, gaps included. */
    public int length() {
        return values.length;
    }

    /** The observed slots, ascending. */
    public int[] slots() {
        return slots;
    }

    /** The number of observed slots. */
    public int count() {
        return slots.length;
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

    /** Writes every change over {@code lag} slots whose two ends are observed, and counts them. */
    public int differences(int lag, double[] target) {
        int count = 0;
        for (int t : slots) {
            if (t >= lag && !Double.isNaN(values[t - lag])) {
                target[count++] = values[t] - values[t - lag];
            }
        }
        return count;
    }

    /** Writes a sample of the absolute values that meets every phase of the period (0 for none), and counts it. */
    public int sampleSizes(int period, double[] target) {
        int count = 0;
        for (int i = 0, stride = stride(slots.length, period); i < slots.length; i += stride) {
            target[count++] = Math.abs(values[slots[i]]);
        }
        return count;
    }

    /** As {@link #sampleSizes}, of the changes over one period. */
    public int sampleChanges(int period, double[] target) {
        int pairs = (int) ((long) slots.length * slots.length / values.length);
        int count = 0;
        for (int i = 0, stride = stride(pairs, period); i < slots.length; i += stride) {
            double change = Math.abs(change(i, period));
            if (!Double.isNaN(change)) {
                target[count++] = change;
            }
        }
        return count;
    }

    /** The rise into observation {@code i} over one period, or without one from the observation before; else NaN. */
    public double change(int i, int period) {
        int from = period > 0 ? slots[i] - period : i > 0 ? slots[i - 1] : -1;
        return from < 0 ? Double.NaN : values[slots[i]] - values[from];
    }

    /** Takes about a sample's worth of so many, and shares no factor with the period. */
    private static int stride(int available, int period) {
        int stride = Math.max(1, available / SAMPLE);
        while (period > 0 && gcd(stride, period) > 1) {
            stride--;
        }
        return stride;
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    /**
     * Moves a sample of {@code size} to twice as many of {@code x[0, count)} to the front, and counts it. The picks wander,
     * so that they favour no phase of any period.
     */
    public static int thin(double[] x, int count, int size) {
        int stride = count / size;
        if (stride < 2) {
            return count;
        }
        int n = count / stride;
        for (int i = 0; i < n; i++) {
            x[i] = x[i * stride + scattered(i, stride)];
        }
        return n;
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
        for (int i = 0; i < slots.length; i++) {
            double change = Math.abs(change(i, period));
            pairs += Double.isNaN(change) ? 0 : 1;
            ties += change == 0 ? 1 : 0;
            least = change > 0 && change < least ? change : least;
        }
        int ups = 0;
        int downs = 0;
        for (int i = 0; ties > TIED_SHARE * pairs && i < slots.length; i++) {
            double change = change(i, period);
            ups += change > 0 && change < 1.5 * least ? 1 : 0;
            downs += change < 0 && change > -1.5 * least ? 1 : 0;
        }
        return Math.min(ups, downs) > Math.max(FEWEST_FLICKERS, FLICKER_SHARE * pairs) ? least : 0;
    }
}
