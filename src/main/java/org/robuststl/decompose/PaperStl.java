package org.robuststl.decompose;

import org.robuststl.support.Budget;

/** RobustSTL as published: Algorithm 1 of Wen et al., AAAI 2019. The departures are listed in docs/paper.md. */
public final class PaperStl {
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
        Differences differences = Differences.of(y, period, budget);
        PaperSettings settings = PaperSettings.of(tuning, period, differences.noise());
        budget.reserve(3 * bytes);
        double[] trend = new double[n];
        double[] season = new double[n];
        double[] remainder = new double[n];
        double slope = tuning.lambda1() == null ? differences.steadySlope() : 0;
        for (int t = 0; t < n; t++) {
            trend[t] = slope * (t - n / 2.0);
        }
        for (int pass = 0; pass < settings.maxIterations(); pass++) {
            for (int t = 0; t < n; t++) {
                remainder[t] = y[t] - trend[t] - season[t];
            }
            FilterWindow window = settings.denoise();
            double[] denoised =
                    BilateralFilter.apply(remainder, window.radius(), window.timeSigma(), window.valueSigma(), budget);
            double[] moreTrend = RelativeTrend.fit(denoised, period, settings, budget);
            double change = 0;
            for (int t = 0; t < n; t++) {
                denoised[t] -= moreTrend[t];
                trend[t] += moreTrend[t];
            }
            if (period > 0) {
                double[] moreSeason =
                        SeasonalFilter.apply(denoised, period, settings.seasonCycles(), settings.season(), budget);
                for (int t = 0; t < n; t++) {
                    season[t] += moreSeason[t];
                    moreTrend[t] += moreSeason[t];
                }
                Adjustment.apply(trend, season, period);
                budget.release(bytes);
            }
            for (int t = 0; t < n; t++) {
                change += Math.abs(moreTrend[t]) / n;
            }
            budget.release(2 * bytes);
            if (change <= settings.tolerance() * settings.noise()) {
                break;
            }
        }
        budget.release(period == 0 ? 2 * bytes : bytes);
        double[] steps = TrendSteps.find(y, trend, settings.noise(), budget);
        return new Decomposition(trend, period == 0 ? new double[0][] : new double[][] {season}, steps);
    }
}
