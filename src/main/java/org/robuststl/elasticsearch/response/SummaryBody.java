package org.robuststl.elasticsearch.response;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.elasticsearch.search.DocValueFormat;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Alerts;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Event;
import org.robuststl.analysis.Minimums;
import org.robuststl.detect.AlertOn;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.SummaryParameters;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.timeline.Observations;
import org.robuststl.support.Internal;

/** Lays out a summary as ordered maps and lists, with null for a number that is missing. */
@Internal
public final class SummaryBody {
    /** Of the summary itself, its periods and {@code recent}. */
    private static final int FIXED_FIELDS = 28;

    private final AnalysedSeries analysed;
    private final boolean meansYear;
    private final Analysis analysis;
    private final Observations observations;
    private final SeriesBudget budget;
    private final Entries entries;

    /** With {@code meansYear}, a period of 365 days or 52 weeks is the calendar's year. */
    public SummaryBody(AnalysedSeries analysed, boolean meansYear, DocValueFormat format, SeriesBudget budget) {
        this.analysed = analysed;
        this.meansYear = meansYear;
        this.budget = budget;
        analysis = analysed.analysis();
        observations = analysed.observations();
        entries = new Entries(observations, format);
    }

    public Map<String, @Nullable Object> build(int recent, Minimums minimums, SummaryParameters parameters) {
        int size = parameters.size();
        AlertOn alertOn = parameters.alertOn();
        Alerts alerts = analysis.alerts(minimums, budget);
        IncidentBody incidents =
                new IncidentBody(alerts, entries, parameters.incidents().explain(), budget);
        int complete = observations.series().complete();
        int[] anomalies = newest(size, index -> analysis.anomaly(index));
        int[] shifts = newest(size, analysis::levelShift);
        List<Event> events = alerts.events(recent, alertOn);
        long fields = FIXED_FIELDS + analysed.width() + 6L * anomalies.length + 3L * shifts.length;
        budget.spend(Entries.WORK * (1L + anomalies.length + shifts.length));
        budget.retain(entries.bytes(fields));

        Map<String, @Nullable Object> body = new LinkedHashMap<>();
        body.put("status", analysed.status());
        if (analysed.reason() != null) {
            body.put("reason", analysed.reason());
        }
        body.put("periods", analysis.periods().stream().map(this::period).toList());
        body.put("latest", complete == 0 ? null : latest(complete - 1));
        Map<String, @Nullable Object> newest = recent(recent, alertOn, alerts);
        newest.put("severity", (int) alerts.severity(recent));
        newest.put("recovered", alerts.recovered(recent));
        newest.put("events", events.stream().map(incidents::event).toList());
        body.put("recent", newest);
        incidents.addTo(body, size);
        body.put("anomalies", Arrays.stream(anomalies).mapToObj(this::anomaly).toList());
        body.put(
                "level_shifts", Arrays.stream(shifts).mapToObj(this::levelShift).toList());
        return body;
    }

    /** That many of the newest buckets, partial and future ones included, oldest first. */
    public List<Map<String, @Nullable Object>> buckets(int count) {
        budget.spend(Entries.WORK * count);
        budget.retain(entries.bytes((analysed.width() + 3L) * count));
        int end = observations.timeline().size();
        return IntStream.range(end - count, end).mapToObj(this::latest).toList();
    }

    /** Newest first, because a watch can name the first element of a list but not the last. */
    private int[] newest(int size, IntToDoubleFunction event) {
        return IntStream.iterate(observations.series().complete() - 1, index -> index >= 0, index -> index - 1)
                .filter(index -> Math.abs(event.applyAsDouble(index)) > 0)
                .limit(size)
                .toArray();
    }

    private Map<String, @Nullable Object> period(Analysis.Period period) {
        Interval interval = observations.timeline().interval();
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("buckets", period.slots());
        if (!interval.equals(Interval.TIMELESS)) {
            boolean month = analysis.isMonth(analysis.periods().indexOf(period));
            boolean year = meansYear && period.slots() == Math.round(interval.year());
            entry.put("duration", month ? "1M" : year ? "1y" : interval.describe(period.slots()));
        }
        entries.put(entry, "strength", period.strength());
        return entry;
    }

    private Map<String, @Nullable Object> latest(int index) {
        Map<String, @Nullable Object> entry = entries.keyed(index);
        // A count is 0 in a bucket that has not begun, but that is no observation.
        entries.put(entry, "value", index > observations.series().complete() ? Double.NaN : observations.value(index));
        double[] row = new double[analysed.width()];
        analysed.write(index, row, 0);
        for (int column = 0; column < row.length; column++) {
            if (column == AnalysedSeries.ANOMALY && !Double.isNaN(row[column])) {
                entry.put(AnalysedSeries.fieldName(column), (int) row[column]);
            } else {
                entries.put(entry, AnalysedSeries.fieldName(column), row[column]);
            }
        }
        return entry;
    }

    private Map<String, @Nullable Object> recent(int buckets, AlertOn alertOn, Alerts alerts) {
        Analysis.Recent recent = alerts.recent(buckets, alertOn);
        budget.explain(
                () -> "alert is " + recent.alert() + " with status " + analysed.status() + ": the newest " + buckets
                        + " complete buckets hold " + recent.anomalies() + " anomalies and " + recent.levelShifts()
                        + " level shifts, and alert_on is " + alertOn.name().toLowerCase(Locale.ROOT));
        int complete = observations.series().complete();
        long present = IntStream.range(Math.max(0, complete - buckets), complete)
                .filter(index -> !observations.isMissing(index))
                .count();
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("alert", recent.alert());
        entry.put("anomalies", recent.anomalies());
        entry.put("level_shifts", recent.levelShifts());
        // Counted here because a bucket that is withheld from the analysis is not missing.
        entry.put("missing", buckets - (int) present);
        entries.put(entry, "max_score", recent.maxScore());
        return entry;
    }

    private Map<String, @Nullable Object> anomaly(int index) {
        Map<String, @Nullable Object> entry = entries.keyed(index);
        entries.put(entry, "value", observations.value(index));
        entries.put(entry, "baseline", analysis.baseline(index));
        entries.put(entry, "score", analysis.score(index));
        entry.put("anomaly", analysis.anomaly(index));
        return entry;
    }

    private Map<String, @Nullable Object> levelShift(int index) {
        Map<String, @Nullable Object> entry = entries.keyed(index);
        entries.put(entry, "size", analysis.levelShift(index));
        return entry;
    }
}
