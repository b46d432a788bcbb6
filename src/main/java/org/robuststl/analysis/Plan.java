package org.robuststl.analysis;

import java.util.Arrays;
import org.robuststl.period.PeriodFinder;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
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

    /** Plans the fit of the normalised values before {@code end}. The grid lives in the arena. */
    static Plan of(double[] y, int end, Series series, Options options, Arena arena) {
        int[] given = options.periods().stream().mapToInt(Integer::intValue).toArray();
        if (series.clock() != null && series.day() > 0) {
            Plan local = on(new Grid(y, end, series.clock(), arena), given, series, options, arena);
            // Two cycles of elapsed time may be an hour short of two on the wall clock.
            if (Arrays.stream(local.periods).anyMatch(period -> period % series.day() == 0)
                    && local.grid.spansTwoCycles(local.longest())) {
                return local;
            }
        }
        return on(new Grid(y, end, null, arena), given, series, options, arena);
    }

    private static Plan on(Grid grid, int[] given, Series series, Options options, Arena arena) {
        if (given.length > 0 || !grid.spansTwoCycles(2)) {
            return new Plan(grid, given);
        }
        int[] found = Arrays.stream(PeriodFinder.find(grid.values(), series.calendarPeriods(), arena))
                .filter(grid::repeats)
                .toArray();
        boolean choose = options.method() == Options.Method.PAPER && found.length > 1;
        return new Plan(grid, choose ? new int[] {best(grid.values(), found, arena)} : found);
    }

    /** The period at which the series best predicts itself. */
    private static int best(double[] y, int[] periods, Arena arena) {
        GappedSeries series = GappedSeries.of(y, arena);
        double[] differences = arena.doubles(series.count());
        int best = periods[0];
        double least = Double.POSITIVE_INFINITY;
        for (int period : periods) {
            int count = series.differences(period, differences);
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
