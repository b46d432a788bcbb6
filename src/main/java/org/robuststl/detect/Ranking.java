package org.robuststl.detect;

import java.util.Arrays;

/** Order statistics of a few hundred numbers, each time without a short range of them. */
final class Ranking {
    private final double[] values;
    private final int count;

    /** Empty until needed: a quiet series has nothing to rank. */
    private double[] sorted = {};

    /** Ranks the first {@code count}. */
    Ranking(double[] values, int count) {
        this.values = values;
        this.count = count;
    }

    /** All but {@code values[from, to)}. */
    Rest without(int from, int to) {
        sorted = sorted.length == 0 ? sort(0, count) : sorted;
        return new Rest(sort(Math.min(from, count), Math.min(to, count)));
    }

    private double[] sort(int from, int to) {
        double[] range = Arrays.copyOfRange(values, from, to);
        Arrays.sort(range);
        return range;
    }

    final class Rest {
        private final double[] omitted;

        private Rest(double[] omitted) {
            this.omitted = omitted;
        }

        /** There must be some left. */
        double quantile(double share) {
            return ranked((int) (share * (count - omitted.length - 1) + 0.5));
        }

        /** The k-th largest, or 0 if there are too few. */
        double largest(int k) {
            int rank = count - omitted.length - k;
            return rank < 0 ? 0 : ranked(rank);
        }

        private double ranked(int rank) {
            int at = rank;
            for (double value : omitted) {
                at += value <= sorted[at] ? 1 : 0;
            }
            return sorted[at];
        }
    }
}
