package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.watcher.Metrics.FIELD;
import static org.robuststl.watcher.Metrics.NORMAL;
import static org.robuststl.watcher.Watch.FIRST_RELEASE;
import static org.robuststl.watcher.Watch.SECOND_RELEASE;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** Watches and scripts that users saved from either release still fire when they should, and say what is true. */
@ExtendWith(SharedNode.class)
class ReleasedFilesIT {
    private static final String INDEX = "watched-since-release";
    private static final List<Path> RELEASES = List.of(FIRST_RELEASE, SECOND_RELEASE);
    private static final Pattern CLAIM = Pattern.compile(
            "(\\d{4}\\S+Z): (?:(?:\\w+, )?saw ([-\\d.]+), expected ([-\\d.]+)|the level moved by ([-\\d.]+))");

    private final Rest rest;
    /** The test distribution cannot delete a data stream, so each test has its own. */
    private final String results = "released-" + UUID.randomUUID();

    ReleasedFilesIT(Rest rest) {
        this.rest = rest;
    }

    @AfterEach
    void deleteIndex() {
        rest.call("DELETE", "/" + INDEX, "");
    }

    @Test
    void aNormalMetricIsQuiet() {
        new Metrics(5).host("a", 7, NORMAL).into(rest, INDEX);
        for (Path release : RELEASES) {
            for (String name : List.of("anomaly", "level-shift", "hosts", "missing-data", "missing-hosts")) {
                assertEquals(Map.of(), run(release, name), release + "/" + name);
            }
            check(release).prints(0, "OK: .*");
        }
        assertEquals(Map.of(), run(SECOND_RELEASE, "too-many-hosts"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"spike", "dip", "step", "ramp"})
    void anAlertNamesBucketsThatReallyMoved(String kind) {
        IntToDoubleFunction change = age -> switch (kind) {
            case "spike" -> age == 3 ? 40 : 0;
            case "dip" -> age == 3 ? -40 : 0;
            case "step" -> age <= 4 ? -30 : 0;
            default -> 4 * Math.max(0, 7 - age);
        };
        Metrics metrics = new Metrics(5).host("a", 7, change).into(rest, INDEX);
        assertTrueOf(metrics, 5, change, run(FIRST_RELEASE, "anomaly").get("notify"));
        assertTrueOf(
                metrics, 5, change, check(FIRST_RELEASE).prints(2, "ALERT: .*").out());

        // These name an event's first bucket, and the values of its worst.
        IntToDoubleFunction worst = age -> kind.equals("ramp") && age < 7 ? 22 : change.applyAsDouble(age);
        assertTrueOf(metrics, 5, worst, run(SECOND_RELEASE, "anomaly").get("notify"));
        assertTrueOf(
                metrics, 5, worst, check(SECOND_RELEASE).prints(2, "ALERT: .*").out());
    }

    @Test
    void aLevelShiftIsNamed() {
        IntToDoubleFunction change = age -> age <= 24 ? -30 : 0;
        Metrics metrics = new Metrics(5).host("a", 7, change).into(rest, INDEX);
        for (Path release : RELEASES) {
            assertTrueOf(metrics, 5, change, run(release, "level-shift").get("notify"));
        }
    }

    /** The first release judges hosts by the half hour. */
    @ParameterizedTest
    @ValueSource(ints = {30, 5})
    void theUnusualHostIsNamed(int minutes) {
        IntToDoubleFunction change = age -> age == 2 || age == 1 ? 40 : 0;
        Metrics metrics = new Metrics(minutes)
                .host("normal", 7, NORMAL)
                .host("odd", 7, change)
                .into(rest, INDEX);
        String message =
                run(minutes == 30 ? FIRST_RELEASE : SECOND_RELEASE, "hosts").get("notify");
        assertEquals(
                List.of("Host odd"),
                message.lines().filter(line -> line.startsWith("Host")).toList());
        assertTrueOf(metrics, minutes, change, message);
    }

    @Test
    void dataThatStoppedIsReported() {
        Metrics metrics =
                new Metrics(5).host("a", 4, age -> age < 12 ? Double.NaN : 0).into(rest, INDEX);
        for (Path release : RELEASES) {
            String data = run(release, "missing-data").get("notify");
            assertTrue(data.contains("newest document is from " + metrics.key(12)), data);
            String hosts = run(release, "missing-hosts").get("silent_hosts");
            assertTrue(hosts.contains("Host a was last seen at " + metrics.key(12)), hosts);
            check(release).prints(1, "NO DATA: .*");
        }
    }

    @Test
    void theReleasedScanWritesUnderTheReleasedTemplate() throws IOException {
        IntToDoubleFunction change = age -> age == 2 ? 40 : 0;
        Metrics metrics =
                new Metrics(5).host("normal", 3, NORMAL).host("odd", 3, change).into(rest, INDEX);
        installReleasedTemplate();
        scan(SECOND_RELEASE, metrics.key(0)).prints(0, "OK: 2 groups: 1 alerting, 0 silent, 0 unjudged; 2 written .*");
        JsonNode alerting = find("robust_stl.alert:true");
        assertEquals(List.of("odd"), alerting.findValuesAsText("host.name"));
        assertTrueOf(metrics, 5, change, alerting.findValue("message").textValue());
    }

    /** The first incident's numbers are whole, which must not decide how the later ones are indexed. */
    @Test
    void resultsUnderTheReleasedTemplateTakeTheNewScansDocuments() throws IOException {
        Metrics metrics = new Metrics(5);
        for (int age = 3 * 288; age >= 0; age--) {
            metrics.document("a", metrics.start(age), age <= 3 ? 0 : 100);
            metrics.document("b", metrics.start(age), age <= 3 ? 0.5 : 100);
        }
        metrics.into(rest, INDEX);
        installReleasedTemplate();
        scan(SECOND_RELEASE, metrics.key(1)).prints(0, "OK: .*; 2 written .*");
        scan(Watch.FOLDER, metrics.key(1)).prints(0, "OK: .*; 0 written to \\S+, 2 already there.*");
        scan(Watch.FOLDER, metrics.key(0)).prints(0, "OK: .*; 2 written .*");
        JsonNode open = find("robust_stl.incident.state:open AND robust_stl.incident.value:[0.4 TO 0.6]");
        assertEquals(List.of("b"), open.findValuesAsText("host.name"));
    }

    /** The upgrade step of the docs, after which the new times are dates in the old index too. */
    @Test
    void resultsUnderTheReleasedTemplateTakeTheNewMappings() throws IOException {
        Metrics metrics = new Metrics(5).host("a", 3, age -> age <= 3 ? -90 : 0).into(rest, INDEX);
        installReleasedTemplate();
        scan(SECOND_RELEASE, metrics.key(1)).prints(0, "OK: .*; 1 written .*");
        JsonNode template = Rest.json(Files.readString(Watch.FOLDER.resolve("scan-template.json")));
        rest.call(
                "PUT",
                "/" + results + "/_mapping",
                template.at("/template/mappings").toString());
        scan(Watch.FOLDER, metrics.key(0)).prints(0, "OK: .*; 1 written .*");
        assertEquals(List.of("a"), find("robust_stl.incident.start:>now-1h").findValuesAsText("host.name"));
    }

    private void installReleasedTemplate() throws IOException {
        String template = Files.readString(SECOND_RELEASE.resolve("scan-template.json"));
        rest.call("PUT", "/_index_template/released", template.replace("robust-stl-*", "released-*"));
    }

    private Script scan(Path folder, String bucket) {
        String url = rest.url().toString();
        return Script.run(folder.resolve("scan.sh"), "-e", bucket + "||+3m", "-o", results, url, INDEX, FIELD);
    }

    private JsonNode find(String query) {
        return rest.search(results, "{\"query\":{\"query_string\":{\"query\":\"" + query + "\"}}}");
    }

    /** There is a claim, and each is about a changed bucket and within half of that change. */
    private static void assertTrueOf(Metrics metrics, int minutes, IntToDoubleFunction change, String message) {
        Matcher claim = CLAIM.matcher(message);
        assertTrue(claim.find(), message);
        do {
            int age = (int) ((metrics.start(0) - Instant.parse(claim.group(1)).toEpochMilli()) / 60_000 / minutes);
            double claimed = claim.group(4) == null
                    ? Double.parseDouble(claim.group(2)) - Double.parseDouble(claim.group(3))
                    : Double.parseDouble(claim.group(4));
            assertEquals(1, claimed / change.applyAsDouble(age), 0.5, message);
        } while (claim.find());
    }

    private Map<String, String> run(Path release, String name) {
        return new Watch(release, name, INDEX).run(rest);
    }

    private Script check(Path release) {
        return Script.run(release.resolve("check.sh"), rest.url().toString(), INDEX, FIELD);
    }
}
