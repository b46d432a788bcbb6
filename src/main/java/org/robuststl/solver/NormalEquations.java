package org.robuststl.solver;

/** Solves Aᵀ W A x = r for the weights of one interior-point iteration. */
final class NormalEquations {
    private final DifferenceRows rows;
    private final LaggedMatrix matrix;
    private final FrontalCholesky cholesky;
    private final int pinned;

    NormalEquations(DifferenceRows rows, Fronts fronts, Workspace workspace) {
        this.rows = rows;
        matrix = LaggedMatrix.zero(rows.size, Math.max(rows.lag, 2), workspace);
        cholesky = new FrontalCholesky(fronts, workspace);
        pinned = fronts.dissection.order[rows.size - 1];
    }

    void factorise(double[] weights) {
        rows.normalMatrix(weights, matrix);
        if (rows.lag > 0) {
            // Differences leave one level free. Any spring on one unknown pins it without bending the solution.
            matrix.diagonal()[pinned] *= 2;
        }
        cholesky.factorise(matrix);
    }

    void solve(double[] x) {
        cholesky.solve(x);
    }
}
