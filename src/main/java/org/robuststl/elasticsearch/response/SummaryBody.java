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
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Event;
import org.robuststl.detect.AlertOn;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.timeline.KeyFormat;
import org.robuststl.elasticsearch.timeline.Observations;
import org.robuststl.support.Internal;

/** Lays out a summary as ordered maps and lists, with null for a number that is missing. */
@Internal
public final class SummaryBody {
    /** For a field of a map, with its boxed number or its text; and for a listed bucket, with its formatted key. */
    private static final long FIELD_BYTES = 120;

    private static final long ENTRY_WORK = 3_000;

    /** Of the summary itself, its periods and {@code recent}. */
    private static final int FIXED_FIELDS = 24;

    private final AnalysedSeries analysed;
    private final Analysis analysis;
    private final Observations observations;
    private final DocValueFormat format;
    private final SeriesBudget budget;

    public SummaryBody(AnalysedSeries analysed, DocValueFormat format, SeriesBudget budget) {
        this.analysed = analysed;
        this.format = format;
        this.budget = budget;
        analysis = analysed.analysis();
        observations = analysed.observations();
    }

    public Map<String, @Nullable Object> build(int recent, AlertOn alertOn, int size) {
        int complete = observations.series().complete();
        int[] anomalies = newest(size, slot -> analysis.anomaly(slot));
        int[] shifts = newest(size, analysis::levelShift);
        List<Event> events = analysis.events(recent, alertOn);
        long fields = FIXED_FIELDS + analysed.width() + 6L * (anomalies.length + events.size()) + 3L * shifts.length;
        budget.spend(ENTRY_WORK * (1L + anomalies.length + events.size() + shifts.length));
        budget.retain(FIELD_BYTES * fields * (DocValueFormat.RAW.equals(format) ? 1 : 2));

        Map<String, @Nullable Object> body = new LinkedHashMap<>();
        body.put("status", analysed.status());
        if (analysed.reason() != null) {
            body.put("reason", analysed.reason());
        }
        body.put("periods", analysis.periods().stream().map(this::period).toList());
        body.put("latest", complete == 0 ? null : latest(complete - 1));
        body.put("recent", recent(recent, alertOn, events));
        body.put("anomalies", Arrays.stream(anomalies).mapToObj(this::anomaly).toList());
        body.put(
                "level_shifts", Arrays.stream(shifts).mapToObj(this::levelShift).toList());
        return body;
    }

    /** That many of the newest buckets, partial and future ones included, oldest first. */
    public List<Map<String, @Nullable Object>> buckets(int count) {
        budget.spend(ENTRY_WORK * count);
        budget.retain(FIELD_BYTES * (analysed.width() + 3L) * count * (DocValueFormat.RAW.equals(format) ? 1 : 2));
        int end = observations.timeline().size();
        return IntStream.range(end - count, end).mapToObj(this::latest).toList();
    }

    /** Newest first, because a watch can name the first element of a list but not the last. */
    private int[] newest(int size, IntToDoubleFunction event) {
        return IntStream.iterate(observations.series().complete() - 1, slot -> slot >= 0, slot -> slot - 1)
                .filter(slot -> Math.abs(event.applyAsDouble(slot)) > 0)
                .limit(size)
                .toArray();
    }

    private Map<String, @Nullable Object> period(Analysis.Period period) {
        Interval interval = observations.timeline().interval();
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("buckets", period.slots());
        if (!interval.equals(Interval.TIMELESS)) {
            entry.put(
                    "duration",
                    analysis.isMonth(analysis.periods().indexOf(period)) ? "1M" : interval.describe(period.slots()));
        }
        put(entry, "strength", period.strength());
        return entry;
    }

    private Map<String, @Nullable Object> latest(int slot) {
        Map<String, @Nullable Object> entry = keyed(slot);
        // A count is 0 in a bucket that has not begun, but that is no observation.
        put(entry, "value", slot > observations.series().complete() ? Double.NaN : observations.value(slot));
        double[] row = new double[analysed.width()];
        analysed.write(slot, row, 0);
        for (int column = 0; column < row.length; column++) {
            if (column == AnalysedSeries.ANOMALY && !Double.isNaN(row[column])) {
                entry.put(AnalysedSeries.fieldName(column), (int) row[column]);
            } else {
                put(entry, AnalysedSeries.fieldName(column), row[column]);
            }
        }
        return entry;
    }

    private Map<String, @Nullable Object> recent(int slots, AlertOn alertOn, List<Event> events) {
        Analysis.Recent recent = analysis.recent(slots, alertOn);
        budget.explain(
                () -> "alert is " + recent.alert() + " with status " + analysed.status() + ": the newest " + slots
                        + " complete buckets hold " + recent.anomalies() + " anomalies and " + recent.levelShifts()
                        + " level shifts, and alert_on is " + alertOn.name().toLowerCase(Locale.ROOT));
        int complete = observations.series().complete();
        long present = IntStream.range(Math.max(0, complete - slots), complete)
                .filter(slot -> !observations.isMissing(slot))
                .count();
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("alert", recent.alert());
        entry.put("anomalies", recent.anomalies());
        entry.put("level_shifts", recent.levelShifts());
        // Counted here because a bucket that is withheld from the analysis is not missing.
        entry.put("missing", slots - (int) present);
        put(entry, "max_score", recent.maxScore());
        entry.put("events", events.stream().map(this::event).toList());
        return entry;
    }

    private Map<String, @Nullable Object> event(Event event) {
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("kind", event.kind().name().toLowerCase(Locale.ROOT));
        entry.putAll(keyed(event.start()));
        put(entry, "value", event.value());
        put(entry, "baseline", event.baseline());
        put(entry, "score", event.score());
        return entry;
    }

    private Map<String, @Nullable Object> anomaly(int slot) {
        Map<String, @Nullable Object> entry = keyed(slot);
        put(entry, "value", observations.value(slot));
        put(entry, "baseline", analysis.baseline(slot));
        put(entry, "score", analysis.score(slot));
        entry.put("anomaly", analysis.anomaly(slot));
        return entry;
    }

    private Map<String, @Nullable Object> levelShift(int slot) {
        Map<String, @Nullable Object> entry = keyed(slot);
        put(entry, "size", analysis.levelShift(slot));
        return entry;
    }

    private Map<String, @Nullable Object> keyed(int slot) {
        KeyFormat.Key key = observations.key(slot);
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("key", Double.isFinite(key.number().doubleValue()) ? key.number() : null);
        entry.put("key_as_string", key.text());
        return entry;
    }

    private void put(Map<String, @Nullable Object> entry, String field, double number) {
        entry.put(field, Double.isFinite(number) ? number : null);
        if (Double.isFinite(number) && !DocValueFormat.RAW.equals(format)) {
            entry.put(field + "_as_string", format.format(number).toString());
        }
    }
}
