package org.robuststl.detect;

import java.util.Arrays;

/**
 * A series and its decomposition, slot by slot and in any one unit.
 *
 * @param values NaN marks a slot that is not judged
 * @param steps the part of the trend's change into each slot that is abrupt; 0 in a slot without a value
 * @param fitted the slots before this index were fitted, and only they show what is normal
 * @param periods ascending; may be empty
 * @param places each slot's position on the clock that the seasons follow
 * @param rounding the size of rounding error in the values, above zero
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
public record Fit(
        double[] values,
        double[] trend,
        double[] baseline,
        double[] steps,
        int fitted,
        int[] periods,
        int[] places,
        double rounding) {

    int size() {
        return values.length;
    }

    /** The slots before {@code end} that have a value, ascending. */
    int[] observed(int end) {
        int[] slots = new int[end];
        int count = 0;
        for (int t = 0; t < end; t++) {
            slots[count] = t;
            count += Double.isNaN(values[t]) ? 0 : 1;
        }
        return count == end ? slots : Arrays.copyOf(slots, count);
    }

    /** The longest period, or 0 without any. */
    int longestPeriod() {
        return periods.length == 0 ? 0 : periods[periods.length - 1];
    }

    /** NaN in a slot without a value. */
    double remainder(int t) {
        return values[t] - baseline[t];
    }
}
