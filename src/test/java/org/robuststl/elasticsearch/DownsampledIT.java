package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** The old index has only the setting by which Elasticsearch knows a downsampled one; the module is not published. */
@ExtendWith(SharedNode.class)
class DownsampledIT {
    private static final String BOTH = "history-old,history-raw";

    @BeforeAll
    static void load(Rest node) {
        double[] values = Requests.daily(240, 1);
        List<Map<String, Number>> documents = IntStream.range(0, values.length)
                .mapToObj(
                        t -> Map.<String, Number>of("@timestamp", Requests.MONDAY + t * Requests.HOUR, "v", values[t]))
                .toList();
        node.call(
                "PUT",
                "/history-old",
                Requests.json("{'settings': {'index.downsample.interval': '1h', 'number_of_replicas': 0},"
                        + " 'mappings': {'properties': {'@timestamp': {'type': 'date'}}}}"));
        node.createIndex("history-raw", 1, Map.of("@timestamp", "date"));
        node.index("history-old", documents.subList(0, 168));
        node.index("history-raw", documents.subList(168, 240));
    }

    @AfterAll
    static void delete(Rest node) {
        node.call("DELETE", "/" + BOTH, "");
    }

    private static List<JsonNode> summaries(Rest node, String indices, String zone) {
        String keys = "'fixed_interval': '1h', 'time_zone': '" + zone + "'";
        JsonNode found = node.search(
                indices,
                Nodes.search("'h': {'date_histogram': {'field': '@timestamp', " + keys
                        + "}, 'aggs': {'v': {'avg': {'field': 'v'}}}},"
                        + "'cpu': {'robust_stl_series': {'field': 'v', " + keys + "}},"
                        + "'of_series': {'robust_stl_summary': {'buckets_path': 'cpu'}}, " + Requests.summary("")));
        return List.of(found.at("/aggregations/s"), found.at("/aggregations/of_series"));
    }

    @Test
    void twoGridsGetAStatusThatNamesTheCause(Rest node) {
        for (JsonNode summary : summaries(node, BOTH, "+05:30")) {
            assertEquals("misaligned_buckets", summary.get("status").asText());
            assertTrue(summary.get("reason").asText().contains("downsampled"), summary.toString());
        }
    }

    @Test
    void oneGridIsFitted(Rest node) {
        for (List<JsonNode> both : List.of(
                summaries(node, BOTH, "Europe/Berlin"),
                summaries(node, "history-old", "+05:30"),
                summaries(node, "history-old", "-03:30"))) {
            assertEquals(List.of("1d"), both.get(0).findValuesAsText("duration"));
            assertEquals(both.get(0), both.get(1));
        }
    }
}
