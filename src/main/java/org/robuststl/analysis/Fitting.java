package org.robuststl.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.robuststl.alert.Candidates;
import org.robuststl.alert.Incident;
import org.robuststl.alert.Incidents;
import org.robuststl.alert.Metric;
import org.robuststl.alert.Policy;
import org.robuststl.alert.Weights;
import org.robuststl.detect.Detection;
import org.robuststl.detect.Fit;
import org.robuststl.support.Arena;

/**
 * Fits a series, finds its incidents, and then draws the band with those marked in it.
 *
 * @param end the buckets before this one are fitted
 */
record Fitting(Series series, Options options, Bounds bounds, Units units, Seasons seasons, int end) {
    /** With fewer, the fit takes half of a fault for season. */
    private static final int FEWEST_YEARS = 3;

    /** What the result holds stays reserved in {@code kept}. */
    Findings run(Arena kept, Arena passing) {
        Fit fit = new Decomposer(
                        seasons.values(),
                        end,
                        units.rounding(),
                        units.zero(),
                        options.method(),
                        units.normalise(options.tuning()),
                        kept)
                .fit(seasons.plan(), series);
        Candidates candidates = new Candidates(metric(fit), kept);
        Incidents found = new Incidents(candidates, Policy.of(series.day(), 0), Weights.FITTED, kept);
        List<Incident> incidents = found.list();
        // The paper's method stays as published, and a season that is told to shift may.
        Integer radius = options.tuning().seasonRadius();
        if (options.method() != Options.Method.PAPER && (radius == null || radius == 0)) {
            HiddenIncidents.uncover(fit, incidents);
        }
        Expectation expected = new Expectation(fit, seasons.month(), series.day(), units, bounds, passing);
        Detection detection = Detection.run(fit, incidents, options.threshold(), options.direction(), kept);
        Outcome outcome = new Outcome(series.values(), units, fit, expected, detection);
        return new Findings(outcome, candidates, found, options.direction());
    }

    private Metric metric(Fit fit) {
        double zero = units.zero();
        double count = Metric.isWhole(series.values()) ? units.normalise(1) - zero : Double.NaN;
        Metric.Scale scale = new Metric.Scale(fit.rounding(), zero, count, beyondBounds());
        int[] periods = fit.periods();
        int last = periods.length - 1;
        // A lag of 365 days or 52 weeks slips against the calendar, so the year's season is taken from the fit.
        boolean yearly = last >= 0 && periods[last] == Math.round(series.year()) && end / periods[last] >= FEWEST_YEARS;
        return new Metric(
                fit.values(),
                end,
                yearly ? Arrays.copyOf(periods, last) : periods,
                fit.seasonPlaces(),
                series.start(),
                scale,
                yearly ? fit.seasons()[last] : new double[0]);
    }

    /** A float's or an average's rounding is no reason to page. */
    private IntToDoubleFunction beyondBounds() {
        double[] values = series.values();
        Bounds limits = bounds;
        return t -> (float) values[t] == (float) limits.clamp(values[t]) ? 0 : values[t] - limits.clamp(values[t]);
    }
}
