package org.robuststl.alert;

import java.util.List;

/** Finds a value that repeats for far longer than the metric ever rests, as from a collector that has hung. */
final class FrozenValues {
    /** No shorter run is frozen: a collector may miss a few readings and repeat the last. */
    private static final int SHORTEST = 6;

    /** A run is frozen at this many times the length of the third longest, so that two incidents do not hide a third. */
    private static final int PAST_ROUTINE = 3;

    /** A metric that repeats more than this share of its values is idle or coarse, and resting is its way. */
    private static final double MOST_TIES = 0.2;

    private FrozenValues() {}

    static void find(Observed series, List<Candidate> found) {
        double[] values = series.values;
        int ties = 0;
        int longest = 0;
        int second = 0;
        int third = 0;
        for (int from = 0, to; from < values.length; from = to) {
            to = runEnd(values, from);
            int length = to - from;
            ties += length - 1;
            third = Math.max(third, Math.min(second, length));
            second = Math.max(second, Math.min(longest, length));
            longest = Math.max(longest, length);
        }
        int limit = Math.max(SHORTEST, PAST_ROUTINE * third);
        for (int from = 0, to; longest >= limit && from < values.length; from = to) {
            to = runEnd(values, from);
            boolean lively = ties - (to - from - 1) < MOST_TIES * (from - SHORTEST);
            // A run of zeros is a metric that has stopped, and is judged as a fall.
            if (to - from >= limit
                    && lively
                    && values[from] != series.metric.scale().zero()) {
                int at = from + limit - 1;
                found.add(new Candidate(
                        Candidate.Cause.FROZEN_VALUE, at, from + 1, series.buckets[at], Horizon.NEXT, 0, new float[0]));
            }
        }
    }

    private static int runEnd(double[] values, int from) {
        int to = from + 1;
        while (to < values.length && values[to] == values[from]) {
            to++;
        }
        return to;
    }
}
