package org.robuststl.analysis;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.robuststl.alert.Candidates;
import org.robuststl.alert.Incident;
import org.robuststl.detect.Direction;

/** A fit with its band, beside the candidates for incidents, from which any minimums can pick theirs. */
final class Findings {
    private final Outcome outcome;
    private final Candidates candidates;
    private final Direction direction;

    /** The incidents by the default minimums, by their first bucket. */
    private final NavigableMap<Integer, Incident> incidents = new TreeMap<>();

    Findings(Outcome outcome, Candidates candidates, List<Incident> found, Direction direction) {
        this.outcome = outcome;
        this.candidates = candidates;
        this.direction = direction;
        found.stream()
                .filter(incident -> incident.isReported() && incident.side() * side() >= 0)
                .forEach(incident -> incidents.put(incident.start(), incident));
    }

    Outcome outcome() {
        return outcome;
    }

    Candidates candidates() {
        return candidates;
    }

    /** 1 or -1 if only that side counts, else 0. */
    int side() {
        return direction == Direction.BOTH ? 0 : direction == Direction.UP ? 1 : -1;
    }

    /** See {@link Analysis#expected}. */
    double expected(int t) {
        var entry = incidents.floorEntry(t);
        return entry != null && t < entry.getValue().end() ? expected(entry.getValue(), t) : outcome.baseline(t);
    }

    /** In the metric's units. */
    double expected(Incident incident, int t) {
        return outcome.expected().inMetricUnits(t, incident.expected().applyAsDouble(t));
    }
}
