package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.watcher.Metrics.NORMAL;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    private static final int BLIP = 5;
    private static final String TIME = "\\d{4}-\\d\\d-\\d\\dT\\S+Z";
    private static final String INCIDENT = "Incident \\w+: severity \\d+, since ";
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
    void aSpikeOrDipIsReportedWithWhatWasExpectedAndWithoutOlderEvents(int size) {
        Metrics metrics = new Metrics(5)
                .host("a", 4, age -> age == 3 ? size : age == 50 ? -size / 4 : 0)
                .into(rest, INDEX);
        assertMessage(
                "anomaly",
                "latency.ms in watched is unusual.",
                INCIDENT + metrics.key(3) + ".*",
                metrics.key(3) + (size > 0 ? ": spike" : ": dip") + ", saw " + about(99 + size) + ", expected "
                        + about(99) + " \\(score [\\d.]+\\)");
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
        Metrics metrics = new Metrics(5)
                .host("normal", 4, NORMAL)
                .host("earlier", 4, age -> age == 40 ? 40 : 0)
                .host("new", 1, age -> age > 2 ? Double.NaN : 0)
                .host("stopped", 4, age -> age < 12 ? Double.NaN : 0)
                .host(MARKUP, 4, age -> age <= 4 ? -90 : 0)
                .into(rest, INDEX);
        assertMessage(
                "hosts",
                "latency.ms in watched is unusual on 1 of 5 hosts (at most 20 are named). Open incidents: 1.",
                "Host " + MARKUP,
                INCIDENT + metrics.key(4),
                metrics.key(4) + ": \\w+, saw " + about(10) + ", expected " + about(99) + " \\(score [\\d.]+\\)");
    }

    /** Every host spans the whole history, and more of them alert than are named, each several times. */
    @Test
    void aThousandHostsFitTheDefaultLimitsAndLeaveASmallRecord() {
        Metrics metrics = new Metrics(5);
        for (int host = 0; host <= 1000; host++) {
            String name = "ip-10-0-0-" + host + ".eu-central-1.compute.internal";
            metrics.document(name, metrics.start(14 * 288 + 10), 100);
            if (host < 25) {
                metrics.host(name, 3, age -> age > 4 ? 0 : age % 2 == 0 ? 400 : -90);
            }
        }
        metrics.into(rest, INDEX);
        Watch watch = new Watch(Watch.FOLDER, "hosts", INDEX);
        InstalledWatch installed = new InstalledWatch(watch);
        List<String> lines =
                installed.run(watch.search(rest)).get("notify").lines().toList();
        assertTrue(lines.get(0).startsWith("latency.ms in watched is unusual on 25 of 1000 hosts"), lines.get(0));
        assertEquals(
                20, lines.stream().filter(line -> line.startsWith("Host ip-")).count());
        assertEquals("Only the 1000 hosts that sent data last were judged.", lines.get(lines.size() - 1));
        assertTrue(installed.recordBytes() < 100_000, installed.recordBytes() + " bytes");
    }

    @Test
    void oneHostMoreThanTheFleetWatchJudgesIsReported() {
        Metrics metrics = new Metrics(5);
        for (int host = 0; host < 1000; host++) {
            metrics.document("host-" + host, metrics.start(2), 1);
        }
        metrics.document("retired", metrics.start(30), 1).into(rest, INDEX);
        assertQuiet("too-many-hosts");
        rest.index(INDEX, List.of(Map.of("@timestamp", metrics.start(2), "host.name", "extra", Metrics.FIELD, 1)));
        assertMessage("too-many-hosts", "latency.ms in watched came from more than 1000 hosts in the 2 hours .*");
    }

    @Test
    void retiredPodsDoNotCrowdOutALiveOneWithFewerDocuments() {
        Metrics metrics = new Metrics(5).host("live", 3, age -> age <= 4 ? -90 : 0);
        for (int pod = 0; pod < 1600; pod++) {
            metrics.documents("retired-" + pod, metrics.start(100 + pod), 5000);
        }
        metrics.into(rest, INDEX);
        assertMessage("hosts", ".* is unusual on 1 of 1000 hosts .*", "Host live", ">> its incident >>");
    }

    /** Every run from before a three-hour outage until an hour after it. */
    @ParameterizedTest
    @ValueSource(strings = {"anomaly", "hosts"})
    void anOutageGivesOnePageAndOneAllClear(String name) {
        Metrics metrics = new Metrics(5)
                .host("a", 4, age -> age <= 56 && age > 20 ? -85 : 0)
                .into(rest, INDEX);
        InstalledWatch installed = new InstalledWatch(new Watch(Watch.FOLDER, name, INDEX));
        List<String> sent = new ArrayList<>();
        for (int age = 58; age > 5; age--) {
            Watch then =
                    Watch.at(Instant.ofEpochMilli(metrics.start(age) + 180_000).toString(), name, INDEX);
            installed.run(then.search(rest)).forEach((action, text) -> sent.add(action + ": " + text));
        }
        assertLinesMatch(
                List.of(
                        "(?s)notify: .*Incident open: severity \\d+, since " + metrics.key(56) + "\n.*",
                        "(?s)all_clear: .*Incident recovered: severity \\d+, since " + metrics.key(56) + ", until "
                                + metrics.key(20) + "\n"),
                sent);
    }

    @Test
    void theFleetWatchIgnoresABlipThatTheSingleWatchReports() {
        new Metrics(5).host("a", 4, age -> age == 2 ? BLIP : 0).into(rest, INDEX);
        assertTrue(run("anomaly").containsKey("notify"));
        assertQuiet("hosts");
    }

    @Test
    void aDiskThatWillFillIsNamedWithItsDate() {
        Metrics metrics = new Metrics(60)
                .disk("steady", 50, 0)
                .disk("slow", 50, 1)
                .disk("filling", 82, 2)
                .into(rest, INDEX);
        List<String> lines = run("capacity").get("notify").lines().toList();
        assertLinesMatch(
                List.of(
                        "latency.ms in watched is at its limit, or will be within 7 days, on 1 of 3 hosts .*",
                        "Host filling: expected at " + TIME + ", at the earliest " + TIME),
                lines);
        long due = Instant.parse(lines.get(1).split("expected at |,")[1]).toEpochMilli();
        assertEquals(4, (due - metrics.start(0)) / 86_400_000.0, 1);
    }

    @Test
    void aHostThatStoppedIsNamed() {
        Metrics metrics = new Metrics(5).host("a", 1, NORMAL).host(MARKUP, 1, age -> age < 12 ? Double.NaN : 0);
        // To a shard that holds only the older document, such a host looks as if it had stopped.
        for (int host = 0; host < 1000; host++) {
            metrics.document("host-" + host, metrics.start(14), 1).document("host-" + host, metrics.start(1), 1);
        }
        metrics.into(rest, INDEX);
        assertMessage(
                "missing-hosts",
                "Expected latency.ms in watched from these hosts in the 30 minutes before " + TIME + " .*:",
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
        assertQuiet("anomaly", "level-shift", "hosts", "missing-hosts", "capacity");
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
        return new Watch(Watch.FOLDER, name, INDEX).run(rest);
    }

    private void assertQuiet(String... names) {
        for (String name : names) {
            assertEquals(Map.of(), run(name), name);
        }
    }

    private void assertMessage(String name, String... lines) {
        Map<String, String> messages = new HashMap<>(run(name));
        // A short incident may be over by now, which depends on the clock.
        messages.remove("all_clear");
        assertLinesMatch(
                List.of(lines), String.join("\n", messages.values()).lines().toList());
    }

    private void assertMissing(String... details) {
        String opening = "latency.ms in watched cannot be judged at " + TIME + ". Expected two days of history .*\n";
        assertMessage("missing-data", (opening + String.join("\n", details)).split("\n"));
    }
}
