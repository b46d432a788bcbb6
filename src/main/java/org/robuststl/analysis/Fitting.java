package org.robuststl.analysis;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.robuststl.detect.Detection;
import org.robuststl.detect.Fit;
import org.robuststl.detect.Surprises;
import org.robuststl.support.Arena;
import org.robuststl.support.Wording;

/**
 * Fits and judges a series. An incident that the fit took for trend or season is left out of a second one, so that it shows
 * in the remainder. The first is dropped before the second begins.
 *
 * @param end the slots before this one are fitted
 */
record Fitting(Series series, Options options, Bounds bounds, Units units, Seasons seasons, int end) {
    /** Either the first outcome, or all that the second fit needs. */
    private sealed interface First {}

    private record Done(Outcome outcome) implements First {}

    @SuppressWarnings("ArrayRecordComponent") // Handed over, not shared or compared.
    private record Again(double[] values, Plan plan, Surprises surprises) implements First {}

    /** What the outcome holds stays reserved in {@code kept}. */
    Outcome run(Arena kept, Arena passing) {
        Arena arena = new Arena(kept);
        First first = first(arena, kept, passing);
        if (first instanceof Again again) {
            arena.close();
            Fit fit = fit(again.values(), again.plan(), arena);
            return judge(fit.withValues(seasons.values()), again.surprises(), arena, kept, passing);
        }
        return ((Done) first).outcome();
    }

    private First first(Arena arena, Arena kept, Arena passing) {
        Outcome outcome = judge(fit(seasons.values(), seasons.plan(), arena), null, arena, kept, passing);
        Again again = withoutIncident(outcome.detection(), passing);
        return again == null ? new Done(outcome) : again;
    }

    private Fit fit(double[] y, Plan plan, Arena arena) {
        return new Fitter(
                        y,
                        end,
                        units.rounding(),
                        units.zero(),
                        options.method(),
                        units.normalise(options.tuning()),
                        arena)
                .fit(plan, series);
    }

    private Outcome judge(Fit fit, @Nullable Surprises known, Arena arena, Arena kept, Arena passing) {
        Expectation expected = new Expectation(fit, seasons.month(), series.day(), units, bounds, passing);
        Detection detection = Detection.run(fit, known, options.threshold(), options.direction(), arena, kept);
        return new Outcome(series.values(), units, fit, expected, detection);
    }

    /** Null if there is none, or it must stay in the fit. */
    private @Nullable Again withoutIncident(Detection detection, Arena passing) {
        BitSet incident = detection.explainedAway();
        // The paper's method stays as published, and a season that is told to shift may.
        Integer radius = options.tuning().seasonRadius();
        if (incident.isEmpty() || options.method() == Options.Method.PAPER || (radius != null && radius > 0)) {
            return null;
        }
        Plan plan = seasons.plan();
        double[] y = passing.copyOf(seasons.values());
        incident.stream().forEach(t -> y[t] = Double.NaN);
        Grid grid = new Grid(y, end, plan.grid().onWallClock() ? series.clock() : null, passing);
        if (grid.place(0) != plan.grid().place(0) || !grid.repeats(Math.max(2, plan.longest()))) {
            return null;
        }
        passing.explain(() -> "fitting again without " + incident.cardinality() + " buckets of an incident, from "
                + Wording.bucket(incident.nextSetBit(0), y.length));
        return new Again(y, new Plan(grid, plan.periods()), detection.surprises());
    }
}
