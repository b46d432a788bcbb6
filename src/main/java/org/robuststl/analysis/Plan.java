package org.robuststl.analysis;

import java.util.Arrays;
import org.robuststl.period.PeriodFinder;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * The periods to fit, and the grid to fit them on.
 *
 * @param periods ascending; empty when none was given and none found
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
record Plan(Grid grid, int[] periods) {
    /** Periods are compared at this quantile of their errors: above a weekend's share of the week, below spikes. */
    private static final double MISFIT = 0.9;

    /** Plans the fit of the normalised values before {@code end}. */
    static Plan of(double[] y, int end, Series series, Options options, Budget budget) {
        int[] given = options.periods().stream().mapToInt(Integer::intValue).toArray();
        if (series.clock() != null && series.day() > 0) {
            Plan local = on(new Grid(y, end, series.clock()), given, series, options, budget);
            // Two cycles of elapsed time may be an hour short of two on the wall clock.
            if (Arrays.stream(local.periods).anyMatch(period -> period % series.day() == 0)
                    && local.grid.spansTwoCycles(local.longest())) {
                return local;
            }
        }
        return on(new Grid(y, end, null), given, series, options, budget);
    }

    private static Plan on(Grid grid, int[] given, Series series, Options options, Budget budget) {
        if (given.length > 0 || !grid.spansTwoCycles(2)) {
            return new Plan(grid, given);
        }
        int[] found = Arrays.stream(PeriodFinder.find(grid.values(), series.calendarPeriods(), budget))
                .filter(grid::repeats)
                .toArray();
        boolean choose = options.method() == Options.Method.PAPER && found.length > 1;
        return new Plan(grid, choose ? new int[] {best(grid.values(), found)} : found);
    }

    /** The period at which the series best predicts itself. */
    private static int best(double[] y, int[] periods) {
        double[] differences = new double[y.length];
        int best = periods[0];
        double least = Double.POSITIVE_INFINITY;
        for (int period : periods) {
            int count = 0;
            for (int t = period; t < y.length; t++) {
                differences[count] = y[t] - y[t - period];
                count += Double.isNaN(differences[count]) ? 0 : 1;
            }
            double drift = Quantiles.median(differences, count);
            for (int i = 0; i < count; i++) {
                differences[i] = Math.abs(differences[i] - drift);
            }
            double misfit = Quantiles.quantile(differences, count, MISFIT);
            if (misfit < least) {
                least = misfit;
                best = period;
            }
        }
        return best;
    }

    /** The longest period, or 0 without any. */
    int longest() {
        return periods.length == 0 ? 0 : periods[periods.length - 1];
    }
}
