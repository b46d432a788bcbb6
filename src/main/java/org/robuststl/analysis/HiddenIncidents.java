package org.robuststl.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.robuststl.alert.Incident;
import org.robuststl.detect.Fit;

/**
 * A fit can take a slow fault for trend, or a job that failed to run for a change of season. Whoever is paged must see it
 * on the chart, so through a new incident that the fit hides, the baseline becomes what was expected.
 */
final class HiddenIncidents {
    /** An incident is new while it reaches into the newest cycle, or into this many buckets if that is more. */
    private static final int NEWEST = 48;

    /** With fewer, what was expected has the echo of any earlier incident, and the fit knows better. */
    private static final int FEWEST_CYCLES = 3;

    private HiddenIncidents() {}

    /** Changes the fit in place. */
    static void uncover(Fit fit, List<Incident> incidents) {
        int period = fit.periods().length == 0 ? 0 : fit.periods()[0];
        if (fit.fitted() / FEWEST_CYCLES < period) {
            return;
        }
        int newest = fit.fitted() - Math.max(NEWEST, period);
        for (Incident incident : incidents) {
            if (incident.isReported()
                    && incident.state() != Incident.State.ACCEPTED
                    && incident.side() != 0
                    && incident.start() > 0
                    && incident.end() > newest
                    && incident.pages().get(0) < fit.fitted()
                    && !isShown(fit, incident)) {
                restore(fit, incident.start(), Math.min(fit.fitted(), incident.end()), incident);
            }
        }
    }

    /** Whether it is in the remainder, or began with a step. */
    private static boolean isShown(Fit fit, Incident incident) {
        double[] values = fit.values();
        return incident.isShownBySteps(fit.steps(), values)
                || IntStream.of(incident.pages().get(0), incident.worst())
                        .allMatch(t -> incident.isShownBy(values[t] - fit.baseline()[t], t, values));
    }

    /** The trend waits where it was, and the seasons take the rest. */
    private static void restore(Fit fit, int from, int to, Incident incident) {
        Arrays.fill(fit.trend(), from, to, fit.trend()[from - 1]);
        Arrays.fill(fit.steps(), from, Math.min(fit.steps().length, to + Incident.NEAR), 0);
        for (int t = from; t < to; t++) {
            fit.baseline()[t] = incident.expected().applyAsDouble(t);
        }
    }
}
