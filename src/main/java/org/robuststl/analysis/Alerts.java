package org.robuststl.analysis;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.robuststl.alert.Incident;
import org.robuststl.alert.Incidents;
import org.robuststl.detect.AlertOn;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/** The incidents of a series by one user's minimums, and what they make of its newest complete buckets. */
@Internal
public final class Alerts {
    /** For each bucket of {@code recent}, whose events are gathered and judged. */
    private static final long RECENT_WORK = 300;

    private final Series series;
    private final @Nullable Findings findings;
    private final @Nullable Incidents incidents;
    private final Budget budget;

    /** Those that meet the minimums, oldest first. */
    private final List<Incident> reported;

    /** The findings are null if the series could not be decomposed. */
    Alerts(Series series, @Nullable Findings findings, Minimums minimums, Budget budget) {
        this.series = series;
        this.findings = findings;
        this.budget = budget;
        incidents = findings == null ? null : findings.incidents(series, minimums, budget);
        reported = incidents == null
                ? List.of()
                : incidents.list().stream().filter(Incident::isReported).toList();
    }

    /** Up to so many, newest first. */
    public List<Incident> newest(int count) {
        return IntStream.rangeClosed(1, Math.min(count, reported.size()))
                .mapToObj(back -> reported.get(reported.size() - back))
                .toList();
    }

    /** What was expected in one of an incident's buckets, in the metric's units. */
    public double expected(Incident incident, int t) {
        return findings == null ? Double.NaN : findings.expected(incident, t);
    }

    /** The sum of its values less what was expected. */
    public double impact(Incident incident) {
        double sum = 0;
        for (int t = incident.start(); t < incident.end(); t++) {
            if (Double.isFinite(series.values()[t])) {
                sum = Quantiles.clamp(
                        sum + (series.values()[t] - expected(incident, t)), -Double.MAX_VALUE, Double.MAX_VALUE);
            }
        }
        return sum;
    }

    /** Sums up that many of the newest complete buckets. */
    public Analysis.Recent recent(int buckets, AlertOn alertOn) {
        Objects.requireNonNull(alertOn, "alertOn");
        if (buckets < 0) {
            throw new IllegalArgumentException("buckets must not be negative, but is " + buckets);
        }
        Outcome outcome = findings == null ? null : findings.outcome();
        int anomalies = 0;
        int levelShifts = 0;
        int missing = buckets;
        double maxScore = Double.NaN;
        for (int t = from(buckets); t < series.complete(); t++) {
            missing -= Double.isFinite(series.values()[t]) ? 1 : 0;
            if (outcome != null && Double.isFinite(series.values()[t])) {
                anomalies += Math.abs(outcome.anomaly(t));
                levelShifts += outcome.levelShift(t) != 0 ? 1 : 0;
                maxScore = Double.isNaN(maxScore) ? outcome.score(t) : Math.max(maxScore, outcome.score(t));
            }
        }
        boolean alert = (alertOn == AlertOn.ANY && anomalies + levelShifts > 0)
                || !paging(buckets).isEmpty();
        return new Analysis.Recent(alert, anomalies, levelShifts, missing, maxScore);
    }

    private int from(int buckets) {
        return Math.max(0, series.complete() - buckets);
    }

    /** The incidents that make so many of the newest buckets alert. */
    private List<Incident> paging(int buckets) {
        int from = from(buckets);
        return reported.stream()
                .filter(incident -> incident.pagesIn(from, series.complete()) || isHeldOut(incident, from))
                .toList();
    }

    /** An incident goes on alerting in the holdout, until the fit has learnt it. */
    private boolean isHeldOut(Incident incident, int from) {
        Outcome outcome = Objects.requireNonNull(findings).outcome();
        int fitted = outcome.fit().fitted();
        return IntStream.range(Math.max(Math.max(from, fitted), incident.start()), incident.end())
                .anyMatch(t -> incident.start() >= fitted || outcome.anomaly(t) * incident.side() > 0);
    }

    /** Whether a recovery was established in so many of the newest buckets. */
    public boolean recovered(int buckets) {
        return reported.stream()
                .anyMatch(incident ->
                        incident.state() == Incident.State.RECOVERED && incident.settled() >= from(buckets));
    }

    /** The highest of the incidents that are open or lie in so many of the newest buckets, and of their events; or 0. */
    public double severity(int buckets) {
        double ofEvents = events(buckets, AlertOn.ANY).stream()
                .mapToDouble(event -> event.verdict().severity())
                .max()
                .orElse(0);
        return reported.stream()
                .filter(incident -> incident.end() > from(buckets) || incident.state() == Incident.State.OPEN)
                .mapToDouble(Incident::severity)
                .reduce(ofEvents, Math::max);
    }

    /** What lies in so many of the newest buckets, most severe first. If they alert, only what caused it. */
    public List<Event> events(int buckets, AlertOn alertOn) {
        if (findings == null || incidents == null) {
            return List.of();
        }
        int from = from(buckets);
        budget.spend(RECENT_WORK * (series.complete() - from));
        return new Events(series.values(), findings, incidents, paging(buckets), budget)
                .in(from, series.complete(), alertOn);
    }
}
