package org.robuststl.decompose;

import org.robuststl.support.Budget;

/** RobustSTL as published: Algorithm 1 of Wen et al., AAAI 2019. The departures are listed in docs/paper.md. */
public final class PaperStl {
    /** A mean change this small, of values within [-1, 1], is the solver's own error. */
    private static final double ROUNDING_CHANGE = 1e-14;

    private PaperStl() {}

    /**
     * The arrays of the result stay reserved in the budget.
     *
     * @param y within [-1, 1], NaN in gaps, observed in its first and last slot, and at least two cycles long
     * @param period 0 for no season
     */
    public static Decomposition decompose(double[] y, int period, Tuning tuning, Budget budget) {
        int n = y.length;
        long bytes = (long) Double.BYTES * n;
        PaperSettings settings = PaperSettings.of(tuning, period, Differences.of(y, period, budget));
        budget.reserve(2 * bytes);
        double[] trend = new double[n];
        double[] season = new double[n];
        for (int t = 0; t < n; t++) {
            trend[t] = settings.slope() * t;
        }
        // Step 5. The first pass has nothing to be compared with.
        double settled = Math.max(settings.tolerance() * settings.noise(), ROUNDING_CHANGE);
        for (int pass = 0; pass < settings.maxIterations(); pass++) {
            double change = refit(y, period, trend, season, settings, budget);
            if (settings.denoise().radius() == 0 || (pass > 0 && change <= settled)) {
                break;
            }
        }
        double[] steps = TrendSteps.find(y, trend, settings.noise(), budget);
        if (period == 0) {
            budget.release(bytes);
            return new Decomposition(trend, new double[0][], steps);
        }
        return new Decomposition(trend, new double[][] {season}, steps);
    }

    /**
     * One pass of steps 1 to 4, which returns the mean change of trend + season. Only step 1 works on the remainder.
     * The others refit the totals, since adding up fits of the remainder would move more of each spike into the season
     * with every pass.
     */
    private static double refit(
            double[] y, int period, double[] trend, double[] season, PaperSettings settings, Budget budget) {
        int n = y.length;
        long bytes = (long) Double.BYTES * n;
        budget.reserve(bytes);
        double[] remainder = new double[n];
        for (int t = 0; t < n; t++) {
            remainder[t] = y[t] - (trend[t] + season[t]);
        }
        FilterWindow window = settings.denoise();
        double[] denoised =
                BilateralFilter.apply(remainder, window.radius(), window.timeSigma(), window.valueSigma(), budget);
        double[] baseline = remainder;
        for (int t = 0; t < n; t++) {
            baseline[t] = trend[t] + season[t];
            denoised[t] += baseline[t];
        }
        RelativeTrend.fit(denoised, period, settings, trend, budget);
        if (period > 0) {
            for (int t = 0; t < n; t++) {
                denoised[t] -= trend[t];
            }
            SeasonalFilter.apply(denoised, period, settings.seasonCycles(), settings.season(), season, budget);
            Adjustment.apply(trend, season, period);
        }
        double change = 0;
        for (int t = 0; t < n; t++) {
            change += Math.abs(trend[t] + season[t] - baseline[t]);
        }
        budget.release(2 * bytes);
        return change / n;
    }
}
