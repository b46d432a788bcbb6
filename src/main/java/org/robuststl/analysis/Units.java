package org.robuststl.analysis;

import org.robuststl.decompose.Tuning;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * Converts between a metric's units and those of the fit: logs if the model is multiplicative, then centred on the
 * median and scaled by a power of two. Finite numbers stay finite in both directions.
 */
final class Units {
    /** The fit sees nothing beyond this many usual deviations, or one wild value would push the rest into underflow. */
    private static final double FIT_RANGE = 0x1p36;

    /** The quantile of the deviations that counts as usual: high, as a metric may idle near zero most of the time. */
    private static final double USUAL = 0.9;

    /** The largest converted value: sums of its square are still finite. */
    private static final double LIMIT = 1e100;

    /** Sums and averages over a bucket's documents lose a few bits; this allows for six. */
    private static final double ROUNDING = 0x1p-46;

    private final boolean logs;
    private final double centre;
    private final int exponent;

    /** Two to that power, or NaN where one multiplication will not do. */
    private final double unit;

    private Units(boolean logs, double centre, int exponent) {
        this.logs = logs;
        this.centre = centre;
        this.exponent = exponent;
        unit = logs || Math.abs(exponent) >= Double.MAX_EXPONENT ? Double.NaN : scale(1, exponent);
    }

    /** The units that suit the finite values before {@code end}, of which there is at least one. */
    static Units of(double[] values, int end, boolean logs, Budget budget) {
        try (Arena passing = new Arena(budget)) {
            return of(values, end, logs, passing.doubles(end));
        }
    }

    private static Units of(double[] values, int end, boolean logs, double[] seen) {
        int count = 0;
        for (int t = 0; t < end; t++) {
            if (Double.isFinite(values[t])) {
                seen[count++] = logs ? StrictMath.log(values[t]) : values[t];
            }
        }
        double centre = Quantiles.select(seen, count, count / 2);
        int moved = 0;
        double largest = 0;
        for (int i = 0; i < count; i++) {
            double deviation = finite(Math.abs(seen[i] - centre));
            if (deviation > 0) {
                seen[moved++] = deviation;
                largest = deviation > largest ? deviation : largest;
            }
        }
        double range = moved == 0
                ? (centre == 0 || logs ? 1 : Math.abs(centre))
                : Math.min(largest, FIT_RANGE * Quantiles.select(seen, moved, (int) (USUAL * (moved - 1))));
        // A deviation that overflowed is below twice the largest double.
        int headroom = range == Double.MAX_VALUE ? 2 : 1;
        return new Units(logs, centre, exponentOf(range) + headroom);
    }

    private static int exponentOf(double x) {
        return x >= Double.MIN_NORMAL ? Math.getExponent(x) : Math.getExponent(x * 0x1p54) - 54;
    }

    /** The values in the units of the fit, with NaN for each that is not finite. */
    double[] normalise(double[] values, Arena arena) {
        double[] y = arena.doubles(values.length);
        for (int t = 0; t < y.length; t++) {
            y[t] = Double.isFinite(values[t]) ? normalise(values[t]) : Double.NaN;
        }
        return y;
    }

    /** A value or a bound in the units of the fit. What is infinite, or has no log, is as far out as any value. */
    double normalise(double value) {
        double x = logs ? StrictMath.log(Math.max(0, value)) : value;
        double scaled =
                Double.isFinite(x - centre) ? scale(x - centre, -exponent) : scale(x / 2 - centre / 2, 1 - exponent);
        return scaled > LIMIT ? LIMIT : scaled < -LIMIT ? -LIMIT : scaled;
    }

    /** The settings in the units of the fit. On logs, a value sigma is taken at the median level. */
    Tuning normalise(Tuning tuning) {
        return tuning.inUnitsOf(Math.max(Double.MIN_VALUE, finite(scale(logs ? level(0) : 1, exponent))));
    }

    /** The metric's 0 in the units of the fit; NaN on logs. */
    double zero() {
        return logs ? Double.NaN : scale(-centre, -exponent);
    }

    /** The size of rounding error in the values, in the units of the fit. */
    double rounding() {
        double ofCentre = Math.max(ROUNDING * (Math.abs(centre) + (logs ? 1 : 0)), Double.MIN_VALUE);
        return ROUNDING + scale(ofCentre, -exponent);
    }

    /** A trend, baseline or edge of the band in the metric's units. */
    double level(double y) {
        double plain = centre + y * unit;
        return Double.isFinite(plain) ? plain : awkwardLevel(y);
    }

    private double awkwardLevel(double y) {
        double x = centre + scale(y, exponent);
        if (Double.isInfinite(x)) {
            x = 2 * (centre / 2 + scale(y, exponent - 1));
        }
        return logs ? factor(x) : finite(x);
    }

    /** A season in the metric's units: a term, or a factor if the model is multiplicative. */
    double part(double y) {
        double x = scale(y, exponent);
        return logs ? factor(x) : finite(x);
    }

    /** The size in the metric's units of a change that ends at {@code level}. */
    double change(double level, double size) {
        return logs ? level(level) - level(level - size) : part(size);
    }

    /** What the baseline leaves of a value; all three are in the metric's units. */
    double remainder(double value, double baseline) {
        return finite(logs ? value / baseline : value - baseline);
    }

    /** {@code Math.scalb}, with a single multiplication for all but extreme powers. */
    private static double scale(double x, int power) {
        return Math.abs(power) < Double.MAX_EXPONENT
                ? x * Double.longBitsToDouble((long) (power + Double.MAX_EXPONENT) << 52)
                : Math.scalb(x, power);
    }

    private static double factor(double log) {
        return Math.max(Double.MIN_VALUE, finite(StrictMath.exp(log)));
    }

    private static double finite(double x) {
        return Double.isInfinite(x) ? Math.copySign(Double.MAX_VALUE, x) : x;
    }
}
