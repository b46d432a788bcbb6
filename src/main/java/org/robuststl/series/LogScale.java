package org.robuststl.series;

import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;

/**
 * The log of a metric's height above zero, on which a season that scales with the level is a steady one.
 *
 * @param origin the value whose log would be minus infinity: zero, or a little less for a metric that idles near zero
 * @param floor no value counts as lying less than this above the origin
 * @param typical the height of a typical value above the origin; its log is 0
 */
@Internal
public record LogScale(double origin, double floor, double typical) {
    /** The origin lies at least this share of the mean below the low values, or their noise would swamp the rest. */
    private static final double CLEARANCE = 0.05;

    /** The quantile that stands for the low values. Rarer ones may be outages. */
    private static final double LOW = 0.02;

    /** An outage is cut off at this share of the low values. */
    private static final double FLOOR = 1.0 / 64;

    private static final int SAMPLE = 1000;

    /** The scale for values that never lie below {@code zero}, else null. A zero of NaN gives null. */
    public static @Nullable LogScale of(double[] values, long start, double zero, Budget budget) {
        // Far above zero, logs are as good as straight and would only lose digits.
        if (!(zero > -0x1p10) || reachesBelow(values, zero)) {
            return null;
        }
        try (Arena arena = new Arena(budget)) {
            GappedSeries series = GappedSeries.of(values, arena).startingAt(start);
            int[] sample = series.sample(SAMPLE, arena);
            int count = sample.length;
            double[] seen = Vectors.gather(values, sample, arena.doubles(count));
            double low = Quantiles.quantile(seen, count, LOW);
            double mean = (Quantiles.quantile(seen, count, 0.25) + Quantiles.quantile(seen, count, 0.75)) / 2 - zero;
            double origin = Math.min(zero, low - CLEARANCE * mean);
            return mean > 0x1p-100 ? new LogScale(origin, FLOOR * (low - origin), mean + (zero - origin)) : null;
        }
    }

    private static boolean reachesBelow(double[] values, double zero) {
        for (double value : values) {
            if (value < zero) {
                return true;
            }
        }
        return false;
    }

    /** NaN stays NaN. */
    public double log(double value) {
        return StrictMath.log(Math.max(floor, value - origin) / typical);
    }

    public double value(double log) {
        return origin + typical * StrictMath.exp(log);
    }
}
