package org.robuststl.solver;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ojalgo.matrix.decomposition.SparseQDLDL;
import org.ojalgo.matrix.store.R064CSC;
import org.robuststl.support.Arena;
import org.robuststl.support.OjAlgo;

/**
 * ojAlgo's sparse L D Lᵀ, in time order. It cannot be cancelled, which at these lags costs a few milliseconds. Once it
 * refuses a pivot as too small, {@link FrontalCholesky} takes over.
 */
final class ShortLagFactor implements Factor {
    /** Beyond this, {@link FrontalCholesky} is twice as fast in {@code FactorisationBenchmark}. */
    static final int LONGEST_LAG = 23;

    /** ojAlgo's tree, diagonal and work arrays, for each unknown. */
    private static final int OJALGO_BYTES = 56;

    private final Fronts fronts;
    private final Arena arena;
    /** From the top of a column down to its diagonal. */
    private final int[] offsets;

    private final double[] entries;
    /** Scales the diagonal to 1, because ojAlgo judges each pivot against the largest. */
    private final double[] scale;

    private final R064CSC upper;
    private final SparseQDLDL ldl;
    private final SparseQDLDL.EliminationTree tree;
    private @Nullable FrontalCholesky fallback;

    ShortLagFactor(Fronts fronts, int lag, Arena arena) {
        OjAlgo.confine();
        this.fronts = fronts;
        this.arena = arena;
        int n = fronts.dissection.order.length;
        offsets = lag == 2 ? new int[] {2, 1, 0} : new int[] {lag, 2, 1, 0};
        int[] columnStart = arena.ints(n + 1);
        int[] rows = arena.ints(offsets.length * n);
        int at = 0;
        for (int t = 0; t < n; t++) {
            for (int offset : offsets) {
                if (t >= offset) {
                    rows[at++] = t - offset;
                }
            }
            columnStart[t + 1] = at;
        }
        entries = arena.doubles(rows.length);
        scale = arena.doubles(n);
        arena.reserve((OJALGO_BYTES + (long) lag * (Double.BYTES + Integer.BYTES)) * n);
        upper = new R064CSC(n, n, entries, rows, columnStart);
        ldl = new SparseQDLDL();
        tree = ldl.computeEliminationTree(upper);
    }

    @Override
    public void factorise(LaggedMatrix matrix) {
        arena.checkCancelled();
        if (fallback == null) {
            load(matrix);
            if (ldl.factor(upper, tree)) {
                return;
            }
            fallback = new FrontalCholesky(fronts, arena);
        }
        fallback.factorise(matrix);
    }

    private void load(LaggedMatrix matrix) {
        Arrays.setAll(scale, t -> 1 / Math.sqrt(matrix.diagonal()[t]));
        int at = 0;
        for (int t = 0; t < scale.length; t++) {
            for (int offset : offsets) {
                if (t >= offset) {
                    double entry = (offset == 1 ? matrix.first()[t] : 0)
                            + (offset == 2 ? matrix.second()[t] : 0)
                            + (offset == matrix.lag() ? matrix.lagged()[t] : 0);
                    entries[at++] = offset == 0 ? 1 + SHIFT : entry * scale[t] * scale[t - offset];
                }
            }
        }
    }

    @Override
    public void solve(double[] x) {
        if (fallback != null) {
            fallback.solve(x);
            return;
        }
        arena.checkCancelled();
        rescale(x);
        ldl.ftran(x);
        rescale(x);
    }

    private void rescale(double[] x) {
        for (int t = 0; t < x.length; t++) {
            x[t] *= scale[t];
        }
    }
}
