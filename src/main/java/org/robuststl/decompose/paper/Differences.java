package org.robuststl.decompose.paper;

import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * What the seasonal differences of a series say before anything is fitted. With period 0, first differences stand in.
 *
 * @param noise the sigma of the noise; 0 when most of the series repeats exactly
 * @param steadySlope the rise in each bucket if most differences agree on it, else 0
 */
record Differences(double noise, double steadySlope) {
    /** A slope is steady when this share of the differences lies within half of their median from it. */
    private static final double STEADY_SHARE = 0.75;

    static Differences of(double[] y, int period, Budget budget) {
        budget.spend(60L * y.length);
        try (Arena arena = new Arena(budget)) {
            return measure(GappedSeries.of(y, arena), period, arena);
        }
    }

    private static Differences measure(GappedSeries y, int period, Arena arena) {
        int lag = Math.max(period, 1);
        double[] differences = arena.doubles(y.count());
        int count = y.differences(lag, differences);
        // Differencing again removes drift and steps. Four values add up to twice the sigma of one, and when they
        // overlap in a second difference, to √6 times.
        double[] sizes = arena.doubles(count);
        for (int i = 1; i < count; i++) {
            sizes[i - 1] = Math.abs(differences[i] - differences[i - 1]);
        }
        double spread = count < 2 ? 0 : GappedSeries.madSigma(sizes, count - 1);
        double noise = spread / (period == 0 ? Math.sqrt(6) : 2);
        double rise = count < 2 ? 0 : Quantiles.median(differences, count);
        for (int i = 0; i < count; i++) {
            sizes[i] = Math.abs(differences[i] - rise);
        }
        // In under three cycles a single step is part of most differences, and would pass for a slope.
        boolean steady = count >= 2 * lag && Quantiles.quantile(sizes, count, STEADY_SHARE) < Math.abs(rise) / 2;
        return new Differences(noise, steady ? rise / lag : 0);
    }
}
