package org.robuststl.demo;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** What the demo prints: the incidents, the disks that are filling, and a request to try. */
final class Report {
    /** As on the dashboard's opening view. */
    private static final Duration SHOWN = Duration.ofDays(3);

    private static final String ROW = "%-12s%-11s%8s  %-13s%-18s%-18s%6s%10s%n";
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final String FLEET = """
            { "size": 0, "aggs": {
                "hosts": { "terms": { "field": "host" }, "aggs": {
                  "cpu": { "robust_stl_series": { "field": "cpu", "fixed_interval": "5m" } },
                  "disk": { "robust_stl_series": { "field": "disk", "metric": "max", "fixed_interval": "1h" } },
                  "health": { "robust_stl_summary": { "buckets_path": "cpu", "partial_buckets": "last" } },
                  "space": { "robust_stl_summary": {
                    "buckets_path": "disk", "partial_buckets": "last", "capacity": { "max": %d, "within": "14d" } } } } },
                "incidents": { "robust_stl_fleet": { "buckets_path": "hosts>health" } },
                "disks": { "robust_stl_fleet": { "buckets_path": "hosts>space", "order": "capacity" } } } }""".formatted(ServiceMetrics.DISK_LIMIT);
    static final String SUMMARY = """
            { "size": 0, "query": { "term": { "host": "checkout-1" } }, "aggs": {
                "over_time": {
                  "date_histogram": { "field": "@timestamp", "fixed_interval": "5m" },
                  "aggs": { "cpu": { "avg": { "field": "cpu" } } } },
                "health": { "robust_stl_summary": { "buckets_path": "over_time>cpu", "recent": "30m", "size": 1 } } } }""";

    private Report() {}

    static String table(Rest rest, Instant end) {
        JsonNode fleets = rest.search(ServiceMetrics.INDEX, FLEET).path("aggregations");
        StringBuilder table = new StringBuilder("Incidents of the last %d days:%n%n".formatted(SHOWN.toDays()))
                .append(ROW.formatted("host", "state", "severity", "kind", "since (UTC)", "until", "cpu", "expected"));
        for (JsonNode host : fleets.at("/incidents/top")) {
            if (host.at("/incident/key").asLong() >= end.minus(SHOWN).toEpochMilli()) {
                table.append(row(host.path("key").asText(), host.path("incident")));
            }
        }
        for (JsonNode host : fleets.at("/disks/top")) {
            if (host.at("/capacity/alert").asBoolean()) {
                table.append("%nThe disk of %s will be %d%% full at %s, or at the earliest %s.%n"
                        .formatted(
                                host.path("key").asText(),
                                ServiceMetrics.DISK_LIMIT,
                                time(host.at("/capacity/key")),
                                time(host.at("/capacity/earliest_key"))));
            }
        }
        return table.toString();
    }

    static String curl(Rest rest) {
        return "curl '%s/%s/_search?pretty&filter_path=aggregations.health' -H 'Content-Type: application/json' -d '%n%s'"
                .formatted(rest.url(), ServiceMetrics.INDEX, SUMMARY);
    }

    private static String row(String host, JsonNode incident) {
        return ROW.formatted(
                host,
                incident.path("state").asText(),
                Math.round(incident.path("severity").asDouble()),
                incident.path("kind").asText(),
                time(incident.path("key")),
                time(incident.path("end_key")),
                number(incident.path("value")),
                number(incident.path("baseline")));
    }

    private static String time(JsonNode key) {
        return key.isNumber() ? TIME.format(Instant.ofEpochMilli(key.asLong())) : "-";
    }

    private static String number(JsonNode value) {
        return value.isNumber() ? String.format(Locale.ROOT, "%.1f", value.asDouble()) : "-";
    }
}
