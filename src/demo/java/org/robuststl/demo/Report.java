package org.robuststl.demo;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** What the demo prints: the buckets around each planted event, and a request to try. */
final class Report {
    private static final Duration BUCKET = Duration.ofMinutes(10);
    private static final String ROW = "%-18s%8s%8s%8s%11s%8s%9s%13s  %s%n";
    private static final String DECOMPOSITION = """
            { "size": 0, "aggs": { "over_time": {
                "date_histogram": { "field": "@timestamp", "fixed_interval": "10m", "format": "yyyy-MM-dd HH:mm" },
                "aggs": {
                  "cpu": { "avg": { "field": "cpu" } },
                  "stl": { "robust_stl": { "buckets_path": "cpu", "period": "1d" } } } } } }""";
    static final String SUMMARY = """
            { "size": 0, "aggs": {
                "over_time": {
                  "date_histogram": { "field": "@timestamp", "fixed_interval": "10m" },
                  "aggs": { "cpu": { "avg": { "field": "cpu" } } } },
                "health": { "robust_stl_summary": { "buckets_path": "over_time>cpu", "recent": "1h", "size": 3 } } } }""";

    private record Event(Duration age, String name) {}

    private static final List<Event> EVENTS = List.of(
            new Event(ServiceMetrics.DIP, "dip"),
            new Event(ServiceMetrics.LEVEL_SHIFT, "level shift"),
            new Event(ServiceMetrics.GAP, "gap"),
            new Event(ServiceMetrics.SPIKE, "spike"));

    private Report() {}

    static String table(Rest rest, Instant end) {
        JsonNode buckets = rest.search(ServiceMetrics.INDEX, DECOMPOSITION).at("/aggregations/over_time/buckets");
        Instant start = Instant.ofEpochMilli(buckets.at("/0/key").asLong());
        StringBuilder table = new StringBuilder(ROW.formatted(
                "time (UTC)", "cpu", "trend", "season", "remainder", "score", "anomaly", "level_shift", "planted"));
        for (Event event : EVENTS) {
            int at = (int) Duration.between(start, end.minus(event.age())).dividedBy(BUCKET);
            table.append(row(buckets.path(at - 1), "")).append(row(buckets.path(at), event.name()));
        }
        return table.toString();
    }

    static String curl(Rest rest) {
        return "curl '%s/%s/_search?pretty&filter_path=aggregations.health' -H 'Content-Type: application/json' -d '%n%s'"
                .formatted(rest.url(), ServiceMetrics.INDEX, SUMMARY);
    }

    private static String row(JsonNode bucket, String planted) {
        JsonNode stl = bucket.path("stl");
        return ROW.formatted(
                bucket.path("key_as_string").asText(),
                number(bucket.at("/cpu/value")),
                number(stl.path("trend")),
                number(stl.path("season")),
                number(stl.path("remainder")),
                number(stl.path("score")),
                stl.path("anomaly").asInt(),
                number(stl.path("level_shift")),
                planted);
    }

    private static String number(JsonNode value) {
        return value.isNumber() ? String.format(Locale.ROOT, "%.1f", value.asDouble()) : "-";
    }
}
