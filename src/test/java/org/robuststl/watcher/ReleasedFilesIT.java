package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.watcher.Metrics.FIELD;
import static org.robuststl.watcher.Metrics.NORMAL;

import java.time.Instant;
import java.util.List;
import java.util.Map;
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

/** Watches and a check that users saved from release 0.1.0 still fire when they should, and say what is true. */
@ExtendWith(SharedNode.class)
class ReleasedFilesIT {
    private static final String INDEX = "watched-since-release";
    private static final Pattern CLAIM =
            Pattern.compile("(\\d{4}\\S+Z): (?:saw ([-\\d.]+), expected ([-\\d.]+)|the level moved by ([-\\d.]+))");

    private final Rest rest;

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
        for (String name : List.of("anomaly", "level-shift", "hosts", "missing-data", "missing-hosts")) {
            assertEquals(Map.of(), run(name), name);
        }
        check().prints(0, "OK: .*");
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
        assertTrueOf(metrics, 5, change, run("anomaly").get("notify"));
        assertTrueOf(metrics, 5, change, check().prints(2, "ALERT: .*").out());
    }

    @Test
    void aLevelShiftIsNamed() {
        IntToDoubleFunction change = age -> age <= 24 ? -30 : 0;
        Metrics metrics = new Metrics(5).host("a", 7, change).into(rest, INDEX);
        assertTrueOf(metrics, 5, change, run("level-shift").get("notify"));
    }

    @Test
    void theUnusualHostIsNamed() {
        IntToDoubleFunction change = age -> age == 2 || age == 1 ? 40 : 0;
        Metrics metrics =
                new Metrics(30).host("normal", 7, NORMAL).host("odd", 7, change).into(rest, INDEX);
        String message = run("hosts").get("notify");
        assertEquals(
                List.of("Host odd"),
                message.lines().filter(line -> line.startsWith("Host")).toList());
        assertTrueOf(metrics, 30, change, message);
    }

    @Test
    void dataThatStoppedIsReported() {
        Metrics metrics =
                new Metrics(5).host("a", 4, age -> age < 12 ? Double.NaN : 0).into(rest, INDEX);
        assertTrue(run("missing-data").get("notify").contains("newest document is from " + metrics.key(12)));
        assertTrue(run("missing-hosts").get("silent_hosts").contains("Host a was last seen at " + metrics.key(12)));
        check().prints(1, "NO DATA: .*");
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

    private Map<String, String> run(String name) {
        return new Watch(Watch.RELEASED, name, INDEX).run(rest);
    }

    private Script check() {
        return Script.run(Watch.RELEASED.resolve("check.sh"), rest.url().toString(), INDEX, FIELD);
    }
}
