package org.robuststl.decompose;

import org.robuststl.support.Internal;

/** What the paper's two filters share: each weighs a value by exp(-distance² / 2σ²), in time and in value. */
@Internal
public final class GaussianWeights {
    /** One weight, most of which is its exponential. */
    public static final int WORK_PER_WEIGHT = 16;

    /** A weight of exp(-40) is lost to rounding beside a weight of 1. */
    public static final double NEGLIGIBLE_EXPONENT = 40;

    private GaussianWeights() {}

    /** 1 / (√2 σ), capped so that its square times a squared distance stays finite. */
    public static double sharpness(double sigma) {
        return Math.min(Math.sqrt(0.5) / Math.abs(sigma), 1e100);
    }
}
