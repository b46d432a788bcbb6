package org.robuststl.support;

import java.util.Arrays;

/** Order statistics by selection. Every method reorders the range it is given, which must hold no NaN. */
public final class Quantiles {
    /** Turns a median absolute deviation into the sigma of normal noise. */
    public static final double MAD_TO_SIGMA = 1.4826;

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
        double high = a[below + 1];
        for (int i = below + 2; i < n; i++) {
            high = a[i] < high ? a[i] : high;
        }
        return low == high ? low : low * (below + 1 - rank) + high * (rank - below);
    }

    /** Puts the value of that rank in its sorted place, with none larger before it and none smaller after it. */
    public static double select(double[] a, int n, int rank) {
        int from = 0;
        int to = n;
        // Sorting after too many poor pivots bounds the time on any input.
        for (int tries = 64; to - from > 1; tries--) {
            if (tries == 0) {
                Arrays.sort(a, from, to);
                break;
            }
            double pivot = medianOfThree(a[from], a[(from + to) >>> 1], a[to - 1]);
            int split = moveBelow(a, from, to, pivot);
            if (rank < split) {
                to = split;
            } else if (split > from) {
                from = split;
            } else {
                from = moveBelow(a, from, to, Math.nextUp(pivot));
                if (rank < from) {
                    break;
                }
            }
        }
        return a[rank];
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
