package org.robuststl.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.robuststl.detect.Kind;

/** Gathers the anomalies and level shifts of the newest slots into events. */
final class Events {
    /** The most that are listed. A page has no room for more, and a fleet's answer stays small. */
    static final int MOST = 10;

    /** Anomalies on one side are one event across this many values that are not. */
    private static final int PAUSE = 2;

    private final double[] values;
    private final Outcome outcome;

    Events(double[] values, Outcome outcome) {
        this.values = values;
        this.outcome = outcome;
    }

    /** Those in {@code [from, to)}, or only the unusual ones, most severe first. */
    List<Event> in(int from, int to, boolean onlyUnusual) {
        List<Event> events = new ArrayList<>();
        int runEnd = from;
        for (int t = from; t < to; t++) {
            if (outcome.levelShift(t) != 0 && (!onlyUnusual || outcome.unusual(t, t + 1))) {
                add(events, levelShift(t));
            }
            if (t >= runEnd && outcome.anomaly(t) != 0) {
                runEnd = edge(t, 1, to) + 1;
                if (!onlyUnusual || outcome.unusual(t, runEnd)) {
                    add(events, anomalies(t, runEnd));
                }
            }
        }
        return List.copyOf(events);
    }

    private static void add(List<Event> events, Event event) {
        events.add(event);
        events.sort(Comparator.comparingDouble(Event::score).reversed());
        if (events.size() > MOST) {
            events.remove(MOST);
        }
    }

    private Event levelShift(int t) {
        return new Event(Kind.LEVEL_SHIFT, t, values[t], outcome.baselineBeforeShift(t), outcome.shiftScore(t));
    }

    private Event anomalies(int from, int to) {
        int side = outcome.anomaly(from);
        int worst = from;
        for (int t = from; t < to; t++) {
            worst = outcome.anomaly(t) == side && outcome.score(t) > outcome.score(worst) ? t : worst;
        }
        int start = edge(from, -1, -1);
        return new Event(
                outcome.detection().kind(start, to, side),
                start,
                values[worst],
                outcome.baseline(worst),
                outcome.score(worst));
    }

    /** The furthest anomaly of the run that includes slot {@code t}, going that way and stopping short of a limit. */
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
