package org.robuststl.alert;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Internal;

/**
 * A series to find incidents in, in any one unit.
 *
 * @param values NaN marks a bucket that is not judged
 * @param fitted only the buckets before this index may show what is normal. At least one of them has a value.
 * @param periods ascending; may be empty
 * @param clocks for each period, each bucket's index on the clock that its season follows
 * @param start the number of the first bucket since the epoch. Blocks count from there, so they do not slide with the window.
 * @param known for each bucket, a season that no fixed period describes; or empty
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
@Internal
public record Metric(
        double[] values, int fitted, int[] periods, int[][] clocks, long start, Scale scale, double[] known) {
    /** Without a known season. */
    public Metric(double[] values, int fitted, int[] periods, int[][] clocks, long start, Scale scale) {
        this(values, fitted, periods, clocks, start, scale, new double[0]);
    }

    /** Whether every finite value is a whole number, as a count is. */
    public static boolean isWhole(double[] values) {
        for (double value : values) {
            if (Double.isFinite(value) && value != Math.rint(value)) {
                return false;
            }
        }
        return true;
    }

    /**
     * What is known about the values.
     *
     * @param rounding the size of rounding error, above 0
     * @param zero where the metric's 0 lies; NaN if that is unknown, or the values are logs
     * @param count the size of 1 if all values are whole numbers, else NaN
     * @param beyondBounds for a bucket, how far its value is above (or below) the bounds in any unit, or 0; null without any
     */
    public record Scale(
            double rounding,
            double zero,
            double count,
            @Nullable IntToDoubleFunction beyondBounds) {
        /** Nothing but the rounding. */
        public static Scale of(double rounding) {
            return new Scale(rounding, Double.NaN, Double.NaN, null);
        }
    }
}
