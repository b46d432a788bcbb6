package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** Three hosts report every hour. After a rollover, five pods report twice an hour beside them. */
@ExtendWith(SharedNode.class)
class PartialFleetIT {
    private static final String BOTH = "rolled-old,rolled-new";
    private static final String HEALTH = Requests.series(Nodes.HOURLY) + ", 'total': {'sum': {'field': 'v'}}, "
            + Requests.summary("'buckets_path': 'cpu'");

    @BeforeAll
    static void load(Rest node) {
        List<Map<String, Object>> old = new ArrayList<>();
        List<Map<String, Object>> young = new ArrayList<>();
        for (int hour = 0; hour < 12; hour++) {
            for (int i = 0; i < (hour < 10 ? 3 : 13); i++) {
                String host = i < 3 ? "web" + i : "pod" + i % 5;
                (hour < 10 ? old : young)
                        .add(Map.of("t", Requests.MONDAY + hour * Requests.HOUR, "v", 1, "host", host));
            }
        }
        Map.of("rolled-old", old, "rolled-new", young).forEach((index, documents) -> {
            node.createIndex(index, 1, Map.of("t", "date", "v", "double", "host", "keyword"));
            node.index(index, documents);
        });
    }

    @AfterAll
    static void delete(Rest node) {
        node.call("DELETE", "/" + BOTH, "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            rolled-*   | true  | 'size': 3, 'shard_size': 4
            rolled-*   | true  | 'size': 3, 'shard_size': 4, 'show_term_doc_count_error': true
            rolled-*   | true  | 'size': 3, 'shard_size': 4, 'order': {'total': 'desc'}
            rolled-*   | true  | 'size': 3, 'shard_size': 4, 'order': {'_key': 'asc'}, 'min_doc_count': 5
            rolled-*   | true  | 'size': 9, 'shard_min_doc_count': 3, 'min_doc_count': 3
            rolled-*   | false | 'size': 3, 'shard_size': 9
            rolled-*   | false | 'size': 3, 'shard_size': 9, 'order': {'total': 'desc'}
            rolled-*   | false | 'size': 8, 'shard_size': 8
            rolled-*   | false | 'size': 8, 'shard_size': 8, 'order': {'total': 'desc'}
            rolled-*   | false | 'size': 2, 'shard_size': 2, 'order': {'_key': 'desc'}
            rolled-*   | false | 'size': 6, 'shard_size': 6, 'order': {'_key': 'asc'}
            rolled-*   | false | 'size': 1, 'shard_size': 6, 'show_term_doc_count_error': true
            rolled-new | false | 'size': 3, 'shard_size': 4
            rolled-new | false | 'size': 3, 'shard_size': 4, 'order': {'total': 'desc'}
            """)
    void partialIsTrueWhereAHostLostDocuments(String indices, boolean partial, String terms, Rest node) {
        JsonNode found = node.search(
                        indices,
                        Nodes.search("'g': {'terms': {'field': 'host', " + terms + "}, 'aggs': {" + HEALTH + "}},"
                                + "'fleet': {'robust_stl_fleet': {'buckets_path': 'g>s'}}"))
                .get("aggregations");
        boolean lost = found.at("/g/buckets")
                .valueStream()
                .anyMatch(group -> group.get("doc_count").asInt() == 10);
        assertEquals(partial, lost, found::toString);
        assertEquals(partial, found.at("/fleet/partial").asBoolean(), found::toString);
    }

    @Test
    void aTermsThatThePathPicksFromCountsToo(Rest node) {
        JsonNode found = node.search(
                BOTH,
                Nodes.search("'outer': {'terms': {'field': 'host', 'size': 3, 'shard_size': 4}, 'aggs': {"
                        + Nodes.byHost(HEALTH) + "}},"
                        + "'fleet': {'robust_stl_fleet': {'buckets_path': 'outer[`web0`]>g>s'}}"));
        assertTrue(found.at("/aggregations/fleet/partial").asBoolean(), found::toString);
    }
}
