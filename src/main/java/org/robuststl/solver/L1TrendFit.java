package org.robuststl.solver;

import org.robuststl.support.Arena;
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

    /** Penalties this small only pick the smoothest exact fit. Smaller ones pick the same, and 0 would pick none. */
    private static final double SMALLEST_PENALTY = 1e-5;

    /** Charged before the first iteration; any further ones are charged as they come. */
    private static final int USUAL_ITERATIONS = 20;

    /** Once only the digits that the noise asks for are open, this many iterations must halve the gap, or it stands. */
    private static final int PATIENCE = 6;

    /** Most fits take 10 to 30, and a large λ2 on a long series up to 100. */
    private static final int MAX_ITERATIONS = 200;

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
        if (n < 2 || lag < 0 || lag == 1) {
            throw new IllegalArgumentException(
                    "[target] needs two values and [lag] must be 0 or at least 2, but had " + n + " and was " + lag);
        }
        if (!(lambda1 >= 0 && lambda2 >= 0 && noise >= 0)) {
            throw new IllegalArgumentException("[lambda1], [lambda2] and [noise] must be at least 0, but were "
                    + lambda1 + ", " + lambda2 + " and " + noise);
        }
        double[] x = new Arena(budget).doubles(n);
        double largest = 0;
        for (int t = lag; t < n; t++) {
            largest = Math.abs(target[t]) > largest ? Math.abs(target[t]) : largest;
        }
        // A rise is part of at most `lag` rows, so at that price none is worth making.
        if (largest == 0 || (lag > 0 && lambda1 >= lag)) {
            return x;
        }
        double unit = Math.scalb(1.0, Math.getExponent(largest));
        try (Arena arena = new Arena(budget)) {
            double[] scaled = arena.doubles(n);
            for (int t = lag; t < n; t++) {
                scaled[t] = target[t] / unit;
            }
            // Beyond these caps the optimum is already a constant or a straight line, and stays the same.
            double span = lag == 0 ? n : lag;
            double first = Math.min(lambda1, span);
            double second = Math.min(lambda2, span * n);
            double larger = Math.max(first, second);
            if (larger < SMALLEST_PENALTY) {
                first = SMALLEST_PENALTY * (larger == 0 ? 1 : first / larger);
                second = SMALLEST_PENALTY * (larger == 0 ? 0 : second / larger);
            }
            minimise(new DifferenceRows(scaled, lag, first, second, arena), scaled, noise / unit, x, arena);
        }
        for (int t = 0; t < n; t++) {
            x[t] *= unit;
        }
        return x;
    }

    private static void minimise(DifferenceRows rows, double[] target, double noise, double[] x, Arena arena) {
        int n = rows.size;
        arena.spend(150L * n);
        Fronts fronts = new Fronts(n, Math.max(rows.lag, 2), arena);
        // One factorisation, three solves and the passes over the rows, weighted to match measured times.
        long work = fronts.multiplications / 6 + fronts.area + 3 * fronts.factorLength + 60L * n;
        arena.spend(USUAL_ITERATIONS * work);
        InteriorPoint method = new InteriorPoint(rows, new NormalEquations(rows, fronts, arena), target, x, arena);
        double milestone = method.gap();
        int milestoneAt = 0;
        for (int i = 0; i < MAX_ITERATIONS; i++) {
            if (method.gap() < milestone / 2) {
                milestone = method.gap();
                milestoneAt = i;
            }
            if (i - milestoneAt >= PATIENCE && method.gap() <= RELATIVE_GAP * method.objective()) {
                return;
            }
            if (method.gap() <= Math.max(RELATIVE_GAP * Math.min(method.objective(), n * noise), ROUNDING_GAP * n)) {
                return;
            }
            if (i >= USUAL_ITERATIONS) {
                arena.spend(work);
            }
            if (!method.advance()) {
                return;
            }
        }
    }
}
