package org.robuststl.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.month.MonthGrid;
import org.robuststl.decompose.month.MonthSeason;
import org.robuststl.support.Arena;

/**
 * Which seasons a series has: the month's, already estimated, and a plan to fit the others to what it leaves.
 *
 * @param values normalised, less the month's effect
 * @param month the month's effect in each bucket, or null without one
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
record Seasons(double[] values, double @Nullable [] month, Plan plan) {

    /** Takes over {@code y}. The month's effect lives in {@code kept}, and the plan in {@code passing}. */
    static Seasons of(
            double[] y,
            int end,
            Series series,
            Options options,
            @Nullable Months months,
            Units units,
            Arena kept,
            Arena passing) {
        boolean given = months != null && months.given();
        boolean sought = options.periods().isEmpty()
                && options.method() == Options.Method.REFINED
                && span(y, end) > (long) MonthSeason.FIVE_OCCURRENCES * series.day();
        if (months == null || !(given || sought)) {
            return new Seasons(y, null, Plan.of(y, end, series, options, passing));
        }
        double[] month = null;
        try (Arena estimating = new Arena(passing)) {
            MonthGrid grid =
                    new MonthGrid(series.values().length, series.day(), series.clock(), months.start(), estimating);
            MonthSeason season =
                    new MonthSeason(y, end, grid, options.periods(), units.rounding(), units.zero(), estimating);
            if (given || season.isEvident()) {
                season.refine();
                if (given
                        || Arrays.stream(Plan.of(y, end, series, options, estimating)
                                        .periods())
                                .allMatch(season::beats)) {
                    month = season.byBucket(y.length, kept);
                }
            }
        }
        for (int t = 0; month != null && t < y.length; t++) {
            y[t] -= month[t];
        }
        Plan plan = given && options.periods().isEmpty()
                ? new Plan(new Grid(y, end, null, passing), new int[0])
                : Plan.of(y, end, series, options, passing);
        return new Seasons(y, month, plan);
    }

    /** The buckets from the first value before {@code end} to the last. */
    static int span(double[] values, int end) {
        int first = IntStream.range(0, end)
                .filter(t -> Double.isFinite(values[t]))
                .findFirst()
                .orElse(end);
        int last = end;
        while (last > first && !Double.isFinite(values[last - 1])) {
            last--;
        }
        return last - first;
    }
}
