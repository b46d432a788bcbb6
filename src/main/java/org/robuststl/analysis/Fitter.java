package org.robuststl.analysis;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.PaperStl;
import org.robuststl.decompose.Tuning;
import org.robuststl.decompose.refined.RefinedStl;
import org.robuststl.support.Budget;

/** Decomposes a normalised series by the chosen method, each period on its own clock. */
final class Fitter {
    /** The bytes for each slot of a further fit's input, grid and parts, apart from its seasons. */
    private static final long FURTHER_FIT = 48;

    /** Each kind of period is fitted this often to what the other leaves. */
    private static final int ROUNDS = 2;

    private final double[] y;
    private final int end;
    private final Options.Method method;
    private final Tuning tuning;
    private final Budget budget;

    /** Fits the slots of {@code y} before {@code end}. */
    Fitter(double[] y, int end, Options.Method method, Tuning tuning, Budget budget) {
        this.y = y;
        this.end = end;
        this.method = method;
        this.tuning = tuning;
        this.budget = budget;
    }

    Parts fit(Plan plan, Series series) {
        int day = series.day();
        int[] periods = plan.periods();
        int[] elapsed = Arrays.stream(periods)
                .filter(period -> plan.grid().onWallClock() && period % day != 0 && day % period != 0)
                .toArray();
        if (elapsed.length == 0 || !new Grid(y, end, null).spansTwoCycles(elapsed[elapsed.length - 1])) {
            return decompose(plan.grid(), periods, tuning);
        }
        // No one grid suits both kinds of period, so each kind is fitted to what the other leaves.
        int[] local = Arrays.stream(periods)
                .filter(period -> Arrays.binarySearch(elapsed, period) < 0)
                .toArray();
        budget.reserve(3 * (FURTHER_FIT + (long) Double.BYTES * periods.length) * y.length);
        Parts days = decompose(plan.grid(), local, tuning);
        Parts others = days;
        for (int round = 0; round < ROUNDS; round++) {
            others = fitWithout(days, null, elapsed);
            days = fitWithout(others, series.clock(), local);
        }
        double[][] seasons = new double[periods.length][];
        for (int which = 0; which < periods.length; which++) {
            int other = Arrays.binarySearch(elapsed, periods[which]);
            seasons[which] =
                    other >= 0 ? others.seasons()[other] : days.seasons()[Arrays.binarySearch(local, periods[which])];
        }
        double[] baseline = days.baseline();
        for (int t = 0; t < baseline.length; t++) {
            baseline[t] += others.baseline()[t] - others.trend()[t];
        }
        return new Parts(days.trend(), seasons, baseline, days.steps(), days.places());
    }

    /** Fits the values less the seasons of {@code known}, halved meanwhile to stay within the range of a grid. */
    private Parts fitWithout(Parts known, int @Nullable [] clock, int[] periods) {
        double[] rest = new double[y.length];
        Arrays.setAll(rest, t -> (y[t] - known.baseline()[t] + known.trend()[t]) / 2);
        Grid grid = new Grid(rest, end, clock);
        Parts parts = decompose(grid, periods, tuning.inUnitsOf(2));
        Stream.concat(Stream.of(parts.trend(), parts.baseline(), parts.steps()), Arrays.stream(parts.seasons()))
                .forEach(part -> Arrays.setAll(part, t -> 2 * part[t]));
        return parts;
    }

    private Parts decompose(Grid grid, int[] periods, Tuning settings) {
        try (Scratch scratch = new Scratch(budget)) {
            Decomposition fit = method == Options.Method.PAPER
                    ? PaperStl.decompose(grid.values(), periods.length == 0 ? 0 : periods[0], settings, scratch)
                    : RefinedStl.decompose(grid.values(), periods, settings, scratch);
            return Parts.of(y, grid, periods, fit);
        }
    }
}
