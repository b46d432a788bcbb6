package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.watcher.Metrics.FIELD;
import static org.robuststl.watcher.Metrics.NORMAL;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** The shipped scan and its template, against a real node, and through a relay that corrupts some of its answers. */
@ExtendWith(SharedNode.class)
class ScanScriptIT {
    private static final String INDEX = "scanned";
    private static final String OTHER = "scanned-other";
    private static final String ODD = "a \"b\" \\n $(c) é😀\n" + "long".repeat(200);
    private static final String ALL = "OK: 5 groups: 1 alerting, 1 silent, 1 unjudged";

    private static Metrics metrics;

    private final Rest rest;
    private final String url;
    /** The test distribution cannot delete a data stream, so each test has its own. */
    private final String results = "robust-stl-" + UUID.randomUUID();

    ScanScriptIT(Rest rest) {
        this.rest = rest;
        url = rest.url().toString();
        rest.call("DELETE", "/" + OTHER + "?ignore_unavailable=true", "");
    }

    @BeforeAll
    static void load(Rest rest) throws IOException {
        metrics = new Metrics(5)
                .host(ODD, 3, NORMAL)
                .host("new", 1, age -> age > 1 ? Double.NaN : 0)
                .host("normal", 3, NORMAL)
                .host("spike", 3, age -> age == 1 ? 40 : 0)
                .host("stopped", 3, age -> age < 12 ? Double.NaN : 0)
                .into(rest, INDEX);
        rest.call("PUT", "/_index_template/robust-stl", Files.readString(Watch.FOLDER.resolve("scan-template.json")));
    }

    @AfterAll
    static void delete(Rest rest) {
        rest.call("DELETE", "/" + INDEX + "," + OTHER + "?ignore_unavailable=true", "");
    }

    @Test
    void printsOneDocumentForEachGroupWhateverThePageSize() {
        List<JsonNode> documents = scan(url).reports(0, ALL).documents();
        assertEquals(List.of(ODD, "new", "normal", "spike", "stopped"), hosts(documents));
        assertEquals(documents, scan(url, "-n", "2").reports(0, ALL).documents());

        assertEquals(metrics.start(1), time(documents.get(3).get("@timestamp")));
        JsonNode spike = documents.get(3).get("robust_stl");
        assertEquals("avg(latency.ms)", spike.get("metric").textValue());
        assertEquals(140, spike.get("value").doubleValue(), 3);
        assertEquals(100, spike.get("expected").doubleValue(), 3);
        assertEquals(95, spike.get("lower").doubleValue(), 5);
        assertEquals(105, spike.get("upper").doubleValue(), 5);
        assertTrue(spike.get("alert").booleanValue() && spike.get("score").doubleValue() > 10, spike::toString);
        assertEquals(List.of("spike"), spike.get("events").findValuesAsText("kind"));
        assertEquals(metrics.start(1), time(spike.at("/events/0/start")));
        assertTrue(spike.get("message").textValue().startsWith(metrics.key(1) + ": spike, saw 1"), spike::toString);
        assertEquals("open", spike.at("/incident/state").textValue());
        assertEquals(metrics.start(1), time(spike.at("/incident/start")));
        assertEquals(40, spike.at("/incident/impact").doubleValue(), 3);
        assertTrue(spike.at("/incident/severity").intValue() >= 25, spike::toString);

        assertEquals(
                "insufficient_data", documents.get(1).at("/robust_stl/status").textValue());
        JsonNode stopped = documents.get(4).get("robust_stl");
        assertTrue(stopped.get("silent").booleanValue() && stopped.has("expected"), stopped::toString);
        assertFalse(stopped.has("value") || stopped.has("message"), stopped::toString);
    }

    @Test
    void anOrdinaryQueryFindsTheAlertAndASecondRunAddsNothingEvenAfterARollover() {
        scan(url, "-o", results).prints(0, ALL + "; 5 written to \\S+, 0 already there");
        assertEquals(List.of("spike"), hosts(find("robust_stl.alert:true AND robust_stl.events.kind:spike")));
        assertEquals(List.of("stopped"), hosts(find("robust_stl.silent:true AND host.name:stopped")));

        rest.call("POST", "/" + results + "/_rollover", "");
        scan(url, "-o", results, "-n", "3").prints(0, ALL + "; 0 written to \\S+, 5 already there");
        assertEquals(5, find("*").size());

        scan(url, "-o", results, "-a", "max").prints(0, ".*; 5 written .*");
        scan(url, "-o", results, "-d", "7m").prints(0, "OK: 4 groups.*; 4 written .*");
        assertEquals(14, find("*").size());
    }

    @Test
    void boundsAndExclusionsApply() {
        List<JsonNode> documents = scan(url, "-x", metrics.key(13) + "..", "-b", "..200")
                .reports(0, "OK: 5 groups: 0 alerting, 0 silent, 1 unjudged")
                .documents();
        assertFalse(documents.get(3).get("robust_stl").has("score"), documents::toString);
        assertEquals(
                90,
                scan(url, "-b", "0..90")
                        .documents()
                        .get(2)
                        .at("/robust_stl/upper")
                        .doubleValue());
    }

    @Test
    void aRunThatBrokeOffIsCompletedByTheNext() throws IOException {
        AtomicInteger bulks = new AtomicInteger();
        try (Relay relay = new Relay((path, body) -> path.contains("_bulk") && bulks.incrementAndGet() == 2
                ? halfWritten(path, body)
                : rest.send("POST", path, body))) {
            scan(relay.url(), "-o", results, "-n", "2").reports(3, ".*ERROR: only 3 of 5 groups were scanned.*");
        }
        scan(url, "-o", results).prints(0, ALL + "; 1 written to \\S+, 4 already there");
        assertEquals(5, find("*").size());
    }

    private Rest.Response halfWritten(String path, String body) {
        rest.call("POST", path, body.lines().limit(2).collect(Collectors.joining("\n", "", "\n")));
        return new Rest.Response(200, "{\"items\":[");
    }

    @Test
    void aPlainIndexTakesResultsAndItsRejectionsAreReported() {
        rest.createIndex(OTHER, 1, Map.of("host.name", "keyword"));
        scan(url, "-o", OTHER).prints(0, ".*; 5 written .*");
        rest.call("DELETE", "/" + OTHER, "");
        rest.createIndex(OTHER, 1, Map.of("robust_stl.reason", "long"));
        scan(url, "-o", OTHER).reports(3, "ERROR: 1 results were rejected with status 400: .*robust_stl.reason.*");
    }

    @Test
    void aResultThatWentToTheFailureStoreIsAnError() throws IOException {
        try (Relay relay = new Relay((path, body) -> path.contains("_bulk") && path.contains("items.*.failure_store")
                ? new Rest.Response(200, "{\"items\":[{\"create\":{\"status\":201,\"failure_store\":\"used\"}}]}")
                : rest.send("POST", path, body))) {
            scan(relay.url(), "-o", results).reports(3, "ERROR: 1 results were rejected .*failure store.*");
        }
    }

    @Test
    void theTemplateWorksWhereIndicesAreNotCreatedAutomatically() {
        String setting = "{\"persistent\":{\"action.auto_create_index\":%s}}";
        rest.call("PUT", "/_cluster/settings", setting.replace("%s", "false"));
        try {
            scan(url, "-o", results).prints(0, ".*; 5 written .*");
        } finally {
            rest.call("PUT", "/_cluster/settings", setting.replace("%s", "null"));
        }
    }

    @Test
    void nothingIsCreatedWithoutTheTemplate() {
        scan(url, "-o", OTHER).reports(3, ".*scan-template.json.*");
        assertEquals(404, rest.send("GET", "/" + OTHER, "").status());
    }

    @Test
    void pagesAreSharedBetweenNodes() throws IOException {
        AtomicInteger pages = new AtomicInteger();
        try (Relay second = new Relay((path, body) -> {
            pages.incrementAndGet();
            return rest.send("POST", path, body);
        })) {
            List<JsonNode> documents =
                    scan(url + "," + second.url(), "-n", "1").reports(0, ALL).documents();
            assertEquals(
                    List.of(ODD, "new", "normal", "spike", "stopped"),
                    hosts(documents).stream().sorted().toList());
        }
        assertEquals(2, pages.get());
    }

    @Test
    void aNodeThatIsDownIsReportedAndAnotherTakesItsPages() throws IOException {
        try (Relay down = new Relay((path, body) -> null)) {
            scan(url + "," + down.url(), "-n", "1").reports(0, ".*WARNING: node 2: the request failed.*" + ALL);
        }
    }

    @Test
    void a429IsReportedAndTriedAgain() throws IOException {
        String error = "\"error\":{\"reason\":\"busy\"}";
        AtomicInteger pages = new AtomicInteger();
        AtomicInteger bulks = new AtomicInteger();
        try (Relay relay = new Relay((path, body) -> {
            if (body.contains("robust_stl_series") && pages.incrementAndGet() == 1) {
                return new Rest.Response(429, "{" + error + "}");
            }
            return path.contains("_bulk") && bulks.incrementAndGet() == 1
                    ? new Rest.Response(200, "{\"items\":[{\"create\":{\"status\":429," + error + "}}]}")
                    : rest.send("POST", path, body);
        })) {
            scan(relay.url(), "-o", results).reports(0, "WARNING: .*HTTP 429: busy.*WARNING: .*status 429: busy.*");
        }
        assertEquals(5, find("*").size());
    }

    @Test
    void a429ThatLastsIsAnError() throws IOException {
        try (Relay relay = new Relay((path, body) -> new Rest.Response(429, "{\"error\":{\"reason\":\"busy\"}}"))) {
            scan(relay.url()).reports(3, "WARNING: .*ERROR: HTTP 429: busy");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"failed\":0|\"failed\":1|the search is incomplete",
                "\"timed_out\":false|\"timed_out\":true|the search is incomplete",
                "\"timed_out\"|\"_clusters\":{\"total\":2,\"successful\":1},\"timed_out\"|the search is incomplete",
                "{|<html>|not an answer from Elasticsearch",
                "\"health\"|\"other\"|the response has no summary",
                "\"normal\"|\"other\"|the groups changed"
            })
    void aBrokenPageIsAnErrorAndTheOthersStillCome(String sound, String broken, String reason) throws IOException {
        try (Relay relay = new Relay((path, body) -> {
            Rest.Response answer = rest.send("POST", path, body);
            return body.contains("[\"normal\",")
                    ? new Rest.Response(200, answer.body().replace(sound, broken))
                    : answer;
        })) {
            Script run = scan(relay.url(), "-n", "2").reports(3, "ERROR: " + reason + ".*ERROR: only 3 of 5 groups.*");
            assertEquals(List.of(ODD, "new", "stopped"), hosts(run.documents()));
        }
    }

    @Test
    void aShardThatFailsIsAnError() {
        rest.createIndex(OTHER, 1, Map.of("@timestamp", "date", "host.name", "keyword", FIELD, "keyword"));
        rest.index(OTHER, List.of(Map.of("@timestamp", metrics.start(1), "host.name", "normal", FIELD, "text")));
        scanOf(url, INDEX + "," + OTHER)
                .reports(3, "ERROR: .*latency.ms.*keyword.*")
                .prints(3, "");
    }

    @Test
    void groupsOfSeveralFieldsAreListedPastTenThousand() {
        rest.createIndex(OTHER, 2, Map.of("@timestamp", "date", "host", "keyword", "status", "long", FIELD, "double"));
        rest.index(
                OTHER,
                IntStream.range(0, 10_003)
                        .mapToObj(i ->
                                Map.of("@timestamp", metrics.start(1), "host", "h" + i / 7, "status", i % 7, FIELD, 1))
                        .toList());
        List<JsonNode> documents = scanOf(url, OTHER, "-g", "host", "-g", "status", "-n", "3000", "-s", "1h")
                .reports(0, "OK: 10003 groups.*")
                .documents();
        assertEquals(
                10_003,
                documents.stream()
                        .map(document -> document.get("host") + "/" + document.get("status"))
                        .distinct()
                        .count());
    }

    @Test
    void aNumberThatJqWouldRoundIsRefused() {
        rest.createIndex(OTHER, 1, Map.of("@timestamp", "date", "id", "long", FIELD, "double"));
        rest.index(OTHER, List.of(Map.of("@timestamp", metrics.start(1), "id", (1L << 53) + 1, FIELD, 1)));
        scanOf(url, OTHER, "-g", "id").reports(3, "ERROR: .*group by a keyword field");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-g", "-t"})
    void aMisspeltFieldExitsWithOneAndIsNamed(String option) {
        scan(url, option, "misspelt").reports(1, "NO DATA: .*misspelt.*");
    }

    @ParameterizedTest
    @CsvSource({
        "-n, 0, -n must be",
        "-n, 1e3, -n must be",
        "-q, {, -q is not JSON",
        "-g, @timestamp, overwrite",
        "-o, '', -o is empty",
        "-b, 0-100, -b takes two ends",
        "-b, '0,5..1', -b takes numbers",
        "-x, 2026-12-24, -x takes two ends",
        "-a, median, median",
        "-P, [], -P takes a JSON object",
        "-S, {\"offset\":\"1m\"}, -S cannot set .offset.",
        "-R, 2 hours, -R takes a duration",
        "-N, zero, needs -a count",
        "-L, 50, need -A",
        "-p, soon, soon",
        "-e, yesterday, yesterday",
        "-z, Mars/Olympus, Mars/Olympus"
    })
    void aBadOptionExitsWithThreeAndIsNamed(String option, String value, String reason) {
        scan(url, option, value).reports(3, "ERROR: .*" + reason + ".*").prints(3, "");
    }

    @Test
    void aMissingIndexOrArgumentExitsWithThree() {
        scanOf(url, "absent*").reports(3, "ERROR: .*no such index.*");
        Script.run(Watch.FOLDER.resolve("scan.sh"), url, INDEX).reports(3, "Usage: .*");
    }

    private static Script scan(String urls, String... options) {
        return scanOf(urls, INDEX, options);
    }

    /** As of three minutes into the running bucket, so that the clock cannot change the answers. */
    private static Script scanOf(String urls, String index, String... options) {
        List<String> arguments = new ArrayList<>(List.of("-e", metrics.key(0) + "||+3m", "-s", "3d"));
        arguments.addAll(List.of(options));
        arguments.addAll(List.of(urls, index, FIELD));
        return Script.run(Watch.FOLDER.resolve("scan.sh"), arguments.toArray(String[]::new));
    }

    private List<JsonNode> find(String query) {
        String body = "{\"size\":100,\"query\":{\"query_string\":{\"query\":\"" + query + "\"}}}";
        return rest.search(results, body).findValues("_source");
    }

    private static List<String> hosts(List<JsonNode> documents) {
        return documents.stream()
                .map(document -> document.get("host.name").textValue())
                .toList();
    }

    private static long time(JsonNode text) {
        return Instant.parse(text.textValue()).toEpochMilli();
    }
}
