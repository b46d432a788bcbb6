package org.robuststl.detect;

/** Finds a value that repeats for far longer than the metric ever rests, as from a collector that has hung. */
final class Stuck {
    /** No shorter run is stuck: a collector may miss a few readings and repeat the last. */
    private static final int SHORTEST = 6;

    /** A run is stuck at this many times the length of the second longest other one. */
    private static final int PAST_ROUTINE = 3;

    /** A metric that repeats more than this share of its values is idle or coarse, and resting is its way. */
    private static final double MOST_TIES = 0.2;

    private Stuck() {}

    static void find(Adjusted series, Surprises found) {
        int count = series.values.length;
        int ties = 0;
        int longest = 0;
        int second = 0;
        int third = 0;
        for (int from = 0, to; from < count; from = to) {
            to = runEnd(series, from);
            int length = to - from;
            ties += length - 1;
            third = Math.max(third, Math.min(second, length));
            second = Math.max(second, Math.min(longest, length));
            longest = Math.max(longest, length);
        }
        int limit = Math.max(SHORTEST, PAST_ROUTINE * third);
        for (int from = 0, to; longest >= limit && from < count; from = to) {
            to = runEnd(series, from);
            boolean lively = ties - (to - from - 1) < MOST_TIES * (from - SHORTEST);
            if (to - from >= limit && lively && !cameSuddenly(series, found, from)) {
                // Like a level shift, it alerts at its start rather than for ever.
                for (int length = limit; length <= Math.min(to - from, 2 * limit); length++) {
                    found.addStuck(series.slots[from + length - 1], (length + 1.0) / limit);
                }
            }
        }
    }

    private static int runEnd(Adjusted series, int from) {
        int to = from + 1;
        while (to < series.values.length && series.raw(to) == series.raw(from)) {
            to++;
        }
        return to;
    }

    /** A fall to zero has alerted as what it is, and on its own side. */
    private static boolean cameSuddenly(Adjusted series, Surprises found, int from) {
        for (int i = from - 1; i < from + Lead.SHORT.width; i++) {
            if (found.lead(series.slots[i]) == Lead.NEXT || found.lead(series.slots[i]) == Lead.SHORT) {
                return true;
            }
        }
        return false;
    }
}
