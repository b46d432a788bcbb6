package org.robuststl.decompose.paper;

import org.robuststl.solver.L1TrendFit;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/** Step 2: the trend, up to its level, from an L1 fit to the seasonal differences g[t] = y[t] - y[t - T]. */
final class RelativeTrend {
    private RelativeTrend() {}

    /** A gap drops the differences it is part of. With period 0 the values themselves are fitted, level included. */
    static void fit(double[] y, int period, PaperSettings settings, double[] trend, Budget budget) {
        double slope = settings.slope();
        try (Arena arena = new Arena(budget)) {
            double[] target = arena.doubles(y.length);
            for (int t = period; t < y.length; t++) {
                target[t] = period == 0 ? y[t] - slope * t : y[t] - y[t - period] - slope * period;
            }
            double[] fitted =
                    L1TrendFit.solve(target, period, settings.lambda1(), settings.lambda2(), settings.noise(), arena);
            for (int t = 0; t < y.length; t++) {
                trend[t] = fitted[t] + slope * t;
            }
        }
    }
}
