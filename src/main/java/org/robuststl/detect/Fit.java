package org.robuststl.detect;

import java.util.stream.Stream;
import org.robuststl.series.FittedSeries;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.Preconditions;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/**
 * A series and its decomposition, bucket by bucket and in any one unit, forecast and backcast included.
 *
 * @param values NaN marks a bucket that is not judged
 * @param steps the part of the trend's change into each bucket that is abrupt; 0 in a bucket without a value
 * @param fitted the buckets before this index were fitted, and only they show what is normal
 * @param periods ascending; may be empty
 * @param places each bucket's index on the clock, wall or elapsed, that the trend and the longest calendar period
 *     follow
 * @param rounding the size of rounding error in the values, above zero
 * @param seasons one for each period, which add up to the baseline less the trend; or empty if only that sum is known
 * @param seasonPlaces for each period, each bucket's index on the clock that its season follows. It may be negative.
 * @param forecastError the sigma of the remainder in each bucket after the last fitted value, noise included, as
 *     back-tests measured it; 0 elsewhere and where none could. It is empty if there is no such bucket.
 * @param start the number of the first bucket since the epoch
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
        double[] forecastError,
        long start) {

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

    /** A fit that starts at the epoch. */
    public Fit(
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
        this(
                values,
                trend,
                baseline,
                steps,
                fitted,
                periods,
                places,
                rounding,
                seasons,
                seasonPlaces,
                forecastError,
                0);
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

    /** The same fit, whose first bucket has that number since the epoch. */
    @Internal
    public Fit startingAt(long first) {
        return new Fit(
                values,
                trend,
                baseline,
                steps,
                fitted,
                periods,
                places,
                rounding,
                seasons,
                seasonPlaces,
                forecastError,
                first);
    }

    int size() {
        return values.length;
    }

    /** As the band and the level shifts read it. */
    FittedSeries toSeries(Arena arena) {
        GappedSeries series = GappedSeries.before(fitted, values, arena).startingAt(start);
        return new FittedSeries(series, trend, baseline, steps, periods, seasonPlaces, rounding);
    }

    /** NaN in a bucket without a value. */
    double remainder(int t) {
        return values[t] - baseline[t];
    }
}
