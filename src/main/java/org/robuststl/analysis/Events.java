package org.robuststl.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.robuststl.alert.Incident;
import org.robuststl.alert.Incidents;
import org.robuststl.alert.Kind;
import org.robuststl.alert.Verdict;
import org.robuststl.detect.AlertOn;
import org.robuststl.support.Budget;

/** Gathers the anomalies and level shifts of the newest buckets into events, each with the alert's verdict. */
final class Events {
    /** The most that are listed. A page has no room for more, and a fleet's answer stays small. */
    static final int MOST = 10;

    /** Anomalies on one side are one event across this many values that are not. */
    private static final int PAUSE = 2;

    private static final Comparator<Event> MOST_SEVERE_FIRST = Comparator.<Event>comparingDouble(
                    event -> event.verdict().severity())
            .thenComparingDouble(Event::score)
            .reversed();

    private final double[] values;
    private final Findings findings;
    private final Outcome outcome;
    private final Incidents incidents;
    private final List<Incident> paging;
    private final Budget budget;

    /** For each incident that pages, whether an event shows it. */
    private final IdentityHashMap<Incident, Boolean> shown = new IdentityHashMap<>();

    private final List<Event> events = new ArrayList<>();

    /** {@code paging} holds the incidents that make the buckets alert. */
    Events(double[] values, Findings findings, Incidents incidents, List<Incident> paging, Budget budget) {
        this.values = values;
        this.findings = findings;
        outcome = findings.outcome();
        this.incidents = incidents;
        this.paging = paging;
        this.budget = budget;
        paging.forEach(incident -> shown.put(incident, false));
    }

    /** Those in {@code [from, to)}, most severe first. If they alert, only the causes. */
    List<Event> in(int from, int to, AlertOn alertOn) {
        int runEnd = from;
        for (int t = from; t < to; t++) {
            if (outcome.levelShift(t) != 0) {
                add(levelShift(t, alertOn));
            }
            if (t >= runEnd && outcome.anomaly(t) != 0) {
                runEnd = edge(t, 1, to) + 1;
                add(anomalies(t, runEnd, alertOn));
            }
        }
        for (Incident incident : paging) {
            if (!shown.getOrDefault(incident, false)) {
                add(unflagged(incident, from));
            }
        }
        return List.copyOf(events);
    }

    private void add(Event event) {
        budget.checkCancelled();
        Incident incident = event.verdict().incident();
        if (incident != null) {
            shown.replace(incident, true);
        }
        if (event.pages() || paging.isEmpty()) {
            events.add(event);
            events.sort(MOST_SEVERE_FIRST);
        }
        if (events.size() > MOST) {
            events.remove(MOST);
        }
    }

    private boolean pages(Verdict verdict, AlertOn alertOn) {
        return alertOn == AlertOn.ANY || shown.containsKey(verdict.incident());
    }

    private Event levelShift(int t, AlertOn alertOn) {
        Verdict verdict = incidents.verdict(t, t + 1 + Incident.NEAR, outcome.levelShift(t) > 0 ? 1 : -1);
        return new Event(
                Kind.LEVEL_SHIFT,
                t,
                values[t],
                outcome.baselineBeforeShift(t),
                outcome.shiftScore(t),
                verdict,
                pages(verdict, alertOn));
    }

    private Event anomalies(int from, int to, AlertOn alertOn) {
        int side = outcome.anomaly(from);
        int worst = from;
        for (int t = from; t < to; t++) {
            worst = outcome.anomaly(t) == side && outcome.score(t) > outcome.score(worst) ? t : worst;
        }
        int start = edge(from, -1, -1);
        Verdict verdict = incidents.verdict(start, to, side);
        Incident incident = verdict.incident();
        boolean gradual = incident != null && (incident.kind() == Kind.DRIFT || incident.kind() == Kind.STUCK);
        return new Event(
                incident != null && gradual ? incident.kind() : side > 0 ? Kind.SPIKE : Kind.DIP,
                start,
                values[worst],
                outcome.baseline(worst),
                outcome.score(worst),
                verdict,
                pages(verdict, alertOn));
    }

    /** An incident may page with no flag in these buckets, as when {@code min_duration} made it wait. */
    private Event unflagged(Incident incident, int from) {
        int t = incident.end() - 1;
        while (!Double.isFinite(values[t])) {
            t--;
        }
        t = incident.worst() >= from ? incident.worst() : t;
        Verdict verdict = incidents.verdict(t, t + 1, incident.side() == 0 ? 1 : incident.side());
        return new Event(
                incident.kind(),
                incident.start(),
                values[t],
                findings.expected(incident, t),
                outcome.score(t),
                verdict,
                true);
    }

    /** The furthest anomaly of the run that includes bucket {@code t}, going that way and stopping short of a limit. */
    private int edge(int t, int way, int limit) {
        int side = outcome.anomaly(t);
        int edge = t;
        for (int at = t + way, pause = 0; at != limit && pause <= PAUSE && outcome.anomaly(at) != -side; at += way) {
            if (outcome.anomaly(at) == side) {
                edge = at;
                pause = 0;
            } else if (Double.isFinite(values[at])) {
                pause++;
            }
        }
        return edge;
    }
}
