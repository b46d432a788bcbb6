package org.robuststl.forecast;

import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Decomposition;
import org.robuststl.series.LogScale;
import org.robuststl.support.Internal;

/**
 * A decomposition and what it was fitted to, index by index.
 *
 * @param values NaN in gaps
 * @param main the index of the period by which the series is forecast, such as the day; -1 without any
 * @param logs null unless the metric never lies below zero
 * @param scaled whether the seasons scale with the trend's height above the origin of those logs
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
public record Model(
        double[] values,
        Decomposition parts,
        int[] periods,
        int main,
        @Nullable LogScale logs,
        boolean scaled) {
    public int last() {
        return values.length - 1;
    }

    int longestPeriod() {
        return periods.length == 0 ? 0 : periods[periods.length - 1];
    }

    double baseline(int t) {
        double sum = parts.trend()[t];
        for (double[] season : parts.seasons()) {
            sum += season[t];
        }
        return sum;
    }

    /** How much a value changes for each unit of its log; 1 without logs. */
    double height(double value) {
        return logs == null ? 1 : Math.max(logs.floor(), value - logs.origin());
    }

    /** The factor on a season when the trend goes from one level to another. */
    double growth(double from, double to) {
        return scaled ? height(to) / height(from) : 1;
    }
}
