package org.robuststl.decompose;

import static java.util.Objects.requireNonNullElse;

/** Every parameter of the paper's method: the user's where given, else from the period and the noise. */
record PaperSettings(
        double noise,
        double lambda1,
        double lambda2,
        int seasonCycles,
        FilterWindow season,
        FilterWindow denoise,
        int maxIterations,
        double tolerance) {

    static PaperSettings of(Tuning tuning, int period, double noise) {
        double lambda1 = period == 0 ? 6 : Math.max(1.1, Math.min(0.25 * period, 1.2 * Math.sqrt(period)));
        int seasonRadius = requireNonNullElse(tuning.seasonRadius(), Math.min(period / 10, (int) Math.sqrt(period)));
        int denoiseRadius = requireNonNullElse(tuning.denoiseRadius(), 3);
        return new PaperSettings(
                noise,
                requireNonNullElse(tuning.lambda1(), lambda1),
                requireNonNullElse(tuning.lambda2(), 0.4),
                requireNonNullElse(tuning.seasonCycles(), 4),
                new FilterWindow(
                        seasonRadius,
                        requireNonNullElse(tuning.seasonTimeSigma(), Math.max(0.5, 0.6 * seasonRadius)),
                        requireNonNullElse(tuning.seasonValueSigma(), 2 * noise)),
                new FilterWindow(
                        denoiseRadius,
                        requireNonNullElse(tuning.denoiseTimeSigma(), Math.max(0.5, 0.5 * denoiseRadius)),
                        requireNonNullElse(tuning.denoiseValueSigma(), 2 * noise)),
                requireNonNullElse(tuning.maxIterations(), 1),
                requireNonNullElse(tuning.tolerance(), 0.05));
    }
}
