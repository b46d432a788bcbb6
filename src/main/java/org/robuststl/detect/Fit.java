package org.robuststl.detect;

import java.util.stream.Stream;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.Preconditions;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/**
 * A series and its decomposition, slot by slot and in any one unit, forecast and backcast included.
 *
 * @param values NaN marks a slot that is not judged
 * @param steps the part of the trend's change into each slot that is abrupt; 0 in a slot without a value
 * @param fitted the slots before this index were fitted, and only they show what is normal
 * @param periods ascending; may be empty
 * @param places each slot's position on the clock that the trend and the longest calendar period follow
 * @param rounding the size of rounding error in the values, above zero
 * @param seasons one for each period, which add up to the baseline less the trend; or empty if only that sum is known
 * @param seasonPlaces for each period, each slot's position on the clock that its season follows. It may be negative.
 * @param forecastError the sigma of the remainder in each slot after the last fitted value, noise included, as back-tests
 *     measured it; 0 elsewhere and where none could. It is empty if there is no such slot.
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
        double rounding,
        double[][] seasons,
        int[][] seasonPlaces,
        double[] forecastError) {

    /** Refuses parts that do not belong together. */
    public Fit {
        int n = values.length;
        if (trend.length != n || baseline.length != n || steps.length != n || places.length != n) {
            throw new IllegalArgumentException("[trend], [baseline], [steps] and [places] must be as long as [values]");
        }
        if (fitted < 0 || fitted > n || !(rounding > 0)) {
            throw new IllegalArgumentException("[fitted] must be from 0 to " + n + " and [rounding] above 0, but were "
                    + fitted + " and " + rounding);
        }
        Preconditions.checkPeriods("periods", periods);
    }

    /** A fit whose seasons are known only as a sum and follow one clock, and whose forecast was not back-tested. */
    public Fit(
            double[] values,
            double[] trend,
            double[] baseline,
            double[] steps,
            int fitted,
            int[] periods,
            int[] places,
            double rounding) {
        this(
                values,
                trend,
                baseline,
                steps,
                fitted,
                periods,
                places,
                rounding,
                new double[0][],
                Stream.generate(() -> places).limit(periods.length).toArray(int[][]::new),
                new double[0]);
    }

    int size() {
        return values.length;
    }

    /** The slots before {@code end} that have a value, ascending. The caller reserves their memory. */
    int[] observed(int end) {
        return GappedSeries.before(end, values, new Arena(Budget.UNLIMITED)).slots();
    }

    /** The longest period, or 0 without any. */
    int longestPeriod() {
        return periods.length == 0 ? 0 : periods[periods.length - 1];
    }

    /** All seasons together, as they were fitted: bounds may have moved the baseline since. */
    double season(int t) {
        double sum = seasons.length == 0 ? baseline[t] - trend[t] : 0;
        for (double[] season : seasons) {
            sum += season[t];
        }
        return sum;
    }

    /** NaN in a slot without a value. */
    double remainder(int t) {
        return values[t] - baseline[t];
    }
}
