package org.robuststl.analysis;

import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.robuststl.alert.Candidates;
import org.robuststl.alert.Incident;
import org.robuststl.alert.Incidents;
import org.robuststl.alert.Policy;
import org.robuststl.alert.Weights;
import org.robuststl.detect.Detection;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;

/** A fit with its band, beside the candidates for incidents, from which any minimums can pick theirs. */
final class Findings {
    private final Outcome outcome;
    private final Candidates candidates;
    private final Direction direction;

    /** On both sides, by the default minimums and threshold. */
    private final Incidents found;

    /** Those of them that are reported on a side that counts, by their first bucket, and the buckets that they cover. */
    private final NavigableMap<Integer, Incident> incidents = new TreeMap<>();

    private final BitSet covered = new BitSet();

    Findings(Outcome outcome, Candidates candidates, Incidents found, Direction direction) {
        this.outcome = outcome;
        this.candidates = candidates;
        this.direction = direction;
        this.found = found;
        found.list().stream()
                .filter(incident -> incident.isReported() && incident.side() * side() >= 0)
                .forEach(incident -> incidents.put(incident.start(), incident));
        incidents.values().forEach(incident -> covered.set(incident.start(), incident.end()));
    }

    Outcome outcome() {
        return outcome;
    }

    /** The incidents of the series that was fitted, by one user's minimums. */
    Incidents incidents(Series series, Minimums minimums, Budget budget) {
        Detection detection = outcome.detection();
        if (minimums.equals(Minimums.DEFAULT) && side() == 0 && detection.threshold() <= Detection.DEFAULT_THRESHOLD) {
            return found;
        }
        Policy policy = new Policy(
                minimums.severity(),
                (t, expected) -> detection.passesThreshold(t)
                        && minimums.allow(series.values()[t], outcome.expected().inMetricUnits(t, expected)),
                minimums.duration(),
                minimums.acceptAfter() == 0 ? Policy.defaultAcceptAfter(series.day()) : minimums.acceptAfter(),
                side());
        return new Incidents(candidates, policy, Weights.FITTED, budget);
    }

    /** 1 or -1 if only that side counts, else 0. */
    private int side() {
        return direction == Direction.BOTH ? 0 : direction == Direction.UP ? 1 : -1;
    }

    /** See {@link Analysis#expected}. */
    double expected(int t) {
        var entry = covered.get(t) ? incidents.floorEntry(t) : null;
        return entry != null && t < entry.getValue().end() ? expected(entry.getValue(), t) : outcome.baseline(t);
    }

    /** In the metric's units. */
    double expected(Incident incident, int t) {
        return outcome.expected().inMetricUnits(t, incident.expected().applyAsDouble(t));
    }
}
