package org.robuststl.solver;

import java.util.Arrays;
import org.robuststl.support.Budget;

/**
 * Solves Aᵀ W A x = r for the weights of one interior-point iteration.
 *
 * <p>A large λ2 makes the trend a stiff beam, whose matrix has a condition near N⁴: its few gentlest bends are lost to
 * rounding as soon as the entries are summed. Conjugate gradients then recover them, by applying A, W and Aᵀ in turn
 * with the factor as the preconditioner.
 */
final class NormalEquations {
    /** The factor alone first stalled at twice this λ2, on 65,536 slots. */
    private static final double STIFF_LAMBDA2 = 100;

    /** The error at which conjugate gradients stop, as a share of the solution's energy xᵀ Aᵀ W A x. */
    private static final double ENERGY_ERROR = 1e-10;

    private static final int MAX_REFINEMENTS = 20;

    private final DifferenceRows rows;
    private final Budget budget;
    private final LaggedMatrix matrix;
    private final FrontalCholesky cholesky;
    private final long refinementWork;
    private final int pinned;
    private final boolean stiff;
    private final double[] residual;
    private final double[] direction;
    private final double[] product;
    private final double[] rowValues;

    NormalEquations(DifferenceRows rows, Fronts fronts, Workspace workspace) {
        this.rows = rows;
        budget = workspace.budget();
        matrix = LaggedMatrix.zero(rows.size, Math.max(rows.lag, 2), workspace);
        cholesky = new FrontalCholesky(fronts, workspace);
        refinementWork = fronts.factorLength + 20L * rows.size;
        pinned = fronts.dissection.order[rows.size - 1];
        stiff = rows.lambda2 >= STIFF_LAMBDA2;
        residual = workspace.doubles(stiff ? rows.size : 0);
        direction = workspace.doubles(residual.length);
        product = workspace.doubles(residual.length);
        rowValues = workspace.doubles(stiff ? rows.count : 0);
    }

    void factorise(double[] weights) {
        rows.normalMatrix(weights, matrix);
        if (rows.lag > 0) {
            // Differences leave one level free. Any spring on one unknown pins it without bending the solution.
            matrix.diagonal()[pinned] *= 2;
        }
        cholesky.factorise(matrix);
    }

    /** Replaces the right-hand side with the solution. The weights are those last factorised. */
    void solve(double[] weights, double[] x) {
        if (stiff) {
            conjugateGradients(weights, x);
        } else {
            cholesky.solve(x);
        }
    }

    private void conjugateGradients(double[] weights, double[] x) {
        int n = x.length;
        System.arraycopy(x, 0, residual, 0, n);
        Arrays.fill(x, 0);
        Arrays.fill(direction, 0);
        double energy = 0;
        double previous = Double.POSITIVE_INFINITY;
        for (int k = 0; k < MAX_REFINEMENTS; k++) {
            budget.spend(refinementWork);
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
