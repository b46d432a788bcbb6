package org.robuststl.analysis;

import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/**
 * The values that a metric can take. An infinite bound is none.
 *
 * @param zeroByDefault whether a {@code min} that is not stated is 0 when no value of the series is negative
 */
@Internal
public record Bounds(double min, double max, boolean zeroByDefault) {
    public static final Bounds DEFAULT = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, true);
    public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);

    public Bounds {
        if (!(min < max)) {
            throw new IllegalArgumentException("min [" + min + "] must be below max [" + max + "]");
        }
    }

    /** Those that hold for these values. */
    Bounds of(double[] values) {
        if (!zeroByDefault || Double.isFinite(min) || max <= 0) {
            return this;
        }
        for (double value : values) {
            if (value < 0 && Double.isFinite(value)) {
                return this;
            }
        }
        return new Bounds(0, max, false);
    }

    double clamp(double x) {
        return Quantiles.clamp(x, min, max);
    }

    /** 1 above the bounds, -1 below them, else 0. */
    int side(double x) {
        return x > max ? 1 : x < min ? -1 : 0;
    }
}
