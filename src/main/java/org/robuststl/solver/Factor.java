package org.robuststl.solver;

/** A factorisation that is repeated on matrices of one shape. */
interface Factor {
    /**
     * The diagonal is raised by this share, which is more than rounding can take away. Fixing only the pivots that come
     * out too small is not enough: their errors grow from one to the next.
     */
    double SHIFT = 1e-14;

    /** The matrix must be positive semi-definite, with a positive diagonal. */
    void factorise(LaggedMatrix matrix);

    /** Replaces the right-hand side with the solution. */
    void solve(double[] x);
}
