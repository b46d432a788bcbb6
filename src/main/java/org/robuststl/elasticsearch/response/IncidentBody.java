package org.robuststl.elasticsearch.response;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.robuststl.alert.Feature;
import org.robuststl.alert.Incident;
import org.robuststl.analysis.Alerts;
import org.robuststl.analysis.Event;
import org.robuststl.elasticsearch.limits.SeriesBudget;

/** Lays out the incidents and the events of a summary. */
record IncidentBody(Alerts alerts, Entries entries, boolean explain, SeriesBudget budget) {
    private static final int INCIDENT_FIELDS = 11;
    private static final int EVENT_FIELDS = 8;
    private static final int EXPLAINING_FIELDS = Feature.values().length + 4;

    /** Adds {@code incident}, and up to {@code size} of {@code incidents}. */
    void addTo(Map<String, @Nullable Object> body, int size) {
        List<Map<String, @Nullable Object>> newest =
                alerts.newest(Math.max(1, size)).stream().map(this::incident).toList();
        body.put("incident", newest.isEmpty() ? null : newest.get(0));
        body.put("incidents", size == 0 ? List.of() : newest);
    }

    private Map<String, @Nullable Object> incident(Incident incident) {
        Map<String, @Nullable Object> entry = charged(INCIDENT_FIELDS);
        entry.put("state", word(incident.state()));
        entry.put("kind", word(incident.kind()));
        entries.putKey(entry, "key", incident.start());
        entries.putKey(entry, "end_key", incident.state() == Incident.State.OPEN ? -1 : incident.end());
        entry.put("severity", (int) incident.severity());
        entries.put(entry, "value", entries.observations().value(incident.worst()));
        entries.put(entry, "baseline", alerts.expected(incident, incident.worst()));
        entries.put(entry, "impact", alerts.impact(incident));
        return entry;
    }

    Map<String, @Nullable Object> event(Event event) {
        Map<String, @Nullable Object> entry = charged(EVENT_FIELDS + (explain ? EXPLAINING_FIELDS : 0));
        entry.put("kind", word(event.kind()));
        entries.putKey(entry, "key", event.start());
        entries.put(entry, "value", event.value());
        entries.put(entry, "baseline", event.baseline());
        entries.put(entry, "score", event.score());
        entry.put("severity", (int) event.verdict().severity());
        if (explain) {
            Map<String, @Nullable Object> explanation = new LinkedHashMap<>();
            explanation.put(
                    "held_back", event.pages() ? null : word(event.verdict().held()));
            Map<String, @Nullable Object> factors = new LinkedHashMap<>();
            event.verdict().factors().forEach((name, factor) -> factors.put(name, Math.round(100 * factor) / 100.0));
            explanation.put("factors", factors);
            entry.put("explanation", explanation);
        }
        return entry;
    }

    private Map<String, @Nullable Object> charged(int fields) {
        budget.spend(Entries.WORK);
        budget.retain(entries.bytes(fields));
        return new LinkedHashMap<>();
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
