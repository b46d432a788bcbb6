package org.robuststl.decompose.paper;

import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/** Picks the abrupt jumps out of a fitted trend. */
final class TrendSteps {
    /** The drift is the median rise this far to either side, which a jump smeared over a few buckets does not move. */
    private static final int DRIFT_RADIUS = 12;

    /** In noise sigmas: a rise beyond the drift that may be part of a jump. */
    private static final double SMALLEST_PART = 0.25;

    /** In noise sigmas: the smallest jump. Lesser ones are the staircase that an L1 penalty makes of any drift. */
    private static final double SMALLEST_JUMP = 2;

    /** Parts of one jump may be this many observed buckets apart: the fit often pauses half-way. */
    private static final int LONGEST_PAUSE = 3;

    /** Stands in for the noise of a noise-free series, for values within [-1, 1]. */
    private static final double SOLVER_ERROR = 1e-12;

    private TrendSteps() {}

    /**
     * Each jump stands whole on the observed bucket where half of it is done, so one inside a gap stands on the first
     * bucket after it. The result stays reserved in the budget.
     */
    static double[] find(double[] y, double[] trend, double noise, Budget budget) {
        int n = y.length;
        budget.spend(20L * DRIFT_RADIUS * n);
        double sigma = Math.max(noise, SOLVER_ERROR);
        double[] steps = parts(y, trend, SMALLEST_PART * sigma, budget);
        for (int t = 0; t < n; t++) {
            if (steps[t] != 0) {
                t = gather(y, steps, t, SMALLEST_JUMP * sigma);
            }
        }
        return steps;
    }

    private static double[] parts(double[] y, double[] trend, double smallest, Budget budget) {
        double[] parts = new Arena(budget).doubles(y.length);
        double[] rises = new double[2 * DRIFT_RADIUS];
        int previous = 0;
        for (int t = 1; t < y.length; t++) {
            if (t % 8192 == 0) {
                budget.checkCancelled();
            }
            if (Double.isNaN(y[t])) {
                continue;
            }
            double rise = trend[t] - trend[previous];
            if (Math.abs(rise) > smallest) {
                double beyond = rise - (t - previous) * drift(trend, previous, t, rises);
                parts[t] = Math.abs(beyond) > smallest && beyond * rise > 0 ? beyond : 0;
            }
            previous = t;
        }
        return parts;
    }

    private static double drift(double[] trend, int before, int after, double[] rises) {
        int count = 0;
        for (int k = 0; k < DRIFT_RADIUS; k++) {
            if (before - k > 0) {
                rises[count++] = trend[before - k] - trend[before - k - 1];
            }
            if (after + k + 1 < trend.length) {
                rises[count++] = trend[after + k + 1] - trend[after + k];
            }
        }
        return count == 0 ? 0 : Quantiles.median(rises, count);
    }

    /**
     * Replaces the run of like-signed parts that starts at {@code first} with their sum, and returns its last index.
     */
    private static int gather(double[] y, double[] steps, int first, double smallest) {
        double sign = Math.signum(steps[first]);
        double size = 0;
        int last = first;
        for (int t = first, pause = 0; t < y.length && pause < LONGEST_PAUSE && sign * steps[t] >= 0; t++) {
            if (steps[t] != 0) {
                size += sign * steps[t];
                last = t;
                pause = 0;
            } else if (!Double.isNaN(y[t])) {
                pause++;
            }
        }
        double done = 0;
        for (int t = first; t <= last; t++) {
            boolean before = done < size / 2;
            done += sign * steps[t];
            steps[t] = before && done >= size / 2 && size >= smallest ? sign * size : 0;
        }
        return last;
    }
}
