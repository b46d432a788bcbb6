package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.robuststl.watcher.Metrics.FIELD;
import static org.robuststl.watcher.Metrics.NORMAL;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** The scan from a real node to a real Alertmanager, judged by the notifications that a person would get. */
@ExtendWith(SharedNode.class)
class AlertmanagerIT {
    private static final String INDEX = "paged";
    private static final String DYING = "paged-dying";
    private static final String DISKS = "paged-disks";
    private static final String HOST = "web \"1\" {{.}} é";
    private static final String FIRING = "firing RobustStlIncident " + HOST;
    private static final String RESOLVED = "resolved RobustStlIncident " + HOST;
    private static final String FAILED = "firing RobustStlScanFailed ";
    private static final String WORKS = "resolved RobustStlScanFailed ";
    // The ages of the outage's first bucket, of a run in it, of the first bucket after it, and of a run well after it.
    private static final int START = 80;
    private static final int DURING = 70;
    private static final int END = 44;
    private static final int AFTER = 30;

    private static Metrics metrics;

    private final Rest rest;
    private final String node;
    private Alertmanager alertmanager;
    private String url;

    @TempDir
    Path folder;

    AlertmanagerIT(Rest rest) {
        this.rest = rest;
        node = rest.url().toString();
    }

    @BeforeAll
    static void load(Rest rest) {
        assumeTrue(Alertmanager.program().isPresent(), "prometheus-alertmanager is not installed");
        metrics = new Metrics(5)
                .host("normal", 3, NORMAL)
                .host(HOST, 3, age -> age <= START && age > END ? -85 : 0)
                .into(rest, INDEX);
        new Metrics(5)
                .host("normal", 3, NORMAL)
                .host(HOST, 3, age -> age < DURING ? Double.NaN : age <= START ? -85 : 0)
                .into(rest, DYING);
    }

    @AfterAll
    static void delete(Rest rest) {
        rest.call("DELETE", "/" + String.join(",", INDEX, DYING, DISKS) + "?ignore_unavailable=true", "");
    }

    @BeforeEach
    void start() throws Exception {
        alertmanager = new Alertmanager(folder);
        url = alertmanager.url();
    }

    @AfterEach
    void stop() {
        alertmanager.close();
    }

    @Test
    void anOutageGivesOneFiringAndOneResolvedNotification() throws Exception {
        for (int age = START + 2; age > END; age -= age > DURING ? 1 : 5) {
            scan(node, INDEX, age, "-l", "team=web").reports(0, "OK: .*");
        }
        JsonNode firing = expect(FIRING).get(0);
        assertEquals("web", firing.at("/labels/team").textValue());
        assertEquals(metrics.start(START), time(firing.get("startsAt")));
        assertEquals("open", firing.at("/annotations/state").textValue());
        assertTrue(firing.at("/annotations/severity").asInt() >= 75, firing::toString);

        for (int age = END; age >= AFTER; age -= 2) {
            scan(node, INDEX, age, "-l", "team=web").reports(0, "OK: .*");
        }
        String text = expect(RESOLVED).get(0).at("/annotations/description").textValue();
        assertTrue(text.matches("incident recovered: .*, until " + metrics.key(END) + ".*"), text);
    }

    @Test
    void aStartOrSeverityThatMovesDoesNotPageAgain() throws Exception {
        scan(node, INDEX, DURING);
        expect(FIRING);
        for (int moved : new int[] {START + 1, START - 1}) {
            try (Relay relay = editing(answer -> answer.replace("" + metrics.start(START), "" + metrics.start(moved))
                    .replaceAll("\"severity\":[\\d.]+", "\"severity\":60"))) {
                JsonNode incident =
                        scan(relay.url(), INDEX, DURING - 1).documents().get(1).at("/robust_stl/incident");
                assertEquals(metrics.start(moved), time(incident.get("start")));
            }
        }
        expect();
    }

    @Test
    void whatIsLessSevereThanAskedForIsNotPosted() throws Exception {
        try (Relay relay = editing(answer -> answer.replaceAll("\"severity\":[\\d.]+", "\"severity\":74"))) {
            scan(relay.url(), INDEX, DURING).prints(0, ".*incident open: severity 74.*");
            expect();
            scan(relay.url(), INDEX, DURING, "-L", "74");
            expect(FIRING);
        }
    }

    @Test
    void aScanThatFailsOrIsPartialResolvesNothing() throws Exception {
        scan(node, INDEX, DURING);
        expect(FIRING);
        try (Relay refusing = new Relay((path, body) -> new Rest.Response(403, "{\"error\":\"no entry\"}"))) {
            scan(refusing.url(), INDEX, AFTER).reports(3, "ERROR: HTTP 403: no entry");
        }
        assertEquals(
                "HTTP 403: no entry",
                expect(FAILED).get(0).at("/annotations/description").textValue());

        // The host that has recovered is judged, and only the other one's page is lost.
        try (Relay relay = editing(answer ->
                answer.contains("\"normal\"},\"health") ? answer.replace("\"failed\":0", "\"failed\":1") : answer)) {
            scan(relay.url(), INDEX, AFTER, "-n", "1").reports(3, ".*only 1 of 2 groups.*");
        }
        scan(node, INDEX, -10_000).reports(1, "NO DATA: .*");
        expect();

        scan(node, INDEX, AFTER).reports(0, "OK: .*");
        expect(RESOLVED, WORKS);
    }

    @Test
    void aClusterThatTakesNoResultsStillPages() throws Exception {
        scan(node, INDEX, DURING, "-o", "paged-without-a-template").reports(3, ".*scan-template.json.*");
        expect(FIRING, FAILED);
    }

    @Test
    void aHostThatFallsSilentIsResolvedOnlyWhenItIsRetired() throws Exception {
        scan(node, DYING, DURING, "-R", "4h");
        expect(FIRING);
        scan(node, DYING, AFTER, "-R", "4h").reports(0, "OK: 2 groups: 0 alerting, 1 silent.*");
        expect();
        scan(node, DYING, 1, "-R", "4h").reports(0, "OK: 1 groups.*");
        assertEquals(
                "the group is no longer scanned",
                expect(RESOLVED).get(0).at("/annotations/description").textValue());
    }

    @Test
    void anotherScanOrAnOlderOneResolvesNothing() throws Exception {
        scan(node, INDEX, DURING);
        expect(FIRING);
        scan(node, INDEX, AFTER, "-q", "{\"term\":{\"host.name\":\"normal\"}}").reports(0, "OK: .*");
        scan(node, INDEX, AFTER, "-l", "team=other").reports(0, "OK: .*");
        scan(node, INDEX, START + 5).reports(0, "OK: .*");
        expect();
    }

    @Test
    void aDiskFiresUntilItIsNoLongerNearItsLimit() throws Exception {
        new Metrics(60).disk("db", 82, 2).into(rest, DISKS);
        String capacity = "{\"capacity\":{\"max\":90,\"within\":\"7d\"}}";
        scan(node, DISKS, 0, "-i", "1h", "-r", "3h", "-P", capacity).reports(0, "OK: .*");
        expect("firing RobustStlCapacity db");
        scan(node, DISKS, 0, "-i", "1h", "-r", "3h", "-P", capacity.replace("90", "200"));
        expect("resolved RobustStlCapacity db");
    }

    @Test
    void oneThatIsDownIsAnErrorAndTheNextIsStillTold() throws Exception {
        try (Relay down = new Relay((path, body) -> new Rest.Response(200, "<html>"))) {
            url = down.url() + ", " + url;
            scan(node, INDEX, DURING).reports(3, ".*ERROR: Alertmanager 1: not an answer from Alertmanager");
        }
        expect(FIRING);
    }

    /** An option that changes the path shows which requests got it, as it would with a password. */
    @Test
    void eachServerGetsOnlyItsOwnCurlOptions() throws Exception {
        Path config = Files.writeString(folder.resolve("curlrc"), "url-query = \"for=alertmanager\"\n");
        List<String> toNode = new CopyOnWriteArrayList<>();
        List<String> toAlertmanager = new CopyOnWriteArrayList<>();
        try (Relay relay = new Relay((path, body) -> {
                    toNode.add(path);
                    return rest.send("POST", path, body);
                });
                Relay stub = new Relay((path, body) -> {
                    toAlertmanager.add(path);
                    return new Rest.Response(200, "[]");
                })) {
            List<String> options = List.of("-A", stub.url(), "-K", config.toString());
            Script.shipped("scan.sh", options, relay.url(), INDEX, FIELD, "--url-query", "pretty=false")
                    .reports(0, "OK: .*");
        }
        assertTrue(toNode.stream().allMatch(path -> path.endsWith("pretty=false")), toNode::toString);
        assertEquals(2, toAlertmanager.size());
        assertTrue(
                toAlertmanager.stream().allMatch(path -> path.contains("for=") && !path.contains("pretty")),
                toAlertmanager::toString);
    }

    @Test
    void aBadOptionIsNamed() {
        scan(node, INDEX, DURING, "-L", "high").reports(3, "ERROR: -L must be from 0 to 100.*");
        scan(node, INDEX, DURING, "-l", "my-team=web").reports(3, "ERROR: -l takes NAME=TEXT.*");
        scan(node, INDEX, DURING, "-l", "host_name=a").reports(3, ".*ERROR: two labels would be named .host_name.*");
    }

    private Script scan(String from, String index, int age, String... options) {
        List<String> all = new ArrayList<>(List.of("-A", url, "-e", metrics.key(age) + "||+3m"));
        all.addAll(List.of(options));
        return Script.shipped("scan.sh", all, from, index, FIELD);
    }

    private Relay editing(UnaryOperator<String> edit) throws IOException {
        return new Relay((path, body) ->
                new Rest.Response(200, edit.apply(rest.send("POST", path, body).body())));
    }

    /** Checks that these notifications came, in any order, and no others. */
    private List<JsonNode> expect(String... expected) throws InterruptedException {
        List<JsonNode> alerts = alertmanager.notifications(expected.length);
        assertEquals(
                List.of(expected),
                alerts.stream()
                        .map(alert -> alert.get("status").textValue() + " "
                                + alert.at("/labels/alertname").textValue() + " "
                                + alert.at("/labels/host_name").asText())
                        .sorted()
                        .toList(),
                alerts::toString);
        return alerts;
    }

    private static long time(JsonNode text) {
        return Instant.parse(text.textValue()).toEpochMilli();
    }
}
