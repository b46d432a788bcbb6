package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** The summary's {@code buckets}, on a node because they count towards its {@code search.max_buckets}. */
@ExtendWith(SharedNode.class)
class ListedBucketsIT {
    private static final String INDEX = "listed";

    @BeforeAll
    static void load(Rest node) {
        Nodes.load(node, INDEX, 0, 3, 96);
    }

    @AfterAll
    static void delete(Rest node) {
        node.call("DELETE", "/" + INDEX, "");
    }

    private static String listing(String keys, int buckets) {
        return Requests.series(keys) + ", " + Requests.summary("'buckets_path': 'cpu', 'buckets': " + buckets);
    }

    @Test
    void theyAreTheNewestBucketsOfTheSameHistogram(Rest node) {
        String keys = Nodes.HOURLY + ", 'extended_bounds': {'max': " + (Requests.MONDAY + Requests.HOUR) + "}";
        JsonNode found = node.search(INDEX, Nodes.search(Requests.buckets(keys, "") + ", " + listing(keys, 5)))
                .get("aggregations");
        assertEquals(5, found.at("/s/buckets").size());
        for (int i = 0; i < 5; i++) {
            JsonNode listed = found.at("/s/buckets/" + i);
            JsonNode bucket = found.at("/h/buckets/" + (93 + i));
            assertEquals(bucket.get("key"), listed.get("key"));
            assertEquals(i >= 3, listed.get("value").isNull());
            assertEquals(
                    bucket.at("/stl/baseline").asDouble(),
                    listed.get("baseline").asDouble(),
                    0.1);
        }
        assertEquals(found.at("/s/latest"), found.at("/s/buckets/4"));
        assertFalse(node.search(INDEX, Nodes.search(listing(keys, 0)))
                .at("/aggregations/s")
                .has("buckets"));
    }

    @Test
    void aCountHasNoValueInTheFuture(Rest node) {
        String keys = "'metric': 'count', 'calendar_interval': 'year', 'extended_bounds': {'max': 'now+1y'}";
        JsonNode buckets = node.search(INDEX, Nodes.search(listing(keys, 2))).at("/aggregations/s/buckets");
        assertEquals(List.of("0.0", "null"), buckets.findValuesAsText("value"));
    }

    @Test
    void tooManyAreRefused(Rest node) {
        String keys = "'fixed_interval': '10s'";
        Rest.Response response =
                node.send("POST", "/" + INDEX + "/_search", Nodes.search(Nodes.byHost(listing(keys, 30_000))));
        assertEquals(400, response.status());
        assertTrue(response.body().contains("search.max_buckets"), response.body());
        Nodes.awaitIdle(node);
    }
}
