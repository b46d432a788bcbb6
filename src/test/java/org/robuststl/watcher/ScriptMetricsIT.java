package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.robuststl.watcher.Metrics.FIELD;
import static org.robuststl.watcher.Metrics.NORMAL;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** What the scripts can judge besides an average: requests, counters, new categories, pods that go, and disks. */
@ExtendWith(SharedNode.class)
class ScriptMetricsIT {
    private static final String INDEX = "script-metrics";
    private static final int DAY = 288;

    private final Rest rest;
    private final Metrics metrics = new Metrics(5);

    ScriptMetricsIT(Rest rest) {
        this.rest = rest;
    }

    @AfterEach
    void deleteIndex() {
        rest.call("DELETE", "/" + INDEX, "");
    }

    /** Ten requests a bucket, of which the two slowest have just become far slower. */
    @Test
    void aPercentileAndAShare() {
        for (int age = 2 * DAY; age > -3; age--) {
            for (int request = 0; request < 10; request++) {
                metrics.document("a", metrics.start(age), age <= 3 && request >= 8 ? 2000 : 100 + request);
            }
        }
        metrics.into(rest, INDEX);
        String slow = "{\"filter\":{\"range\":{\"" + FIELD + "\":{\"gte\":1000}}}}";

        JsonNode percentile = result("-a", "percentile", "-S", "{\"percent\":95}");
        assertEquals("p95(latency.ms)", percentile.get("metric").textValue());
        assertEquals(2000, percentile.get("value").doubleValue(), 40);
        assertEquals(0.2, result("-a", "share", "-S", slow).get("value").doubleValue(), 1e-9);

        check("-a", "percentile", "-S", "{\"percent\":95}").prints(2, "ALERT: .*saw (19|20)\\d\\d.*");
        check("-a", "percentile", "-S", "{\"percent\":50}").prints(0, "OK: .*");
        check("-a", "share", "-S", slow).prints(2, "ALERT: .*saw 0.2, expected 0.*");
        check("-a", "share", "-S", slow, "-S", "{\"min_doc_count\":11}").prints(1, "NO DATA: .*");
    }

    /** Two a second, with a restart a quarter of an hour ago. */
    @Test
    void aCounterIsJudgedAndNamedByItsRate() {
        rest.createCounterIndex(
                INDEX,
                1,
                List.of("host.name"),
                FIELD,
                Instant.ofEpochMilli(metrics.start(DAY)),
                Instant.ofEpochMilli(metrics.start(-DAY)));
        List<Map<String, Object>> readings = new ArrayList<>();
        for (int age = DAY; age > -3; age--) {
            int total = 600 * (age > 3 ? DAY + 1 - age : 4 - age);
            readings.add(Map.of("@timestamp", metrics.start(age), "host.name", "a", FIELD, total));
        }
        rest.index(INDEX, readings);
        for (JsonNode result : List.of(result(), result("-a", "rate"))) {
            assertEquals("rate(latency.ms)", result.get("metric").textValue());
            assertEquals(2, result.get("value").doubleValue(), 1e-6);
            assertFalse(result.get("alert").booleanValue());
        }
        check().prints(0, "OK: .*");
        check("-a", "rate").prints(0, "OK: .*");
    }

    /** The same documents are a new kind of error by one field, and a new pod by the other. */
    @Test
    void aNewCategoryAlertsAndANewPodDoesNot() {
        logs(3 * DAY);
        assertEquals(List.of("new"), alerting("error.type"));
        assertEquals(List.of(), alerting("kubernetes.pod.name"));
        assertEquals(List.of(), alerting("error.type", "-N", "gap"));
        assertEquals(List.of("new"), alerting("kubernetes.pod.name", "-N", "zero"));
    }

    @Test
    void categoriesAreNotNewBecauseTheIndexIs() {
        logs(3);
        assertEquals(List.of(), alerting("error.type"));
    }

    private void logs(int oldest) {
        List<Map<String, Object>> lines = new ArrayList<>();
        for (int age = oldest; age > 0; age--) {
            for (int line = 0; line < (age <= 3 ? 55 : 5); line++) {
                String name = line < 5 ? "old" : "new";
                lines.add(Map.of(
                        "@timestamp", metrics.start(age), "error.type", name, "kubernetes.pod.name", name, FIELD, 1));
            }
        }
        rest.createIndex(
                INDEX, 1, Map.of("@timestamp", "date", "error.type", "keyword", "kubernetes.pod.name", "keyword"));
        rest.index(INDEX, lines);
    }

    private List<String> alerting(String group, String... options) {
        String[] all = Stream.concat(Stream.of("-a", "count", "-g", group), Stream.of(options))
                .toArray(String[]::new);
        return scan(all).reports(0, "OK: 2 groups.*").documents().stream()
                .filter(document -> document.at("/robust_stl/alert").booleanValue())
                .map(document -> document.get(group).textValue())
                .toList();
    }

    @Test
    void retiredGroupsAreLeftOutAndOneThatHasJustStoppedIsSilent() {
        metrics.host("a-retired", 2, age -> age < 40 ? Double.NaN : 0)
                .host("b-retired", 2, age -> age < 40 ? Double.NaN : 0)
                .host("c-stopped", 2, age -> age < 8 ? Double.NaN : 0)
                .host("d-retired", 2, age -> age < 40 ? Double.NaN : 0)
                .host("e-live", 2, NORMAL)
                .into(rest, INDEX);
        scan().reports(0, "OK: 5 groups: 0 alerting, 4 silent.*");
        for (String size : List.of("2", "200")) {
            Script live = scan("-R", "2h", "-n", size).reports(0, "OK: 2 groups: 0 alerting, 1 silent.*");
            assertEquals(
                    List.of("c-stopped", "e-live"),
                    live.documents().stream()
                            .map(document -> document.get("host.name").textValue())
                            .toList());
        }
    }

    /** The query of a page takes every pair of its values, so it finds the retired pairs too. */
    @Test
    void aRetiredPairOfLiveValuesIsLeftOut() {
        metrics.document("a", metrics.start(1), 1)
                .document("a", metrics.start(50), 2)
                .document("b", metrics.start(50), 1)
                .document("b", metrics.start(1), 2)
                .into(rest, INDEX);
        List<String> pairs = scan("-R", "2h", "-g", "host.name", "-g", FIELD).documents().stream()
                .map(document -> document.get("host.name").textValue() + document.get(FIELD))
                .toList();
        assertEquals(List.of("a1", "b2"), pairs);
    }

    @Test
    void capacityPassesThroughAndIsReported() {
        new Metrics(60).disk("filling", 82, 2).into(rest, INDEX);
        String week = "{\"capacity\":{\"max\":90,\"within\":\"7d\"}}";
        check("-i", "1h", "-r", "3h", "-P", week)
                .prints(2, "ALERT: .*: limit expected at 2\\S+, at the earliest 2\\S+");
        check("-i", "1h", "-r", "3h", "-P", week.replace("7d", "1d")).prints(0, "OK: .*");

        Script scan = scan("-i", "1h", "-r", "3h", "-P", week).reports(0, "OK: 1 groups: .*; 1 near capacity");
        String due = scan.documents().get(0).at("/robust_stl/capacity/time").textValue();
        assertEquals(4, (Instant.parse(due).toEpochMilli() - metrics.start(0)) / 86_400_000.0, 1);
    }

    private JsonNode result(String... options) {
        return scan(options).reports(0, "OK: 1 groups.*").documents().get(0).get("robust_stl");
    }

    private Script scan(String... options) {
        List<String> all = Stream.concat(Stream.of("-e", metrics.key(0) + "||+3m"), Stream.of(options))
                .toList();
        return Script.shipped("scan.sh", all, rest.url().toString(), INDEX, FIELD);
    }

    private Script check(String... options) {
        return Script.shipped("check.sh", List.of(options), rest.url().toString(), INDEX, FIELD);
    }
}
