package org.robuststl.solver;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/**
 * Solves Aᵀ W A x = r for the weights of one interior-point iteration.
 *
 * <p>The factor alone loses the directions that are held most weakly, such as the gentlest bends under a large λ2 or
 * whatever only a tiny λ decides: rounding drops them as soon as the matrix is summed. Conjugate gradients recover them
 * by applying A, W and Aᵀ in turn, with the factor as the preconditioner. Usually one step confirms that it was enough.
 */
final class NormalEquations {
    /** The error at which conjugate gradients stop, as a share of the solution's energy xᵀ Aᵀ W A x. */
    private static final double ENERGY_ERROR = 1e-10;

    private static final int MAX_REFINEMENTS = 20;

    private final DifferenceRows rows;
    private final Budget budget;
    private final LaggedMatrix matrix;
    private final Factor cholesky;
    private final long refinementWork;
    private final int pinned;

    private final double[] residual;
    private final double[] direction;
    private final double[] product;
    private final double[] rowValues;
    private boolean factorSuffices;

    NormalEquations(DifferenceRows rows, Fronts fronts, Arena arena) {
        this.rows = rows;
        budget = arena;
        matrix = LaggedMatrix.zero(rows.size, Math.max(rows.lag, 2), arena);
        cholesky = matrix.lag() <= ShortLagFactor.LONGEST_LAG
                ? new ShortLagFactor(fronts, matrix.lag(), arena)
                : new FrontalCholesky(fronts, arena);
        refinementWork = fronts.factorLength + 20L * rows.size;
        pinned = fronts.dissection.order[rows.size - 1];

        residual = arena.doubles(rows.size);
        direction = arena.doubles(rows.size);
        product = arena.doubles(rows.size);
        rowValues = arena.doubles(rows.count);
    }

    void factorise(double[] weights) {
        rows.normalMatrix(weights, matrix);
        if (rows.lag > 0) {
            // Differences leave one level free. Any spring on one unknown pins it without bending the solution.
            matrix.diagonal()[pinned] *= 2;
        }
        cholesky.factorise(matrix);
    }

    /** Like {@link #solve}, but trusts the factor if that needed no help last time. */
    void estimate(double[] weights, double[] x) {
        if (factorSuffices) {
            cholesky.solve(x);
        } else {
            solve(weights, x);
        }
    }

    /** Replaces the right-hand side with the solution. The weights are those last factorised. */
    void solve(double[] weights, double[] x) {
        int n = x.length;
        System.arraycopy(x, 0, residual, 0, n);
        Arrays.fill(x, 0);
        Arrays.fill(direction, 0);
        double energy = 0;
        double previous = Double.POSITIVE_INFINITY;
        for (int k = 0; k < MAX_REFINEMENTS; k++) {
            factorSuffices = k <= 1;
            if (!factorSuffices) {
                budget.spend(refinementWork);
            }
            System.arraycopy(residual, 0, product, 0, n);
            cholesky.solve(product);
            double error = 0;
            for (int t = 0; t < n; t++) {
                error += residual[t] * product[t];
            }
            if (!(error > ENERGY_ERROR * energy)) {
                return;
            }
            double kept = error / previous;
            for (int t = 0; t < n; t++) {
                direction[t] = product[t] + kept * direction[t];
            }
            double length = error / apply(weights);
            for (int t = 0; t < n; t++) {
                x[t] += length * direction[t];
                residual[t] -= length * product[t];
            }
            energy += length * error;
            previous = error;
        }
    }

    /** Sets product = Aᵀ W A direction, and returns the direction's energy. */
    private double apply(double[] weights) {
        rows.multiply(direction, rowValues);
        double energy = 0;
        for (int i = 0; i < rowValues.length; i++) {
            energy += weights[i] * rowValues[i] * rowValues[i];
            rowValues[i] *= weights[i];
        }
        rows.multiplyTransposed(rowValues, product);
        return energy;
    }
}
