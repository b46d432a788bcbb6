package org.robuststl.support;

import java.util.Arrays;

/** Order statistics by selection. Every method reorders the range it is given, which must hold no NaN. */
public final class Quantiles {
    /** Turns a median absolute deviation into the sigma of normal noise. */
    public static final double MAD_TO_SIGMA = 1.4826;

    /** From this length on, a better pivot than the median of three pays for itself. */
    private static final int SAMPLED = 400;

    private Quantiles() {}

    /** The median of {@code a[0, n)}, or NaN when that is empty. */
    public static double median(double[] a, int n) {
        return quantile(a, n, 0.5);
    }

    /** The middle one of three. */
    @Internal
    public static double medianOfThree(double a, double b, double c) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    }

    /** The median of nine values from an index on, which are left in their order. It takes no branch on the data. */
    @Internal
    public static double medianOfNine(double[] a, int from) {
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        for (int i = from; i < from + 9; i += 3) {
            low = Math.max(low, Math.min(Math.min(a[i], a[i + 1]), a[i + 2]));
            high = Math.min(high, Math.max(Math.max(a[i], a[i + 1]), a[i + 2]));
        }
        double middle = medianOfThree(
                medianOfThree(a[from], a[from + 1], a[from + 2]),
                medianOfThree(a[from + 3], a[from + 4], a[from + 5]),
                medianOfThree(a[from + 6], a[from + 7], a[from + 8]));
        return medianOfThree(low, middle, high);
    }

    /** The linearly interpolated quantile of {@code a[0, n)}, or NaN when that is empty. */
    public static double quantile(double[] a, int n, double share) {
        if (n == 0) {
            return Double.NaN;
        }
        double rank = share * (n - 1);
        int below = (int) rank;
        double low = select(a, n, below);
        if (rank == below) {
            return low;
        }
        double high = least(a, below + 1, n);
        return low == high ? low : low * (below + 1 - rank) + high * (rank - below);
    }

    /** The least of {@code a[from, to)}, which is not empty. */
    @Internal
    public static double least(double[] a, int from, int to) {
        double least = a[from];
        for (int i = from + 1; i < to; i++) {
            least = a[i] < least ? a[i] : least;
        }
        return least;
    }

    /** The greatest of {@code a[from, to)}, which is not empty. */
    @Internal
    public static double greatest(double[] a, int from, int to) {
        double greatest = a[from];
        for (int i = from + 1; i < to; i++) {
            greatest = a[i] > greatest ? a[i] : greatest;
        }
        return greatest;
    }

    /** As {@link #clamp}, for limits in either order. */
    @Internal
    public static double clampBetween(double x, double one, double other) {
        return medianOfThree(one, other, x);
    }

    /** The nearest value to x from {@code low} to {@code high}, which is no lower. NaN stays NaN. */
    @Internal
    public static double clamp(double x, double low, double high) {
        return x < low ? low : x > high ? high : x;
    }

    /** Puts the value of that rank in its sorted position, with none larger before it and none smaller after it. */
    public static double select(double[] a, int n, int rank) {
        return select(a, 0, n, rank);
    }

    /** The same within {@code a[start, end)}; the rank is an index of the array. */
    @Internal
    public static double select(double[] a, int start, int end, int rank) {
        int first = start;
        int last = end - 1;
        // Sorting after too many poor pivots bounds the time on any input.
        for (int tries = 64; first < last; tries--) {
            if (tries == 0) {
                Arrays.sort(a, first, last + 1);
                break;
            }
            int middle = (first + last) >>> 1;
            if (last - first >= SAMPLED) {
                placeSampledPivot(a, first, middle, last, rank);
            }
            order(a, first, last);
            order(a, first, middle);
            order(a, middle, last);
            if (last - first <= 2) {
                break;
            }
            double pivot = a[middle];
            a[middle] = a[last - 1];
            int split = moveBelow(a, first + 1, last - 1, pivot);
            a[last - 1] = a[split];
            a[split] = pivot;
            if (rank < split) {
                last = split - 1;
                continue;
            }
            // A pivot that ties with the least of its three probably has many equals, which would go one a round.
            first = a[first] == pivot ? moveBelow(a, split + 1, last + 1, Math.nextUp(pivot)) : split + 1;
            if (rank < first) {
                break;
            }
        }
        return a[rank];
    }

    /**
     * Takes a pivot from a sample, as Floyd and Rivest do. It lies just to the inner side of the rank, so that one partition
     * drops most of the range. It goes to the middle, with no larger value first and no smaller one last.
     */
    private static void placeSampledPivot(double[] a, int first, int middle, int last, int rank) {
        int length = last - first + 1;
        int count = (int) Math.sqrt(length);
        for (int k = 1, stride = length / count; k < count; k++) {
            swap(a, first + k, first + k * stride);
        }
        double share = (rank - first + 0.5) / length;
        int chosen = first + (int) clamp(count * share + (0.5 - share) * Math.sqrt(count), 1, count - 2);
        select(a, first, first + count, chosen);
        swap(a, chosen, middle);
        swap(a, chosen + 1, last);
    }

    private static void swap(double[] a, int i, int j) {
        double value = a[i];
        a[i] = a[j];
        a[j] = value;
    }

    private static void order(double[] a, int i, int j) {
        double least = Math.min(a[i], a[j]);
        a[j] = Math.max(a[i], a[j]);
        a[i] = least;
    }

    /** Partitions without a branch on the data: mispredictions would cost more than the extra writes. */
    private static int moveBelow(double[] a, int from, int to, double pivot) {
        int split = from;
        for (int i = from; i < to; i++) {
            double value = a[i];
            a[i] = a[split];
            a[split] = value;
            split += value < pivot ? 1 : 0;
        }
        return split;
    }
}
