package org.robuststl.analysis;

import java.util.BitSet;
import org.robuststl.detect.Fit;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/** Fits again without an incident that the first fit took for trend or season, so that it shows in the remainder. */
final class Refit {
    private Refit() {}

    /** Overwrites the parts of a fit, and says whether it did. */
    static boolean without(
            BitSet incident, Fit fit, Plan plan, Series series, Options options, Units units, Budget budget) {
        // The paper's method stays as published, and a season that is told to shift may.
        Integer radius = options.tuning().seasonRadius();
        if (incident.isEmpty() || options.method() == Options.Method.PAPER || (radius != null && radius > 0)) {
            return false;
        }
        try (Arena arena = new Arena(budget)) {
            double[] y = arena.copyOf(fit.values());
            incident.stream().forEach(t -> y[t] = Double.NaN);
            Grid grid = new Grid(y, fit.fitted(), plan.grid().onWallClock() ? series.clock() : null, arena);
            if (grid.place(0) != plan.grid().place(0) || !grid.repeats(Math.max(2, plan.longest()))) {
                return false;
            }
            Fit refit = new Fitter(
                            y,
                            fit.fitted(),
                            units.rounding(),
                            units.zero(),
                            options.method(),
                            units.normalise(options.tuning()),
                            arena)
                    .fit(new Plan(grid, plan.periods()), series);
            System.arraycopy(refit.trend(), 0, fit.trend(), 0, y.length);
            System.arraycopy(refit.baseline(), 0, fit.baseline(), 0, y.length);
            System.arraycopy(refit.steps(), 0, fit.steps(), 0, y.length);
            for (int which = 0; which < fit.seasons().length; which++) {
                System.arraycopy(refit.seasons()[which], 0, fit.seasons()[which], 0, y.length);
            }
            return true;
        }
    }
}
