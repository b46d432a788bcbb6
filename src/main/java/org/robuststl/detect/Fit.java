package org.robuststl.detect;

/**
 * A series and its decomposition, slot by slot and in any one unit.
 *
 * @param values NaN marks a slot that is not judged
 * @param steps the part of the trend's change into each slot that is abrupt; 0 in a slot without a value
 * @param fitted the slots before this index were fitted, and only they show what is normal
 * @param periods ascending; may be empty
 * @param phase each slot's place in the cycle of the longest period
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
        int[] phase,
        double rounding) {

    int size() {
        return values.length;
    }

    /** NaN in a slot without a value. */
    double remainder(int t) {
        return values[t] - baseline[t];
    }
}
