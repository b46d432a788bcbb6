package org.robuststl.detect;

import java.util.Arrays;

/** Order statistics of a few hundred numbers, each time without a short range of them. */
final class Ranking {
    private final double[] values;
    private final double[] sorted;

    /** Ranks the first {@code count}. */
    Ranking(double[] values, int count) {
        this.values = values;
        sorted = Arrays.copyOf(values, count);
        Arrays.sort(sorted);
    }

    /** Without {@code values[from, to)}, which must leave some. */
    double quantile(double share, int from, int to) {
        double[] without = range(from, to);
        return ranked((int) (share * (sorted.length - without.length - 1) + 0.5), without);
    }

    /** The k-th largest without {@code values[from, to)}, or 0 if there are too few. */
    double largest(int k, int from, int to) {
        double[] without = range(from, to);
        int rank = sorted.length - without.length - k;
        return rank < 0 ? 0 : ranked(rank, without);
    }

    private double[] range(int from, int to) {
        double[] range = Arrays.copyOfRange(values, Math.min(from, sorted.length), Math.min(to, sorted.length));
        Arrays.sort(range);
        return range;
    }

    private double ranked(int rank, double[] without) {
        int at = rank;
        for (double value : without) {
            at += value <= sorted[at] ? 1 : 0;
        }
        return sorted[at];
    }
}
