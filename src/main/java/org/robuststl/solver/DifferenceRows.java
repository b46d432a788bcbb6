package org.robuststl.solver;

import java.util.Arrays;
import org.robuststl.support.Arena;

/**
 * The matrix A and target b of min ‖b - A x‖₁, never formed. There are three blocks with one row for each t:
 * x[t] - x[t - lag] (x[t] alone when the lag is 0), λ1 times the first difference, and λ2 times the second. A row that
 * would reach before the start, or whose target is missing, is zero.
 */
final class DifferenceRows {
    final int size;
    final int count;
    final int lag;

    private final double lambda1;
    private final double lambda2;

    /** 1 for each row of the first block that has a target, else 0. */
    private final double[] present;

    DifferenceRows(double[] target, int lag, double lambda1, double lambda2, Arena arena) {
        size = target.length;
        count = 3 * size;
        this.lag = lag;
        this.lambda1 = lambda1;
        this.lambda2 = lambda2;
        present = arena.doubles(size);
        for (int t = lag; t < size; t++) {
            present[t] = Double.isNaN(target[t]) ? 0 : 1;
        }
    }

    /** rows = A x. */
    void multiply(double[] x, double[] rows) {
        int n = size;
        Arrays.fill(rows, 0, lag, 0);
        double back = lag == 0 ? 0 : 1;
        for (int t = lag; t < n; t++) {
            rows[t] = present[t] * (x[t] - back * x[t - lag]);
        }
        rows[n] = 0;
        rows[n + 1] = lambda1 * (x[1] - x[0]);
        rows[2 * n] = 0;
        rows[2 * n + 1] = 0;
        for (int t = 2; t < n; t++) {
            double rise = x[t] - x[t - 1];
            rows[n + t] = lambda1 * rise;
            rows[2 * n + t] = lambda2 * (rise - (x[t - 1] - x[t - 2]));
        }
    }

    /** x = Aᵀ rows. */
    void multiplyTransposed(double[] rows, double[] x) {
        int n = size;
        double bendAfter = 0;
        double riseAfter = 0;
        for (int t = n - 1; t > 0; t--) {
            double bend = t < 2 ? 0 : lambda2 * rows[2 * n + t];
            double rise = lambda1 * rows[n + t] + (bend - bendAfter);
            x[t] = present[t] * rows[t] + (rise - riseAfter);
            bendAfter = bend;
            riseAfter = rise;
        }
        x[0] = present[0] * rows[0] - riseAfter;
        if (lag > 0) {
            for (int t = lag; t < n; t++) {
                x[t - lag] -= present[t] * rows[t];
            }
        }
    }

    /** normal = Aᵀ diag(weights) A. */
    void normalMatrix(double[] weights, LaggedMatrix normal) {
        int n = size;
        double[] diagonal = normal.diagonal();
        double[] first = normal.first();
        double[] second = normal.second();
        double[] lagged = normal.lagged();
        double riseAfter = 0;
        double bendAfter = 0;
        double bendAfterNext = 0;
        for (int t = n - 1; t >= 0; t--) {
            double rise = t < 1 ? 0 : lambda1 * lambda1 * weights[n + t];
            double bend = t < 2 ? 0 : lambda2 * lambda2 * weights[2 * n + t];
            diagonal[t] = present[t] * weights[t] + rise + riseAfter + bend + 4 * bendAfter + bendAfterNext;
            first[t] = -rise - 2 * (bend + bendAfter);
            second[t] = bend;
            riseAfter = rise;
            bendAfterNext = bendAfter;
            bendAfter = bend;
        }
        if (lag > 0) {
            for (int t = lag; t < n; t++) {
                lagged[t] = -present[t] * weights[t];
                diagonal[t - lag] -= lagged[t];
            }
        }
    }
}
