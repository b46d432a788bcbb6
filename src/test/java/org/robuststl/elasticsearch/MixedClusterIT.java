package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.NodeLauncher;
import org.robuststl.demo.Rest;
import org.robuststl.demo.RunningNode;

/**
 * A cluster half way through an upgrade of the plugin. The system property {@code released.zip} names the zip of 0.1.0,
 * built for the same Elasticsearch.
 */
@EnabledIfSystemProperty(named = "released.zip", matches = ".+")
class MixedClusterIT {
    private static final String MIXED = "first-on-old,second-on-new";
    private static final String BOUNDED = Nodes.HOURLY + ", 'extended_bounds': {'max': '2024-01-01T05:00:00Z'}";

    private static RunningNode older;
    private static RunningNode newer;

    @BeforeAll
    static void start() {
        older = new NodeLauncher()
                .plugin(Path.of(System.getProperty("released.zip")))
                .founding("old")
                .start();
        newer = new NodeLauncher().joining("new", older).start();
        Rest rest = newer.rest();
        for (String node : List.of("old", "new")) {
            rest.call(
                    "PUT",
                    "/_template/" + node,
                    Requests.json("{'index_patterns': ['*-on-" + node
                            + "'], 'settings': {'routing.allocation.require._name': '" + node + "'}}"));
            Nodes.load(rest, "first-on-" + node, 0, 2, 200);
            Nodes.load(rest, "second-on-" + node, 1, 2, 200);
        }
        Map<String, String> nodes = Map.of("first-on-old", "old", "second-on-new", "new");
        nodes.forEach((index, node) -> assertEquals(
                List.of(node, node),
                rest.call("GET", "/_cat/shards/" + index + "?format=json", "").findValuesAsText("node")));
        // The cluster is its own remote, reached through the node with the other plugin or the same.
        for (Map.Entry<String, RunningNode> door :
                Map.of("old", older, "new", newer).entrySet()) {
            rest.call(
                    "PUT",
                    "/_cluster/settings",
                    Requests.json("{'persistent': {'cluster.remote." + door.getKey()
                            + "': {'mode': 'proxy', 'proxy_address': '"
                            + door.getValue().transportAddress() + "'}}}"));
        }
    }

    @AfterAll
    static void stop() {
        try (RunningNode first = older;
                RunningNode second = newer) {
            Nodes.awaitIdle(first.rest());
            Nodes.awaitIdle(second.rest());
        }
    }

    private static String fleet(String series, String summary) {
        return Nodes.search(Nodes.byHost("'cpu': {'robust_stl_series': {'time_field': 't', " + series + "}}, "
                        + Requests.summary("'buckets_path': 'cpu'" + summary))
                + ", 'fleet': {'robust_stl_fleet': {'buckets_path': 'g>s'}}");
    }

    private static List<String> releasedSearches() {
        return List.of(
                Nodes.search(Nodes.byHost(Nodes.both(Nodes.HOURLY, "'period': '1d'"))),
                fleet("'field': 'v', 'metric': 'max', " + Nodes.HOURLY, ""),
                fleet("'metric': 'count', " + BOUNDED, ", 'recent': 3"),
                fleet("'field': 'v', " + BOUNDED, ", 'recent': 3"));
    }

    private static JsonNode found(RunningNode coordinator, String indices, String search) {
        return coordinator.rest().search(indices, search).get("aggregations");
    }

    /** The node that writes the JSON decides whether a bucket has this field. */
    private static JsonNode withoutExpected(JsonNode found) {
        found.findValues("stl").forEach(bucket -> ((ObjectNode) bucket).remove("expected"));
        return found;
    }

    @Test
    void theNodesHaveDifferentPlugins() {
        JsonNode plugins = newer.rest().call("GET", "/_cat/plugins?format=json", "");
        assertEquals(2, plugins.findValuesAsText("version").stream().distinct().count(), plugins.toString());
    }

    @Test
    void theCoordinatorAloneDecidesTheAnswer() {
        for (String search : releasedSearches()) {
            for (RunningNode coordinator : List.of(older, newer)) {
                JsonNode expected = found(coordinator, "*-on-old", search);
                assertEquals(3, expected.at("/g/buckets").size());
                for (String indices : List.of("*-on-new", MIXED, "first-on-new,second-on-old")) {
                    assertEquals(expected, found(coordinator, indices, search), indices + search);
                }
            }
        }
    }

    /** A single remote cluster does the final reduce and sends results; beside a local index it sends series. */
    @Test
    void requestsAndResultsPassThroughEitherRelease() {
        for (String search : releasedSearches()) {
            Map.of("old", older, "new", newer).forEach((door, remote) -> {
                for (RunningNode local : List.of(older, newer)) {
                    assertEquals(
                            withoutExpected(found(remote, MIXED, search)),
                            withoutExpected(found(local, door + ":*-on-new", search)),
                            door + search);
                    assertEquals(
                            found(local, MIXED, search),
                            found(local, "first-on-old," + door + ":second-on-new", search),
                            door + search);
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'field': 'v', 'metric': 'rate'",
                "'field': 'v', 'metric': 'percentile', 'percent': 99",
                "'metric': 'share', 'filter': {'range': {'v': {'gte': 100}}}",
                "'field': 'v', 'min_doc_count': 2"
            })
    void whatIsNewIsRefusedWhereItMeetsTheOldNode(String series) {
        String search = fleet(series + ", " + Nodes.HOURLY, "");
        assertEquals(3, found(newer, "*-on-new", search).at("/fleet/groups").asInt());
        for (String indices :
                List.of(MIXED, "*-on-old", "first-on-new,new:second-on-old", "first-on-new,old:second-on-new")) {
            Rest.Response answer = newer.rest().send("POST", "/" + indices + "/_search", search);
            assertEquals(400, answer.status(), indices + answer.body());
            assertTrue(answer.body().contains("upgrade it there"), answer.body());
        }
        Rest.Response answer = older.rest().send("POST", "/*-on-new/_search", search);
        assertEquals(400, answer.status(), answer.body());
        assertTrue(answer.body().contains("robust_stl_series aggregation [cpu]"), answer.body());
    }
}
