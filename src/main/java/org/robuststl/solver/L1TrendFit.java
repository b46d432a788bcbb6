package org.robuststl.solver;

import org.robuststl.support.Budget;

/**
 * Minimises Σ |target[t] - (x[t] - x[t - lag])| + λ1 Σ |∇x[t]| + λ2 Σ |∇²x[t]|. With lag 0 the first term compares the
 * target with x[t] itself.
 */
public final class L1TrendFit {
    /** The duality gap at which to stop, as a share of the objective. */
    private static final double RELATIVE_GAP = 1e-6;

    /** The gap, for each unknown and as a share of the largest target, that rounding error leaves anyway. */
    private static final double ROUNDING_GAP = 1e-15;

    /** With no penalty at all the optimum is not unique. One this small only picks the smoothest. */
    private static final double SMALLEST_PENALTY = 1e-5;

    /** Charged before the first iteration; any further ones are charged as they come. */
    private static final int USUAL_ITERATIONS = 20;

    private static final int MAX_ITERATIONS = 150;

    private L1TrendFit() {}

    /**
     * Returns the minimiser, which stays reserved in the budget. With a lag its level is arbitrary.
     *
     * @param target at least two values; NaN drops a row, and the first {@code lag} are ignored
     * @param lag 0, or at least 2
     * @param noise the size of an ordinary residual, or 0. Accuracy is judged against it, so that a few huge steps or
     *     outliers, which make up most of the objective, do not blur the rest.
     */
    public static double[] solve(
            double[] target, int lag, double lambda1, double lambda2, double noise, Budget budget) {
        int n = target.length;
        budget.reserve((long) Double.BYTES * n);
        double[] x = new double[n];
        double largest = 0;
        for (int t = lag; t < n; t++) {
            largest = Math.abs(target[t]) > largest ? Math.abs(target[t]) : largest;
        }
        if (largest == 0 || (lag > 0 && lambda1 >= lag)) {
            return x;
        }
        try (Workspace workspace = new Workspace(budget)) {
            budget.spend(200L * n);
            Fronts fronts = new Fronts(n, Math.max(lag, 2), workspace);
            long work = fronts.multiplications / 4 + fronts.area + 3 * fronts.factorLength + 60L * n;
            budget.spend(USUAL_ITERATIONS * work);
            double first = Math.min(lambda2 < SMALLEST_PENALTY ? Math.max(lambda1, SMALLEST_PENALTY) : lambda1, n);
            double second = Math.min(lambda2, (double) n * n);
            DifferenceRows rows = new DifferenceRows(target, lag, first, second, workspace);
            InteriorPoint method =
                    new InteriorPoint(rows, new NormalEquations(rows, fronts, workspace), target, x, workspace);
            for (int i = 0; i < MAX_ITERATIONS; i++) {
                double wanted = RELATIVE_GAP * Math.min(method.objective(), n * noise);
                if (method.gap() <= Math.max(wanted, ROUNDING_GAP * n * largest)) {
                    break;
                }
                if (i >= USUAL_ITERATIONS) {
                    budget.spend(work);
                }
                if (!method.advance()) {
                    break;
                }
            }
        }
        return x;
    }
}
