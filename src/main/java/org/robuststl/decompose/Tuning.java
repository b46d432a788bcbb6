package org.robuststl.decompose;

import org.jspecify.annotations.Nullable;

/** The paper's parameters, of which none is negative. Null means: take it from the data. */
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

    /** Refuses what no method can use. */
    public Tuning {
        atLeast(0, "lambda1", lambda1);
        atLeast(0, "lambda2", lambda2);
        atLeast(1, "seasonCycles", seasonCycles);
        atLeast(0, "seasonRadius", seasonRadius);
        atLeast(0, "seasonTimeSigma", seasonTimeSigma);
        atLeast(0, "seasonValueSigma", seasonValueSigma);
        atLeast(0, "denoiseRadius", denoiseRadius);
        atLeast(0, "denoiseTimeSigma", denoiseTimeSigma);
        atLeast(0, "denoiseValueSigma", denoiseValueSigma);
        atLeast(1, "maxIterations", maxIterations);
        atLeast(0, "tolerance", tolerance);
    }

    private static void atLeast(int least, String name, @Nullable Number value) {
        if (value != null && !(value.doubleValue() >= least)) {
            throw new IllegalArgumentException(
                    "[" + name + "] must be at least " + least + ", but was [" + value + "]");
        }
    }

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
