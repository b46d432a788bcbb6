package org.robuststl.detect.band;

import org.robuststl.series.FittedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/** Widens the band outside the fit: to the forecast's own error, or without one by as much as the trend has wandered. */
final class IntervalWidening {
    /** The fewest buckets over which wandering is measured, for short periods and none. */
    private static final int SHORTEST_LAG = 12;

    private IntervalWidening() {}

    static void widen(double[] sigma, FittedSeries fit, int[] observed, double[] forecastError, Budget budget) {
        int first = observed[0];
        int last = observed[observed.length - 1];
        int end = forecastError.length == 0 ? sigma.length : last + 1;
        for (int t = end; t < sigma.length; t++) {
            sigma[t] = Math.max(sigma[t], forecastError[t]);
        }
        if (last - first + 1 == end) {
            return;
        }
        double perBucket = wandering(fit, first, last, budget);
        for (int t = 0; t < end; t++) {
            double wander = perBucket * Math.max(first - t, t - last);
            if (wander > 0) {
                sigma[t] = Math.sqrt(sigma[t] * sigma[t] + wander * wander);
            }
        }
    }

    /** The sigma, for each bucket ahead, of carrying the trend's slope on. */
    private static double wandering(FittedSeries fit, int first, int last, Budget budget) {
        int lag = Math.min(Math.max(fit.longestPeriod(), SHORTEST_LAG), (last - first) / 2);
        try (Arena arena = new Arena(budget)) {
            double[] drift = arena.doubles(last - first + 1L);
            double stepped = 0;
            for (int i = 0; i < drift.length; i++) {
                stepped += fit.steps()[first + i];
                drift[i] = fit.trend()[first + i] - stepped;
            }
            // The error, one lag on, of carrying the slope of the lag before.
            int count = drift.length - 2 * lag;
            for (int i = 0; i < count; i++) {
                drift[i] = Math.abs(drift[i + 2 * lag] - 2 * drift[i + lag] + drift[i]);
            }
            return Groups.sigma(drift, count) / lag;
        }
    }
}
