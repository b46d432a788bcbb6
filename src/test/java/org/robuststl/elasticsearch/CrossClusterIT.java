package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.robuststl.demo.NodeLauncher;
import org.robuststl.demo.Rest;
import org.robuststl.demo.RunningNode;
import org.robuststl.demo.SharedNode;

@ExtendWith(SharedNode.class)
class CrossClusterIT {
    /** The 2,000 hours include a clock change, so a node that did not know the zone would answer differently. */
    private static final String BERLIN = "'fixed_interval': '1h', 'time_zone': 'Europe/Berlin', 'min_doc_count': 1";

    private static final String SEARCH =
            Nodes.search(Nodes.byHost(Nodes.both(BERLIN, "'period': '1d', 'format': '0.0'")));

    private static final String FLEET =
            Nodes.search(Nodes.byHost(Requests.series("'fixed_interval': '1h', 'time_zone': 'Europe/Berlin'") + ", "
                            + Requests.summary(
                                    "'buckets_path': 'cpu', 'bounds': {'max': 200}, 'exclude': [{'to': '2023-10-20'}]"))
                    + ", 'fleet': {'robust_stl_fleet': {'buckets_path': 'g>s'}}");

    private static RunningNode remote;

    @BeforeAll
    static void start(Rest local) {
        remote = new NodeLauncher().heap("256m").setting("cluster.name", "far").start();
        Nodes.load(local, "clusters-all", 0, 2, 2_000);
        Nodes.load(local, "clusters-half", 0, 1, 2_000);
        Nodes.load(remote.rest(), "clusters-all", 0, 2, 2_000);
        Nodes.load(remote.rest(), "clusters-half", 1, 1, 2_000);
        Nodes.set(local, "cluster.remote.far.seeds", "['" + remote.transportAddress() + "']");
    }

    @AfterAll
    static void stop(Rest local) {
        try (RunningNode stopping = remote) {
            Nodes.set(local, "cluster.remote.far.seeds", "null");
            Nodes.awaitIdle(local);
            Nodes.awaitIdle(stopping.rest());
            local.call("DELETE", "/clusters-all,clusters-half", "");
        }
    }

    /** With one remote and round trips minimised, the remote reduces and the results travel; otherwise we do. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            far:clusters-all                | true
            far:clusters-all                | false
            clusters-half,far:clusters-half | true
            clusters-half,far:clusters-half | false
            """)
    void whereTheDataLivesDoesNotMatter(String indices, boolean minimize, Rest local) {
        for (String search : List.of(SEARCH, FLEET)) {
            JsonNode expected = local.search("clusters-all", search).get("aggregations");
            assertEquals(List.of("true", "true"), expected.get("g").findValuesAsText("alert"));
            JsonNode found = local.call("POST", "/" + indices + "/_search?ccs_minimize_roundtrips=" + minimize, search);
            assertEquals(expected.toString(), found.path("aggregations").toString());
        }
    }
}
