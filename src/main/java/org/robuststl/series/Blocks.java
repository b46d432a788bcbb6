package org.robuststl.series;

import org.robuststl.support.Internal;

/**
 * Cuts a series into blocks that count from the epoch, so that a block holds the same buckets wherever the window starts.
 * The first and the last may be partial.
 *
 * @param lead the buckets of the first block that lie before the series
 */
@Internal
public record Blocks(int length, int width, int lead) {
    /** For a series whose first bucket is number {@code start} since the epoch. */
    public static Blocks of(int length, int width, long start) {
        return new Blocks(length, width, Math.floorMod(start, width));
    }

    /** Writes each bucket's phase in a period, from its index on the clock of a series that starts at that bucket since the epoch. */
    public static int[] phases(int[] clock, long start, int period, int[] phases) {
        int lead = Math.floorMod(start - clock[0], period);
        for (int t = 0, cycle = -lead; t < phases.length; t++) {
            // Dividing only once a cycle saves most of the time.
            if (clock[t] < cycle || clock[t] - cycle >= period) {
                cycle = clock[t] - Math.floorMod(clock[t] + lead, period);
            }
            phases[t] = clock[t] - cycle;
        }
        return phases;
    }

    public int count() {
        return (int) (((long) length + lead + width - 1) / width);
    }

    /** The first index of a block, which is also the end of the one before. It is within the series. */
    public int from(int block) {
        return (int) Math.max(0, Math.min(length, (long) block * width - lead));
    }

    /** The first index of the full-width window nearest to a block: its own, unless it is partial. */
    public int fullFrom(int block) {
        return Math.max(0, Math.min(from(block), length - width));
    }

    /** The block that holds an index. */
    public int at(int index) {
        return (index + lead) / width;
    }

    /** How much of a block lies within the series, from 0 to 1. */
    public double share(int block) {
        return (double) (from(block + 1) - from(block)) / width;
    }
}
