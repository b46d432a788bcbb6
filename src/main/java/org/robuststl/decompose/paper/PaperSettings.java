package org.robuststl.decompose.paper;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Tuning;

/**
 * Every parameter of the paper's method: the user's where given, else from the period and the noise. The defaults gave
 * about the least squared error of trend and season, varied one at a time on generated series with periods of 7 to
 * 1,440.
 *
 * @param slope the rise in each bucket that λ1 does not charge for; 0 when the user gave λ1
 * @param tolerance in noise sigmas
 */
record PaperSettings(
        double noise,
        double slope,
        double lambda1,
        double lambda2,
        int seasonCycles,
        FilterWindow season,
        FilterWindow denoise,
        int maxIterations,
        double tolerance) {

    /** The signs of T noisy rows add up to about √T, and λ1 has to outweigh them. */
    private static final double LAMBDA1_PER_ROOT_PERIOD = 0.7;

    /** λ1 + λ2 > 1 keeps a spike at either end out of the trend, and λ1 + 2 λ2 < 2 lets T = 2 take a step. */
    private static final double SMALLEST_LAMBDA1 = 1.1;

    /** With no season a change of level has to last more than twice this many buckets to be trend. */
    private static final double LAMBDA1_WITHOUT_SEASON = 4;

    /** From 0.5 up it pays to smear a step in the first or last cycle, however large the step is. */
    private static final double LAMBDA2 = 0.4;

    private static final int SEASON_CYCLES = 3;
    private static final double SEASON_VALUE_SIGMAS = 3;
    private static final int DENOISE_RADIUS = 3;
    private static final double DENOISE_VALUE_SIGMAS = 2.5;

    /** A second pass undoes the blur that step 1 gives a steep season. Beyond this period it gained nothing. */
    private static final int LONGEST_STEEP_PERIOD = 100;

    /** When only a tolerance is given, it should be what ends the loop. */
    private static final int ITERATIONS_FOR_TOLERANCE = 10;

    private static final double TOLERANCE = 0.02;

    static PaperSettings of(Tuning tuning, int period, Differences differences) {
        double noise = differences.noise();
        double lambda1 = period == 0
                ? LAMBDA1_WITHOUT_SEASON
                : Math.max(SMALLEST_LAMBDA1, LAMBDA1_PER_ROOT_PERIOD * Math.sqrt(period));
        // A wider window follows larger shifts, but finds a like value for more spikes.
        int seasonRadius = Math.min(period / 16, (int) Math.sqrt(period) / 2);
        int iterations = period > 0 && period <= LONGEST_STEEP_PERIOD ? 2 : 1;
        return new PaperSettings(
                noise,
                tuning.lambda1() == null ? differences.steadySlope() : 0,
                requireNonNullElse(tuning.lambda1(), lambda1),
                requireNonNullElse(tuning.lambda2(), LAMBDA2),
                requireNonNullElse(tuning.seasonCycles(), SEASON_CYCLES),
                window(
                        tuning.seasonRadius(),
                        tuning.seasonTimeSigma(),
                        seasonRadius,
                        period / 2,
                        requireNonNullElse(tuning.seasonValueSigma(), SEASON_VALUE_SIGMAS * noise)),
                window(
                        tuning.denoiseRadius(),
                        tuning.denoiseTimeSigma(),
                        DENOISE_RADIUS,
                        Math.max(period / 2, 10 * DENOISE_RADIUS),
                        requireNonNullElse(tuning.denoiseValueSigma(), DENOISE_VALUE_SIGMAS * noise)),
                requireNonNullElse(
                        tuning.maxIterations(), tuning.tolerance() == null ? iterations : ITERATIONS_FOR_TOLERANCE),
                requireNonNullElse(tuning.tolerance(), TOLERANCE));
    }

    /** A radius is two time sigmas, whichever of them was given. */
    private static FilterWindow window(
            @Nullable Integer radius, @Nullable Double timeSigma, int usual, int widest, double valueSigma) {
        if (timeSigma == null) {
            int chosen = requireNonNullElse(radius, usual);
            return new FilterWindow(chosen, chosen / 2.0, valueSigma);
        }
        int implied = (int) Math.min(Math.ceil(2 * timeSigma), widest);
        return new FilterWindow(requireNonNullElse(radius, implied), timeSigma, valueSigma);
    }
}
