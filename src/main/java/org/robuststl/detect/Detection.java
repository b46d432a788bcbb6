package org.robuststl.detect;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.robuststl.alert.Candidates;
import org.robuststl.alert.Incident;
import org.robuststl.alert.Incidents;
import org.robuststl.alert.Metric;
import org.robuststl.alert.Policy;
import org.robuststl.alert.Weights;
import org.robuststl.detect.band.Spread;
import org.robuststl.detect.shift.LevelShifts;
import org.robuststl.series.FittedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** The verdict on each bucket of a fit, in the fit's units. */
public final class Detection {
    /** Normal noise passes this once in 150,000 buckets, and a spike of 8 sigmas all but always. */
    @Internal
    public static final double DEFAULT_THRESHOLD = 4.5;

    /** A flat metric has no spread to measure its first twitch by, and would score in the trillions. */
    private static final double HIGHEST_SCORE = 999;

    /** For each bucket. */
    private static final long WORK = 200;

    private final Fit fit;
    private final double threshold;
    private final Direction direction;

    /** The spread before any incident draws the band in. */
    private final Spread unmarked;

    private final double[] shifts;
    private final List<Incident> incidents;

    /** The least score of each bucket at which an incident paged. */
    private final Map<Integer, Double> marks = new HashMap<>();

    private final BitSet marked = new BitSet();

    private Detection(Fit fit, List<Incident> incidents, double threshold, Direction direction, Budget budget) {
        this.incidents = incidents;
        this.fit = fit;
        this.threshold = threshold;
        this.direction = direction;
        budget.spend(WORK * fit.size());
        budget.checkCancelled();
        try (Arena passing = new Arena(budget)) {
            FittedSeries series = fit.toSeries(passing);
            unmarked = new Spread(series, fit.forecastError(), DEFAULT_THRESHOLD, budget);
            shifts = LevelShifts.of(series, unmarked.sigma(), threshold, new Arena(budget));
        }
        incidents.stream().filter(Incident::isReported).forEach(this::mark);
    }

    /** Judges a fit; a null threshold is the default. The memory that the result needs stays reserved. */
    public static Detection run(Fit fit, @Nullable Double threshold, Direction direction, Budget budget) {
        Metric metric = new Metric(
                fit.values(),
                fit.fitted(),
                fit.periods(),
                fit.seasonPlaces(),
                fit.start(),
                Metric.Scale.of(fit.rounding()));
        Incidents found = new Incidents(new Candidates(metric, budget), Policy.of(0, 0), Weights.FITTED, budget);
        return run(fit, found.list(), threshold, direction, budget);
    }

    /** The same, with the incidents already found, on both sides and by the default minimums. */
    @Internal
    public static Detection run(
            Fit fit, List<Incident> incidents, @Nullable Double threshold, Direction direction, Budget budget) {
        return new Detection(fit, incidents, threshold == null ? DEFAULT_THRESHOLD : threshold, direction, budget);
    }

    /** The band must hold a remainder that wanders, so it can be too wide to show a sudden error. */
    private void mark(Incident incident) {
        // A minor incident is just outside the default band, and the most severe twice as far.
        double score = DEFAULT_THRESHOLD * (1 + (incident.severity() + 1 - Policy.MINOR) / (100 - Policy.MINOR));
        for (int t : incident.pages()) {
            double remainder = fit.remainder(t);
            boolean shown = incident.side() == 0
                    || (incident.isShownBy(remainder, t, fit.values())
                            && !(t == incident.pages().get(0) && incident.isShownBySteps(fit.steps(), fit.values())));
            if (shown && Math.abs(remainder) > fit.rounding()) {
                marks.put(t, score);
                marked.set(t);
            }
        }
    }

    private double spread(int t, double side) {
        double spread = unmarked.at(t, side);
        double remainder = side > 0 ? fit.remainder(t) : -fit.remainder(t);
        if (!(remainder > 0)) {
            return spread;
        }
        double drawnIn = marked.get(t) ? Math.min(spread, remainder / marks.getOrDefault(t, 0.0)) : spread;
        return Math.max(drawnIn, remainder / HIGHEST_SCORE);
    }

    /** The score above which a bucket is an anomaly. */
    @Internal
    public double threshold() {
        return threshold;
    }

    private boolean counts(double side) {
        return direction == Direction.BOTH || (direction == Direction.UP) == (side > 0);
    }

    /** How far the band reaches from the baseline on that side (1 or -1); NaN on a side that does not count. */
    public double reach(int t, int side) {
        return counts(side) ? threshold * spread(t, side) : Double.NaN;
    }

    /** The remainder in spreads; 0 on a side that does not count, NaN without a value. */
    public double score(int t) {
        double remainder = fit.remainder(t);
        return Math.abs(remainder) * (counts(remainder) ? 1 / spread(t, remainder) : 0);
    }

    /** The side on which the score exceeds the threshold, else 0. */
    public int anomaly(int t) {
        return score(t) > threshold ? (int) Math.signum(fit.remainder(t)) : 0;
    }

    /** The signed size of a lasting change of level that starts in this bucket, else 0. */
    public double levelShift(int t) {
        return counts(shifts[t]) && threshold < HIGHEST_SCORE ? shifts[t] : 0;
    }

    /** The size in spreads of the level shift that starts in this bucket. */
    @Internal
    public double shiftScore(int t) {
        double score = Math.abs(shifts[t]) / unmarked.at(t, shifts[t]);
        return Math.min(score, HIGHEST_SCORE);
    }

    /** Whether an incident pages in {@code [from, to)}: something stands out against what the series routinely does. */
    public boolean unusual(int from, int to) {
        return incidents.stream()
                .filter(incident -> incident.side() == 0 || counts(incident.side()))
                .anyMatch(incident -> incident.pagesIn(from, to) && passesThreshold(incident.start(), to));
    }

    private boolean passesThreshold(int from, int to) {
        return IntStream.range(from, to).anyMatch(this::passesThreshold);
    }

    /** Whether a bucket may page. Above the default, a threshold also asks for an anomaly or a level shift. */
    @Internal
    public boolean passesThreshold(int t) {
        return threshold <= DEFAULT_THRESHOLD || anomaly(t) != 0 || levelShift(t) != 0;
    }
}
