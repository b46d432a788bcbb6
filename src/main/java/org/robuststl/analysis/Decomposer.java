package org.robuststl.analysis;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.PaperStl;
import org.robuststl.decompose.Tuning;
import org.robuststl.decompose.refined.CalendarContext;
import org.robuststl.decompose.refined.LogStl;
import org.robuststl.decompose.refined.RefinedStl;
import org.robuststl.detect.Fit;
import org.robuststl.forecast.Model;
import org.robuststl.series.LogScale;
import org.robuststl.series.Proportionality;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/** Decomposes a normalised series by the chosen method, each period on its own clock. */
final class Decomposer {
    /** Each kind of period is fitted this often to what the other leaves. */
    private static final int ROUNDS = 2;

    /** So many cycles are enough to back-test a forecast on. */
    private static final int MANY_CYCLES = 8;

    private final double[] y;
    private final int end;
    private final double rounding;
    private final double zero;
    private final Options.Method method;
    private final Tuning tuning;
    private final Budget budget;

    /**
     * Fits the buckets of {@code y} before {@code end}.
     *
     * @param zero the metric's 0 in the units of {@code y}, or NaN if those are logs
     */
    Decomposer(double[] y, int end, double rounding, double zero, Options.Method method, Tuning tuning, Budget budget) {
        this.zero = zero;
        this.y = y;
        this.end = end;
        this.rounding = rounding;
        this.method = method;
        this.tuning = tuning;
        this.budget = budget;
    }

    /** The arrays of the result, other than the values, stay reserved in the budget. */
    Fit fit(Plan plan, Series series) {
        return fitOnClocks(plan, series).startingAt(series.start());
    }

    private Fit fitOnClocks(Plan plan, Series series) {
        int day = series.day();
        int[] periods = plan.periods();
        int[] elapsed = Arrays.stream(periods)
                .filter(period -> plan.grid().onWallClock() && period % day != 0 && day % period != 0)
                .toArray();
        Arena kept = new Arena(budget);
        if (elapsed.length == 0 || !spansTwoCycles(elapsed[elapsed.length - 1])) {
            return decompose(plan.grid(), periods, series, zero, tuning, kept);
        }
        // No one grid suits both kinds of period, so each kind is fitted to what the other leaves.
        int[] local = Arrays.stream(periods)
                .filter(period -> Arrays.binarySearch(elapsed, period) < 0)
                .toArray();
        try (Arena passing = new Arena(budget)) {
            // The shorter goes first: it would follow, cycle by cycle, what a longer season had taken of it.
            Fit days = local.length > 0 && elapsed[0] < local[0]
                    ? fitWithout(
                            decompose(new Grid(y, end, null, passing), elapsed, series, zero, tuning, passing),
                            series.clock(),
                            local,
                            series,
                            passing)
                    : decompose(plan.grid(), local, series, zero, tuning, passing);
            Fit others = days;
            for (int round = 1; round <= ROUNDS; round++) {
                Arena arena = round == ROUNDS ? kept : passing;
                others = fitWithout(days, null, elapsed, series, arena);
                days = fitWithout(others, series.clock(), local, series, arena);
            }
            return join(days, others, periods);
        }
    }

    private boolean spansTwoCycles(int period) {
        try (Arena passing = new Arena(budget)) {
            return new Grid(y, end, null, passing).spansTwoCycles(period);
        }
    }

    /** The trend and seasons of {@code days}, with the seasons of {@code others}. */
    private Fit join(Fit days, Fit others, int[] periods) {
        double[][] seasons = new double[periods.length][];
        int[][] clocks = new int[periods.length][];
        for (int which = 0; which < periods.length; which++) {
            Fit owner = Arrays.binarySearch(others.periods(), periods[which]) >= 0 ? others : days;
            seasons[which] = owner.seasons()[Arrays.binarySearch(owner.periods(), periods[which])];
            clocks[which] = owner.places();
        }
        double[] baseline = days.baseline();
        for (int t = 0; t < baseline.length; t++) {
            baseline[t] += others.baseline()[t] - others.trend()[t];
        }
        return new Fit(
                y,
                days.trend(),
                baseline,
                days.steps(),
                end,
                periods,
                days.places(),
                rounding,
                seasons,
                clocks,
                days.forecastError());
    }

    /** Fits the values less the seasons of {@code known}, halved meanwhile to stay within the range of a grid. */
    private Fit fitWithout(Fit known, int @Nullable [] clock, int[] periods, Series series, Arena result) {
        try (Arena passing = new Arena(budget)) {
            double[] rest = passing.doubles(y.length);
            Arrays.setAll(rest, t -> (y[t] - known.baseline()[t] + known.trend()[t]) / 2);
            Fit fit = decompose(
                    new Grid(rest, end, clock, passing), periods, series, Double.NaN, tuning.inUnitsOf(2), result);
            Stream.concat(
                            Stream.of(fit.trend(), fit.baseline(), fit.steps(), fit.forecastError()),
                            Arrays.stream(fit.seasons()))
                    .forEach(part -> Arrays.setAll(part, t -> 2 * part[t]));
            return fit;
        }
    }

    /** {@code origin} is the metric's zero in the grid's values, or NaN. */
    private Fit decompose(Grid grid, int[] periods, Series series, double origin, Tuning settings, Arena result) {
        try (Arena passing = new Arena(budget)) {
            double[] values = grid.values();
            long start = series.start() - grid.index(0);
            int main = mainPeriod(periods, series.day(), values.length);
            LogScale logs = LogScale.of(values, start, origin, passing);
            CalendarContext calendar = CalendarYear.context(values, start, periods, series, passing);
            Model model;
            if (method == Options.Method.PAPER) {
                Decomposition parts = PaperStl.decompose(values, main < 0 ? 0 : periods[0], settings, passing);
                model = new Model(values, parts, periods, main, logs, false);
            } else if (logs != null
                    && main >= 0
                    && Proportionality.holds(values, start, periods[main], logs.origin(), passing)) {
                model = new Model(
                        values,
                        LogStl.decompose(values, calendar, logs, periods, settings, passing),
                        periods,
                        main,
                        logs,
                        true);
            } else {
                model = new Model(
                        values,
                        RefinedStl.decompose(values, calendar, periods, settings, passing),
                        periods,
                        main,
                        logs,
                        false);
            }
            return new BucketMapping(grid, model, y.length, result, passing).fit(y, end, rounding);
        }
    }

    /** The index of the day, or else of the longest period with many cycles, or else of the shortest; -1 without any. */
    private static int mainPeriod(int[] periods, int day, int length) {
        int main = periods.length - 1;
        while (main > 0
                && periods[main] != day
                && (length / periods[main] < MANY_CYCLES || Arrays.binarySearch(periods, day) >= 0)) {
            main--;
        }
        return main;
    }
}
