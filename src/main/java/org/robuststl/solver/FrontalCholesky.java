package org.robuststl.solver;

import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/**
 * A multifrontal L D Lᵀ factorisation of a {@link LaggedMatrix}, repeatable without allocation. Each front is a small
 * dense matrix: it sums its children's leftovers, eliminates its pivots, and leaves the rest on a stack for its parent.
 */
final class FrontalCholesky implements Factor {
    /** Pivot rows applied in one sweep over a front: few enough to stay in the cache. */
    private static final int PANEL = 32;

    private final Fronts fronts;
    private final Budget budget;

    /** For each pivot in turn: 1 / D, then the rest of its row of D Lᵀ within its front. */
    private final double[] factor;

    /** The upper triangle of the current front. The JIT vectorises across separate rows, not within one flat array. */
    private final double[][] front;

    private final double[] stack;
    private final int[] waiting;
    private final double[] inverse;
    private final double[] permuted;
    private final double[] local;

    FrontalCholesky(Fronts fronts, Arena arena) {
        this.fronts = fronts;
        budget = arena;
        factor = arena.doubles(fronts.factorLength);
        front = arena.doubles(fronts.largest, fronts.largest);
        stack = arena.doubles(fronts.stackLength);
        waiting = arena.ints(fronts.count);
        inverse = arena.doubles(fronts.largest);
        permuted = arena.doubles(fronts.dissection.order.length);
        local = arena.doubles(fronts.largest);
    }

    @Override
    public void factorise(LaggedMatrix matrix) {
        int depth = 0;
        int top = 0;
        int written = 0;
        for (int f = 0; f < fronts.count; f++) {
            int pivots = fronts.pivots(f);
            int side = pivots + fronts.borderSize(f);
            if (side > 2 * PANEL || f % 256 == 0) {
                budget.checkCancelled();
            }
            load(matrix, fronts.dissection.start[f], pivots);
            for (int c = 0; c < fronts.dissection.children[f]; c++) {
                int child = waiting[--depth];
                top -= (int) Fronts.triangle(fronts.borderSize(child));
                addLeftover(child, top);
            }
            eliminate(pivots, side);
            written = unload(0, pivots, side, factor, written);
            top = unload(pivots, side, side, stack, top);
            waiting[depth++] = f;
        }
    }

    /** Enters the pivots' rows of the matrix, and notes the floor of each pivot. */
    private void load(LaggedMatrix matrix, int start, int pivots) {
        int[] places = fronts.placeOfNeighbour;
        for (int i = 0; i < pivots; i++) {
            int t = fronts.dissection.order[start + i];
            int at = Fronts.NEIGHBOURS * (start + i);
            double[] row = front[i];
            row[i] = (1 + SHIFT) * matrix.diagonal()[t];
            inverse[i] = SHIFT * row[i];
            loadBand(row, matrix.first(), t, 1, places[at], places[at + 1]);
            loadBand(row, matrix.second(), t, 2, places[at + 2], places[at + 3]);
            loadBand(row, matrix.lagged(), t, matrix.lag(), places[at + 4], places[at + 5]);
        }
    }

    private static void loadBand(double[] row, double[] band, int t, int offset, int placeAfter, int placeBefore) {
        if (placeAfter > 0) {
            row[placeAfter] += band[t + offset];
        }
        if (placeBefore > 0) {
            row[placeBefore] += band[t];
        }
    }

    private void addLeftover(int child, int from) {
        int[] places = fronts.placeInParent;
        int end = fronts.borderStart[child + 1];
        int at = from;
        for (int i = fronts.borderStart[child]; i < end; i++) {
            double[] row = front[places[i]];
            int shift = at - i;
            for (int j = i; j < end; j++) {
                row[places[j]] += stack[shift + j];
            }
            at += end - i;
        }
    }

    private void eliminate(int pivots, int side) {
        for (int panel = 0; panel < pivots; panel += PANEL) {
            if (panel > 0) {
                budget.checkCancelled();
            }
            int end = Math.min(panel + PANEL, pivots);
            for (int i = panel; i < end; i++) {
                reduceRow(i, panel, i, side);
                inverse[i] = 1 / Math.max(Math.abs(front[i][i]), inverse[i]);
                front[i][i] = inverse[i];
            }
            for (int i = end; i < side; i++) {
                reduceRow(i, panel, end, side);
            }
        }
    }

    /** Applies pivots {@code [from, to)} to row i, four at a time. Padding the last four beats a loop for each. */
    private void reduceRow(int i, int from, int to, int side) {
        double[] row = front[i];
        for (int p = from; p < to; p += 4) {
            double[] a = front[p];
            double[] b = p + 1 < to ? front[p + 1] : a;
            double[] c = p + 2 < to ? front[p + 2] : a;
            double[] d = p + 3 < to ? front[p + 3] : a;
            double la = a[i] * inverse[p];
            double lb = p + 1 < to ? b[i] * inverse[p + 1] : 0;
            double lc = p + 2 < to ? c[i] * inverse[p + 2] : 0;
            double ld = p + 3 < to ? d[i] * inverse[p + 3] : 0;
            for (int j = i; j < side; j++) {
                row[j] -= (la * a[j] + lb * b[j]) + (lc * c[j] + ld * d[j]);
            }
        }
    }

    /** Packs rows {@code [from, to)} of the front into the target, and leaves zeros for the next front. */
    private int unload(int from, int to, int side, double[] target, int start) {
        int at = start;
        for (int i = from; i < to; i++) {
            double[] row = front[i];
            int shift = at - i;
            for (int j = i; j < side; j++) {
                target[shift + j] = row[j];
                row[j] = 0;
            }
            at += side - i;
        }
        return at;
    }

    @Override
    public void solve(double[] x) {
        int[] order = fronts.dissection.order;
        for (int p = 0; p < order.length; p++) {
            permuted[p] = x[order[p]];
        }
        int at = 0;
        for (int f = 0; f < fronts.count; f++) {
            at = forward(f, at);
        }
        budget.checkCancelled();
        for (int f = fronts.count - 1; f >= 0; f--) {
            at = backward(f, at);
        }
        for (int p = 0; p < order.length; p++) {
            x[order[p]] = permuted[p];
        }
    }

    private int forward(int f, int start) {
        int pivots = fronts.pivots(f);
        int side = gather(f);
        int at = start;
        for (int i = 0; i < pivots; i++) {
            double scaled = local[i] * factor[at];
            int shift = at - i;
            for (int j = i + 1; j < side; j++) {
                local[j] -= scaled * factor[shift + j];
            }
            at += side - i;
        }
        System.arraycopy(local, 0, permuted, fronts.dissection.start[f], pivots);
        int shift = fronts.borderStart[f] - pivots;
        for (int j = pivots; j < side; j++) {
            permuted[fronts.border[shift + j]] = local[j];
        }
        return at;
    }

    private int backward(int f, int end) {
        int pivots = fronts.pivots(f);
        int side = gather(f);
        int at = end;
        for (int i = pivots - 1; i >= 0; i--) {
            at -= side - i;
            int shift = at - i;
            double sum = local[i];
            for (int j = side - 1; j > i; j--) {
                sum -= factor[shift + j] * local[j];
            }
            local[i] = sum * factor[at];
        }
        System.arraycopy(local, 0, permuted, fronts.dissection.start[f], pivots);
        return at;
    }

    private int gather(int f) {
        int pivots = fronts.pivots(f);
        int side = pivots + fronts.borderSize(f);
        System.arraycopy(permuted, fronts.dissection.start[f], local, 0, pivots);
        int shift = fronts.borderStart[f] - pivots;
        for (int j = pivots; j < side; j++) {
            local[j] = permuted[fronts.border[shift + j]];
        }
        return side;
    }
}
