package org.robuststl.analysis;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;

/**
 * The values that are fitted, from the first observed index to the last, on elapsed time or on the wall clock. On the
 * wall clock a skipped hour is a gap, and a repeated hour is fitted by its first pass.
 */
final class Grid {
    /** Of the observations of one cycle, one in this many must recur in another. Gaps can hide the rest. */
    private static final int RECURRING = 4;

    private final int @Nullable [] clock;
    private final int origin;
    private final double[] values;
    private final int observed;

    /** Lays out the normalised values before {@code end}, of which at least one is observed. */
    Grid(double[] y, int end, int @Nullable [] clock, Arena arena) {
        int first = Integer.MAX_VALUE;
        int last = 0;
        for (int t = 0; t < end; t++) {
            if (!Double.isNaN(y[t])) {
                int index = clock == null ? t : clock[t];
                first = Math.min(first, index);
                last = Math.max(last, index);
            }
        }
        this.clock = clock;
        origin = first;
        values = arena.doubles(last - first + 1);
        Arrays.fill(values, Double.NaN);
        int count = 0;
        for (int t = 0; t < end; t++) {
            if (!Double.isNaN(y[t]) && Double.isNaN(values[index(t)])) {
                values[index(t)] = y[t] > 1 ? 1 : y[t] < -1 ? -1 : y[t];
                count++;
            }
        }
        observed = count;
    }

    boolean onWallClock() {
        return clock != null;
    }

    /** Within [-1, 1], with NaN for gaps. */
    double[] values() {
        return values;
    }

    int observed() {
        return observed;
    }

    /** The index on this grid of bucket {@code t}; it may be negative, or beyond the last value. */
    int index(int t) {
        return (clock == null ? t : clock[t]) - origin;
    }

    boolean spansTwoCycles(int period) {
        return values.length / 2 >= period;
    }

    /** Whether there are two cycles to compare, rather than one cycle and a stray old value. */
    boolean repeats(int period) {
        if (!spansTwoCycles(period)) {
            return false;
        }
        int phases = 0;
        for (int phase = 0; phase < period; phase++) {
            int at = phase;
            while (at < values.length && Double.isNaN(values[at])) {
                at += period;
            }
            phases += at < values.length ? 1 : 0;
        }
        return (long) RECURRING * (observed - phases) >= phases;
    }
}
