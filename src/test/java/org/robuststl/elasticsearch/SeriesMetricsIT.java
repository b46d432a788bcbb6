package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** What {@code robust_stl_series} needs a real node for: time-series indices, rewriting and the request cache. */
@ExtendWith(SharedNode.class)
class SeriesMetricsIT {
    private static final long MINUTE = 60_000;
    private static final int ROLLOVER = 602;
    private static final int RESTART = 807;
    private static final String COUNTERS = "counters-new,counters-old,counters-other";

    @BeforeAll
    static void load(Rest node) {
        for (String index : List.of("counters-old", "counters-new")) {
            node.createCounterIndex(
                    index,
                    2,
                    List.of("device"),
                    "v",
                    Instant.parse("2023-12-01T00:00:00Z"),
                    Instant.parse("2024-02-01T00:00:00Z"));
        }
        node.index("counters-old", readings(0, ROLLOVER));
        node.index("counters-new", readings(ROLLOVER, 900));
        node.createIndex("counters-plain", 2, Map.of("@timestamp", "date", "device", "keyword", "v", "long"));
        node.index("counters-plain", readings(0, 900));
        node.createIndex("counters-other", 1, Map.of("@timestamp", "date"));
        node.index("counters-other", List.of(Map.of("@timestamp", Requests.MONDAY)));
    }

    @AfterAll
    static void delete(Rest node) {
        Nodes.awaitIdle(node);
        node.call("DELETE", "/" + COUNTERS + ",counters-plain", "");
    }

    /** Three devices that count 1, 2 and 3 a second. */
    private static List<Map<String, Object>> readings(int from, int to) {
        List<Map<String, Object>> documents = new ArrayList<>();
        for (int minute = from; minute < to; minute++) {
            for (int device = 1; device <= 3; device++) {
                long total = 60L * device * (minute < RESTART ? minute + 1_000_000 : minute - RESTART);
                documents.add(
                        Map.of("@timestamp", Requests.MONDAY + minute * MINUTE, "device", "d" + device, "v", total));
            }
        }
        return documents;
    }

    private static String search(String query, String series) {
        return Requests.json(
                "{'size': 0, 'query': " + query + ", 'aggs': {'m': {'robust_stl_series': {'fixed_interval': '5m', "
                        + series + "}}, " + Requests.summary("'buckets_path': 'm', 'recent': 3") + "}}");
    }

    private static String upToBucketOf(int minute) {
        return "{'range': {'@timestamp': {'lt': " + (Requests.MONDAY + (minute / 5 + 1) * 5 * MINUTE) + "}}}";
    }

    @Test
    void aCounterGetsItsRateThroughARolloverAndARestart(Rest node) {
        for (int minute : List.of(ROLLOVER, RESTART, RESTART + 10)) {
            for (String metric : List.of("", ", 'metric': 'rate'")) {
                JsonNode summary = node.search(COUNTERS, search(upToBucketOf(minute), "'field': 'v'" + metric))
                        .at("/aggregations/s");
                assertEquals(6, summary.at("/latest/value").asDouble(), 1e-9, summary.toString());
                assertFalse(summary.at("/recent/alert").asBoolean(true), summary.toString());
            }
        }
    }

    @Test
    void aStatedMetricReadsTheCounterItself(Rest node) {
        JsonNode found = node.search(COUNTERS, search(upToBucketOf(RESTART + 5), "'field': 'v', 'metric': 'max'"));
        assertEquals(60 * 3 * 7, found.at("/aggregations/s/latest/value").asDouble());
    }

    @Test
    void aFieldThatIsACounterInSomeIndicesNeedsItsMetric(Rest node) {
        Rest.Response answer = node.send("POST", "/counters-*/_search", search("{'match_all': {}}", "'field': 'v'"));
        assertEquals(400, answer.status(), answer.body());
        assertTrue(answer.json().at("/error/reason").asText().contains("state [rate] or [avg]"), answer.body());
    }

    @Test
    void outsideATimeSeriesIndexAGroupMustBeOneCounter(Rest node) {
        String rate = "'field': 'v', 'metric': 'rate'";
        JsonNode one = node.search("counters-plain", search("{'term': {'device': 'd2'}}", rate));
        assertEquals(2, one.at("/aggregations/s/latest/value").asDouble(), 1e-9);
        JsonNode mixed =
                node.search("counters-plain", search("{'match_all': {}}", rate)).at("/aggregations/s");
        assertEquals("not_a_counter", mixed.get("status").asText(), mixed.toString());
        assertTrue(mixed.get("reason").asText().contains("group by"), mixed.toString());
    }

    @Test
    void theFilterOfAShareIsRewrittenAndIsPartOfTheCacheKey(Rest node) {
        node.call("PUT", "/counters-list/_doc/1?refresh", "{\"devices\": [\"d1\", \"d3\"]}");
        try {
            Map.of(
                            "{'terms': {'device': {'index': 'counters-list', 'id': '1', 'path': 'devices'}}}", 2,
                            "{'term': {'device': 'd1'}}", 1,
                            "{'term': {'device': 'none'}}", 0,
                            "{'range': {'@timestamp': {'lt': 'now'}}}", 3)
                    .forEach((filter, devices) -> assertEquals(
                            devices / 3.0,
                            node.search(COUNTERS, search("{'match_all': {}}", "'metric': 'share', 'filter': " + filter))
                                    .at("/aggregations/s/latest/value")
                                    .asDouble(-1),
                            filter));
        } finally {
            node.call("DELETE", "/counters-list", "");
        }
    }

    @Test
    void boundsThatMoveAreServedFromTheCacheAndStillMove(Rest node) {
        long now = System.currentTimeMillis();
        node.createIndex("cached", 2, Map.of("@timestamp", "date"));
        try {
            node.index(
                    "cached",
                    IntStream.range(2, 50)
                            .mapToObj(hours -> Map.of("@timestamp", now - hours * Requests.HOUR))
                            .toList());
            long previous = 0;
            for (String max : List.of("'now-1h'", "'now'", Long.toString(now + 5 * Requests.HOUR))) {
                String request = search(
                        "{'range': {'@timestamp': {'gte': 'now-14d', 'lte': 'now'}}}",
                        "'metric': 'count', 'extended_bounds': {'max': " + max + "}");
                long last = node.search("cached", request)
                        .at("/aggregations/m/last_key")
                        .asLong();
                assertTrue(last >= Math.max(previous + Requests.HOUR, now - 65 * MINUTE), max);
                previous = last;
            }
            JsonNode cache =
                    node.call("GET", "/cached/_stats/request_cache", "").at("/_all/total/request_cache");
            assertEquals("2 4", cache.get("miss_count") + " " + cache.get("hit_count"));
        } finally {
            node.call("DELETE", "/cached", "");
        }
    }

    @Test
    void boundsThatCannotBeReadAreRefused(Rest node) {
        Rest.Response answer = node.send(
                "POST",
                "/counters-plain/_search",
                search("{'match_all': {}}", "'field': 'v', 'extended_bounds': {'max': 'soon'}"));
        assertEquals(400, answer.status(), answer.body());
        assertTrue(answer.json().at("/error/reason").asText().startsWith("[extended_bounds]"), answer.body());
    }
}
