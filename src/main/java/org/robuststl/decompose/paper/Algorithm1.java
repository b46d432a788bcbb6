package org.robuststl.decompose.paper;

import java.util.Arrays;
import org.robuststl.decompose.Adjustment;
import org.robuststl.decompose.BilateralFilter;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.PassBudget;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** The paper's loop over its steps. */
@Internal
public final class Algorithm1 {
    /** A mean change this small, of values within [-1, 1], is the solver's own error. */
    private static final double ROUNDING_CHANGE = 1e-14;

    private Algorithm1() {}

    /** See {@code PaperStl.decompose}. */
    public static Decomposition decompose(double[] y, int period, Tuning tuning, Budget budget) {
        int n = y.length;
        PaperSettings settings = PaperSettings.of(tuning, period, Differences.of(y, period, budget));
        Arena result = new Arena(budget);
        double[] trend = result.doubles(n);
        double[][] seasons = result.doubles(period == 0 ? 0 : 1, n);
        for (int t = 0; t < n; t++) {
            trend[t] = settings.slope() * t;
        }
        // Step 5. The first pass has nothing to be compared with.
        double settled = Math.max(settings.tolerance() * settings.noise(), ROUNDING_CHANGE);
        // Without step 1 every pass would be the same.
        int passes = settings.denoise().radius() == 0 ? 1 : settings.maxIterations();
        PassBudget passBudget = new PassBudget(budget, passes, settings.tolerance() == 0 ? 0 : PassBudget.PATIENCE);
        for (int pass = 0; pass < passes; pass++) {
            passBudget.begin(pass);
            try (Arena arena = new Arena(passBudget)) {
                double change = refit(y, period, trend, period == 0 ? arena.doubles(n) : seasons[0], settings, arena);
                if (pass > 0 && change <= settled) {
                    break;
                }
            }
        }
        return new Decomposition(trend, seasons, TrendSteps.find(y, trend, settings.noise(), budget));
    }

    /**
     * One pass of steps 1 to 4, which returns the mean change of trend + season. Only step 1 works on the remainder.
     * The others refit the totals, since adding up fits of the remainder would move more of each spike into the season
     * with every pass.
     */
    private static double refit(
            double[] y, int period, double[] trend, double[] season, PaperSettings settings, Arena arena) {
        int n = y.length;
        double[] baseline = arena.doubles(n);
        Arrays.setAll(baseline, t -> trend[t] + season[t]);
        double[] denoised = denoise(y, baseline, settings.denoise(), arena);
        RelativeTrend.fit(denoised, period, settings, trend, arena);
        if (period > 0) {
            double[] detrended = arena.doubles(n);
            Arrays.setAll(detrended, t -> denoised[t] - trend[t]);
            SeasonalFilter.apply(detrended, period, settings.seasonCycles(), settings.season(), season, arena);
            Adjustment.apply(trend, new double[][] {season}, new int[] {period});
        }
        double change = 0;
        for (int t = 0; t < n; t++) {
            change += Math.abs(trend[t] + season[t] - baseline[t]);
        }
        return change / n;
    }

    private static double[] denoise(double[] y, double[] baseline, FilterWindow window, Arena result) {
        double[] denoised = result.doubles(y.length);
        try (Arena arena = new Arena(result)) {
            double[] remainder = arena.doubles(y.length);
            Arrays.setAll(remainder, t -> y[t] - baseline[t]);
            double[] filtered =
                    BilateralFilter.apply(remainder, window.radius(), window.timeSigma(), window.valueSigma(), arena);
            Arrays.setAll(denoised, t -> filtered[t] + baseline[t]);
        }
        return denoised;
    }
}
