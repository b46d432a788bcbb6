package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.watcher.Metrics.NORMAL;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.elasticsearch.core.TimeValue;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** Each shipped watch against a real node, where it must fire and where it must not. */
@ExtendWith(SharedNode.class)
class WatchesIT {
    private static final String INDEX = "watched";
    private static final String TIME = "\\d{4}-\\d\\d-\\d\\dT\\S+Z";
    private static final String MARKUP = "<b>a&b</b> \"{{ctx.payload}}\"";

    private final Rest rest;

    WatchesIT(Rest rest) {
        this.rest = rest;
        deleteIndex(rest);
    }

    @AfterAll
    static void deleteIndex(Rest rest) {
        rest.call("DELETE", "/" + INDEX + "?ignore_unavailable=true", "");
    }

    @Test
    void nothingFiresOnANormalMetricOrOnAnOldIncident() {
        new Metrics(5)
                .host("a", 23, age -> (age == 100 ? 30 : 0) + (age < 400 ? 20 : 0))
                .into(rest, INDEX);
        assertQuiet("anomaly", "level-shift", "hosts", "missing-data", "missing-hosts");
    }

    @Test
    void documentsWithinTheIngestDelayAreNotJudged() {
        new Metrics(5)
                .host("a", 4, NORMAL)
                .document("a", System.currentTimeMillis(), 1e6)
                .into(rest, INDEX);
        assertQuiet("anomaly", "hosts");
    }

    @ParameterizedTest
    @ValueSource(ints = {40, -40})
    void aSpikeOrDipIsReportedWithWhatWasExpected(int size) {
        Metrics metrics =
                new Metrics(5).host("a", 4, age -> age == 3 ? size : 0).into(rest, INDEX);
        assertMessage(
                "anomaly",
                "latency.ms in watched is unusual. Newest events, which may include older ones:",
                metrics.key(3) + ": saw " + about(99 + size) + ", expected " + about(99) + " \\(score [\\d.]+\\)");
        assertQuiet("level-shift", "missing-data");
    }

    @Test
    void aLevelShiftIsReportedWithItsStartAndSize() {
        Metrics metrics =
                new Metrics(5).host("a", 4, age -> age <= 24 ? -30 : 0).into(rest, INDEX);
        assertMessage(
                "level-shift",
                "latency.ms in watched has changed level.",
                metrics.key(24) + ": the level moved by " + about(-30) + " from what was expected",
                TIME + ": saw " + about(70) + ", and " + about(70) + " is expected from now on");
    }

    @Test
    void aLevelShiftThatHasJustBegunIsAnAnomaly() {
        new Metrics(5).host("a", 4, age -> age <= 4 ? -30 : 0).into(rest, INDEX);
        assertEquals(Set.of("notify"), run("anomaly").keySet());
    }

    @Test
    void onlyUnusualHostsAreNamedAndTheirNamesStayText() {
        Metrics metrics = new Metrics(30)
                .host("normal", 7, NORMAL)
                .host("earlier", 7, age -> age == 20 ? 40 : 0)
                .host("new", 1, age -> age > 2 ? Double.NaN : 0)
                .host(MARKUP, 7, age -> age == 2 || age == 1 ? 40 : 0)
                .into(rest, INDEX);
        List<String> lines = run("hosts").get("notify").lines().toList();
        assertLinesMatch(
                List.of(
                        "latency.ms in watched is unusual on these hosts. Newest events, which may include older ones:",
                        "Host " + MARKUP,
                        "(" + metrics.key(1) + "|" + metrics.key(2) + "): saw " + about(138) + ", expected " + about(98)
                                + " \\(score [\\d.]+\\)"),
                lines);
    }

    @Test
    void aFullFleetFitsTheBucketLimitAndOneMoreHostIsReported() {
        Metrics metrics = new Metrics(30).host("odd", 23, age -> age == 2 || age == 1 ? 40 : 0);
        for (int host = 1; host < 60; host++) {
            metrics.document("host-" + host, metrics.start(22 * 48 - 1), 1)
                    .document("host-" + host, System.currentTimeMillis(), 1);
        }
        metrics.document("odd", System.currentTimeMillis(), 100).into(rest, INDEX);
        assertTrue(run("hosts").get("notify").contains("\nHost odd\n"));
        assertQuiet("missing-hosts");

        rest.index(
                INDEX,
                List.of(Map.of("@timestamp", System.currentTimeMillis(), "host.name", "extra", Metrics.FIELD, 1)));
        Map<String, String> messages = run("missing-hosts");
        assertEquals(Set.of("too_many_hosts"), messages.keySet());
        assertLinesMatch(
                List.of("At " + TIME + ", latency.ms in watched has 61 hosts. Expected at most 60: .*"),
                List.of(messages.get("too_many_hosts")));
    }

    @Test
    void aHostThatStoppedIsNamed() {
        Metrics metrics = new Metrics(5)
                .host("a", 1, NORMAL)
                .host(MARKUP, 1, age -> age < 12 ? Double.NaN : 0)
                .into(rest, INDEX);
        assertMessage(
                "missing-hosts",
                "Expected latency.ms in watched from these hosts in the 30 minutes before " + TIME + ":",
                "Host " + MARKUP + " was last seen at " + metrics.key(12));
    }

    @Test
    void dataThatStoppedIsReportedAndIsNoAnomaly() {
        Metrics metrics =
                new Metrics(5).host("a", 4, age -> age < 6 ? Double.NaN : 0).into(rest, INDEX);
        assertMissing("The newest document is from " + metrics.key(6) + ".", "Recent buckets without a value: 3.");
        assertQuiet("anomaly", "level-shift");
    }

    @Test
    void oneEmptyBucketIsNotReported() {
        new Metrics(5).host("a", 4, age -> age == 2 ? Double.NaN : 0).into(rest, INDEX);
        assertQuiet("missing-data");
    }

    @Test
    void tooShortAHistoryIsReportedWithTheReason() {
        new Metrics(5).host("a", 1, NORMAL).into(rest, INDEX);
        assertMissing(
                "The newest document is from " + TIME + ".",
                "Recent buckets without a value: 0.",
                "Status insufficient_data: .*576.*");
    }

    @Test
    void dataThatStoppedBeforeTheRangeIsStillReported() {
        Metrics metrics = new Metrics(5);
        metrics.document("a", metrics.start(30 * 288), 1).into(rest, INDEX);
        assertMissing(
                "There is no document in the queried range.",
                "Recent buckets without a value: 3.",
                "Status insufficient_data: .+");
        assertQuiet("anomaly", "level-shift", "hosts", "missing-hosts");
    }

    @Test
    void anIndexThatIsGoneIsReported() {
        assertMissing("No index matches.");
        assertQuiet("anomaly", "level-shift", "hosts", "missing-hosts");
    }

    /** An event stays in {@code recent} for longer than any throttle, but is gone at the first run after its own. */
    @ParameterizedTest
    @ValueSource(strings = {"anomaly", "level-shift", "hosts"})
    void throttlingNeitherLosesNorRepeatsAnEvent(String name) {
        JsonNode watch = new Watch(name, INDEX).definition();
        long recent = minutes(watch.findValue("robust_stl_summary").get("recent"));
        long schedule = minutes(watch.at("/trigger/schedule/interval"));
        long throttle = minutes(watch.get("throttle_period"));
        assertEquals(0, recent % schedule);
        assertTrue(recent - schedule < throttle && throttle < recent, throttle + " minutes");
    }

    private static long minutes(JsonNode duration) {
        return TimeValue.parseTimeValue(duration.textValue(), "duration").minutes();
    }

    /** A pattern for a number within three of this one. */
    private static String about(int number) {
        StringBuilder pattern = new StringBuilder("(" + (number - 3));
        for (int near = number - 2; near <= number + 2; near++) {
            pattern.append('|').append(near);
        }
        return pattern + ")(\\.\\d{1,4})?";
    }

    private Map<String, String> run(String name) {
        return new Watch(name, INDEX).run(rest);
    }

    private void assertQuiet(String... names) {
        for (String name : names) {
            assertEquals(Map.of(), run(name), name);
        }
    }

    private void assertMessage(String name, String... lines) {
        assertLinesMatch(
                List.of(lines), String.join("\n", run(name).values()).lines().toList());
    }

    private void assertMissing(String... details) {
        String opening = "latency.ms in watched cannot be judged at " + TIME + ". Expected two days of history .*\n";
        assertMessage("missing-data", (opening + String.join("\n", details)).split("\n"));
    }
}
