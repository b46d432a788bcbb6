package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** Real use stays within the default limits, and gives the same answer however busy the node is. */
@ExtendWith(SharedNode.class)
class LoadIT {
    @BeforeAll
    static void load(Rest rest) {
        Nodes.load(rest, "load-long", 0, 1, 65_536);
        Nodes.load(rest, "load-fleet", 0, 100, 600);
    }

    @AfterAll
    static void delete(Rest rest) {
        Nodes.awaitIdle(rest);
        rest.call("DELETE", "/load-long,load-fleet", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"'period': 'auto'", "'period': '1d', 'method': 'paper'"})
    void theLargestDefaultHistogram(String parameters, Rest rest) {
        JsonNode found = rest.call(
                "POST",
                "/load-long/_search?filter_path=**.stl.anomaly,aggregations.s",
                Nodes.search(Nodes.both(Nodes.HOURLY, parameters)));
        assertEquals(65_536, found.at("/aggregations/h/buckets").size());
        assertEquals(1, found.at("/aggregations/h/buckets/65535/stl/anomaly").asInt());
        assertEquals("1d", found.at("/aggregations/s/periods/0/duration").asText());
    }

    @ParameterizedTest
    @ValueSource(strings = {"'period': 'auto'", "'period': '1d', 'method': 'paper'"})
    void aFleetOfAHundredHosts(String parameters, Rest rest) {
        JsonNode found = rest.call(
                "POST",
                "/load-fleet/_search?filter_path=**.s.recent.alert",
                Nodes.search(Nodes.byHost(Nodes.both(Nodes.HOURLY, parameters))));
        assertEquals(Collections.nCopies(100, "true"), found.findValuesAsText("alert"));
    }

    @Test
    void sixteenClientsGetWhatOneGets(Rest rest) throws Exception {
        List<Callable<JsonNode>> searches = new ArrayList<>();
        for (int client = 0; client < 16; client++) {
            String parameters = client % 2 == 0 ? "'format': '0.00'" : "'period': '1d', 'method': 'paper'";
            String search = Nodes.search("'f': {'filter': {'term': {'host': 'h" + client + "'}}, 'aggs': {"
                    + Nodes.both(Nodes.HOURLY, parameters) + "}}");
            searches.add(() -> rest.search("load-fleet", search).get("aggregations"));
        }
        List<JsonNode> alone = new ArrayList<>();
        for (Callable<JsonNode> search : searches) {
            alone.add(search.call());
        }
        assertEquals(16, new HashSet<>(alone).size());
        ExecutorService clients = Executors.newFixedThreadPool(searches.size());
        try {
            for (int round = 0; round < 3; round++) {
                List<Future<JsonNode>> together = clients.invokeAll(searches);
                for (int client = 0; client < alone.size(); client++) {
                    assertEquals(alone.get(client), together.get(client).get());
                }
            }
        } finally {
            clients.shutdownNow();
        }
    }

    @Test
    void typedKeysNameBothAggregations(Rest rest) {
        JsonNode found =
                rest.call("POST", "/load-fleet/_search?typed_keys", Nodes.search(Nodes.both(Nodes.HOURLY, "")));
        assertEquals("ok", found.at("/aggregations/robust_stl_summary#s/status").asText());
        assertEquals(
                1,
                found.at("/aggregations/date_histogram#h/buckets/599/robust_stl#stl/anomaly")
                        .asInt());
    }
}
