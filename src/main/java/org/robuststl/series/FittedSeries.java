package org.robuststl.series;

import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/**
 * A series beside its fit, as the band and the level shifts read it. The arrays have an entry for each bucket, forecast
 * included, and all are in one unit.
 *
 * @param series observed only where a value was fitted, since only those show what is normal
 * @param steps the part of the trend's change into each bucket that is abrupt
 * @param periods ascending; may be empty
 * @param clocks for each period, each bucket's index on the clock that its season follows
 * @param rounding the size of rounding error in the values
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
public record FittedSeries(
        GappedSeries series,
        double[] trend,
        double[] baseline,
        double[] steps,
        int[] periods,
        int[][] clocks,
        double rounding) {
    public double[] values() {
        return series.values();
    }

    /** The number of the first bucket since the epoch. */
    public long start() {
        return series.start();
    }

    public int size() {
        return series.length();
    }

    /** The longest period, or 0 without any. */
    public int longestPeriod() {
        return periods.length == 0 ? 0 : periods[periods.length - 1];
    }

    /** NaN in a bucket without a value. */
    public double remainder(int t) {
        return values()[t] - baseline[t];
    }

    /** The phase of each bucket in one of the periods. */
    public int[] phases(int which, Arena arena) {
        return Blocks.phases(clocks[which], start(), periods[which], arena.ints(clocks[which].length));
    }
}
