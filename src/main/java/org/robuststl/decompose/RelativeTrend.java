package org.robuststl.decompose;

import org.robuststl.solver.L1TrendFit;
import org.robuststl.support.Budget;

/** Step 2: the trend, up to its level, from an L1 fit to the seasonal differences g[t] = y[t] - y[t - T]. */
final class RelativeTrend {
    private RelativeTrend() {}

    /** A gap drops the differences it is part of. With period 0 the values themselves are fitted, level included. */
    static double[] fit(double[] y, int period, PaperSettings settings, Budget budget) {
        long bytes = (long) Double.BYTES * y.length;
        budget.reserve(bytes);
        double[] differences = new double[y.length];
        for (int t = period; t < y.length; t++) {
            differences[t] = period == 0 ? y[t] : y[t] - y[t - period];
        }
        double[] trend =
                L1TrendFit.solve(differences, period, settings.lambda1(), settings.lambda2(), settings.noise(), budget);
        budget.release(bytes);
        return trend;
    }
}
