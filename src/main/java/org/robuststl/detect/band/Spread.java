package org.robuststl.detect.band;

import org.robuststl.series.FittedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/**
 * The unit of the band and of the score in each bucket: the sigma of the noise, widened on a side with a heavy tail.
 */
@Internal
public final class Spread {
    private final double[] sigma;
    private final Tail above;
    private final Tail below;

    /**
     * Measures the remainder. What the result holds stays reserved in the budget.
     *
     * @param forecastError its sigma in each bucket after the last fitted value; empty if that is not known
     * @param threshold the width in spreads of the band that must hold the common remainders
     */
    public Spread(FittedSeries fit, double[] forecastError, double threshold, Budget budget) {
        int[] observed = fit.series().indices();
        sigma = Noise.of(fit, observed, Resolution.of(fit, observed), new Arena(budget));
        IntervalWidening.widen(sigma, fit, observed, forecastError, budget);
        above = Tail.of(fit, observed, sigma, 1, threshold, budget);
        below = Tail.of(fit, observed, sigma, -1, threshold, budget);
    }

    /** Of the ordinary noise in each bucket, without the tails. */
    public double[] sigma() {
        return sigma;
    }

    /** Above the baseline if {@code side} is positive, else below it. */
    public double at(int t, double side) {
        return (side > 0 ? above : below).spread(sigma[t]);
    }
}
