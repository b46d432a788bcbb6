package org.robuststl.decompose;

import org.jspecify.annotations.Nullable;

/** The paper's parameters, already validated. Null means: take it from the data. */
public record Tuning(
        @Nullable Double lambda1,
        @Nullable Double lambda2,
        @Nullable Integer seasonCycles,
        @Nullable Integer seasonRadius,
        @Nullable Double seasonTimeSigma,
        @Nullable Double seasonValueSigma,
        @Nullable Integer denoiseRadius,
        @Nullable Double denoiseTimeSigma,
        @Nullable Double denoiseValueSigma,
        @Nullable Integer maxIterations,
        @Nullable Double tolerance) {

    /** Everything from the data. */
    public static final Tuning AUTO = new Tuning(null, null, null, null, null, null, null, null, null, null, null);

    /** The same settings for values that were divided by {@code unit}. */
    public Tuning inUnitsOf(double unit) {
        return new Tuning(
                lambda1,
                lambda2,
                seasonCycles,
                seasonRadius,
                seasonTimeSigma,
                seasonValueSigma == null ? null : seasonValueSigma / unit,
                denoiseRadius,
                denoiseTimeSigma,
                denoiseValueSigma == null ? null : denoiseValueSigma / unit,
                maxIterations,
                tolerance);
    }
}
