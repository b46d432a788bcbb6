package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.NodeLauncher;
import org.robuststl.demo.Rest;
import org.robuststl.demo.RunningNode;

/** A node with a heap of 256 MB and security on, searched by a user who may only read. */
class SmallNodeIT {
    private static final String PASSWORD = "reader-password";

    /** Many minutes of work, nearly all of it in the trend solver. */
    private static final String ENDLESS = Nodes.search(
            "'h': {'date_histogram': {'field': 't', " + Nodes.HOURLY + "}, 'aggs': {'v': {'avg': {'field': 'v'}}}}, "
                    + IntStream.range(0, 100)
                            .mapToObj(i -> "'s" + i
                                    + "': {'robust_stl_summary': {'buckets_path': 'h>v', 'method': 'paper', 'max_iterations': 1000,"
                                    + " 'tolerance': 0, 'period': " + (100 + i) + "}}")
                            .collect(Collectors.joining(", ")));

    private static RunningNode node;
    private static Rest admin;
    private static Rest reader;

    @BeforeAll
    static void start() {
        node = new NodeLauncher()
                .heap("256m")
                .role("read_metrics", Requests.json("{'indices': [{'names': ['metrics'], 'privileges': ['read']}]}"))
                .user("reader", PASSWORD, "read_metrics")
                .start();
        admin = node.rest();
        reader = admin.as("reader", PASSWORD);
        Nodes.load(admin, "metrics", 0, 1, 9_000);
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @AfterEach
    void nodeLivesAndOwesNothing() {
        for (String setting :
                List.of("robust_stl.max_work", "robust_stl.max_buckets", "robust_stl.max_fleet_buckets")) {
            Nodes.set(admin, setting, "null");
        }
        Nodes.awaitIdle(admin);
        JsonNode found = onceLetIn("/metrics/_search", Nodes.both(Nodes.HOURLY, "'period': '1d'"))
                .json();
        assertTrue(found.at("/aggregations/s/recent/alert").asBoolean());
    }

    private static void assertRefused(Rest.Response response, int status, String cause) {
        assertEquals(status, response.status(), response.body());
        assertTrue(response.json().at("/error/reason").asText().contains(cause), response.body());
    }

    private static Rest.Response search(String aggregations) {
        return reader.send("POST", "/metrics/_search?filter_path=error,aggregations.s", Nodes.search(aggregations));
    }

    @Test
    void readOnTheIndexIsAllThatItTakes() {
        assertEquals(
                200,
                search(Nodes.both(Nodes.HOURLY, "'method': 'paper', 'period': 24"))
                        .status());
        assertEquals(403, reader.send("GET", "/_cluster/settings", "").status());
    }

    @Test
    void aSeriesLargerThanTheHeapGets429() {
        Nodes.set(admin, "robust_stl.max_buckets", "50000000");
        Nodes.set(admin, "robust_stl.max_work", "1000000000000");
        for (String interval : List.of("2s", "15s")) {
            String sparse = "'fixed_interval': '" + interval + "', 'min_doc_count': 1";
            assertRefused(
                    search(Nodes.both(sparse, "'period': '1d', 'gap_policy': 'insert_zeros'")), 429, "[robust_stl]");
        }
    }

    @Test
    void resultsLargerThanTheHeapGet429() {
        Nodes.set(admin, "robust_stl.max_buckets", "50000000");
        String many = IntStream.range(0, 400)
                .mapToObj(i -> "'stl" + i + "': {'robust_stl': {'buckets_path': '_count', 'period': 24}}")
                .collect(Collectors.joining(", "));
        assertRefused(
                search("'h': {'date_histogram': {'field': 't', " + Nodes.HOURLY + "}, 'aggs': {" + many + "}}"),
                429,
                "[robust_stl]");
    }

    /** Nine million buckets. */
    @Test
    void aFleetLargerThanTheHeapGets429AndOneOverTheLimit400() {
        String fleet = inGroups(1_000, Requests.series(Nodes.HOURLY));
        String path = "/metrics/_search?allow_partial_search_results=false&filter_path=error";
        Rest.Response tooLarge = reader.send("POST", path, Nodes.search(fleet));
        assertEquals(429, tooLarge.status(), tooLarge.body());
        Nodes.awaitIdle(admin);
        Nodes.set(admin, "robust_stl.max_fleet_buckets", "100000");
        Rest.Response tooMany = onceLetIn(path, fleet);
        assertEquals(400, tooMany.status(), tooMany.body());
        assertTrue(tooMany.body().contains("[robust_stl.max_fleet_buckets] is [100000]"), tooMany.body());
    }

    @ParameterizedTest
    @ValueSource(strings = {"'metric': 'percentile', 'percent': 99", "'metric': 'rate'"})
    void sketchesAndCountersLargerThanTheHeapGet429(String metric) {
        String fleet = inGroups(1_000, Requests.series(Nodes.HOURLY + ", " + metric));
        Rest.Response answer = onceLetIn("/metrics/_search?allow_partial_search_results=false", fleet);
        assertEquals(429, answer.status(), answer.body());
    }

    /** Until a refused search's garbage is collected, the parent breaker may turn any request away at the door. */
    private static Rest.Response onceLetIn(String path, String aggregations) {
        Rest.Response[] answer = new Rest.Response[1];
        Nodes.await("a search to be let in", () -> {
            answer[0] = reader.send("POST", path, Nodes.search(aggregations));
            return !answer[0].body().contains("<http_request>");
        });
        return answer[0];
    }

    @Test
    void defaultLimitsRefuseAndNameTheirSetting() {
        assertRefused(
                search(Nodes.both("'fixed_interval': '1ms', 'min_doc_count': 1", "")), 400, "[robust_stl.max_buckets]");
        String wide = "'method': 'paper', 'period': 4000, 'season_radius': 2000, 'gap_policy': 'insert_zeros'";
        assertRefused(
                search(Nodes.both("'fixed_interval': '10m', 'min_doc_count': 1", wide)), 400, "[robust_stl.max_work]");
    }

    @Test
    void aCancelledTaskStopsTheSearch() throws Exception {
        Nodes.set(admin, "robust_stl.max_work", Long.toString(Long.MAX_VALUE));
        CompletableFuture<Rest.Response> search =
                CompletableFuture.supplyAsync(() -> reader.send("POST", "/metrics/_search", ENDLESS));
        awaitSolver();
        admin.call("POST", "/_tasks/_cancel?actions=*search", "");
        String body = search.get().body();
        assertTrue(body.contains("cancelled during robust_stl_summary"), body);
    }

    @Test
    void aCancelledTaskStopsAFleet() throws Exception {

        String slow = "'buckets_path': 'cpu', 'method': 'paper', 'period': 100, 'max_iterations': 20, 'tolerance': 0";
        String fleet = Nodes.search(inGroups(100, Requests.series(Nodes.HOURLY) + ", " + Requests.summary(slow)));
        Nodes.set(admin, "robust_stl.max_work", Long.toString(Long.MAX_VALUE));
        CompletableFuture<Rest.Response> search =
                CompletableFuture.supplyAsync(() -> reader.send("POST", "/metrics/_search", fleet));
        awaitSolver();
        admin.call("POST", "/_tasks/_cancel?actions=*search", "");
        String body = search.get().body();
        assertTrue(body.contains("cancelled during robust_stl_summary"), body);
    }

    @Test
    void aClosedConnectionStopsTheSearch() throws IOException {
        Nodes.set(admin, "robust_stl.max_work", Long.toString(Long.MAX_VALUE));
        String login = Base64.getEncoder().encodeToString(("reader:" + PASSWORD).getBytes(StandardCharsets.UTF_8));
        String request = String.join(
                "\r\n",
                "POST /metrics/_search HTTP/1.1",
                "Host: localhost",
                "Authorization: Basic " + login,
                "Content-Type: application/json",
                "Content-Length: " + ENDLESS.length(),
                "",
                ENDLESS);
        try (Socket socket = new Socket(node.url().getHost(), node.url().getPort())) {
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            awaitSolver();
        }
        Nodes.awaitIdle(admin);
        assertFalse(isInSolver());
    }

    private static void awaitSolver() {
        Nodes.await("the solver to run", SmallNodeIT::isInSolver);
    }

    private static boolean isInSolver() {
        return admin.send("GET", "/_nodes/hot_threads?interval=100ms&snapshots=3", "")
                .body()
                .contains("org.robuststl.solver");
    }

    /** Each document is in every group, which makes a large fleet from a small index. */
    private static String inGroups(int count, String aggregations) {
        String ranges =
                IntStream.range(0, count).mapToObj(i -> "{'from': " + -i + "}").collect(Collectors.joining(", "));
        return "'g': {'range': {'field': 'v', 'ranges': [" + ranges + "]}, 'aggs': {" + aggregations + "}}";
    }
}
