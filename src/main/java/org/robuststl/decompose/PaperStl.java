package org.robuststl.decompose;

import org.robuststl.decompose.paper.Algorithm1;
import org.robuststl.series.Preconditions;
import org.robuststl.support.Budget;

/** RobustSTL as published: Algorithm 1 of Wen et al., AAAI 2019. The departures are listed in docs/method/paper.md. */
public final class PaperStl {
    private PaperStl() {}

    /**
     * The arrays of the result stay reserved in the budget.
     *
     * @param y within [-1, 1], NaN in gaps, observed in its first and last bucket, and at least two cycles long
     * @param period 0 for no season
     */
    public static Decomposition decompose(double[] y, int period, Tuning tuning, Budget budget) {
        Preconditions.check(y, period == 0 ? new int[0] : new int[] {period});
        return Algorithm1.decompose(y, period, tuning, budget);
    }
}
