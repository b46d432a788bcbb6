package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** How often each watch notifies, by Watcher's own throttling and acknowledgement, on a real node's answers. */
@ExtendWith(SharedNode.class)
class ThrottlingIT {
    private static final String CALM = "throttled-calm";
    private static final String TROUBLED = "throttled-troubled";
    private static final String SHIFTED = "throttled-shifted";
    private static final String FULL = "throttled-full";
    private static final String STOPPED = "throttled-stopped";
    private static final String CROWDED = "throttled-crowded";

    /** An index on which a watch fires, and the time between two of its notifications while that lasts. */
    private record Trouble(String index, int minutes) {}

    private static final Map<String, Trouble> TROUBLES = Map.of(
            "anomaly", new Trouble(TROUBLED, 30),
            "hosts", new Trouble(TROUBLED, 30),
            "capacity", new Trouble(FULL, 360),
            "level-shift", new Trouble(SHIFTED, 180),
            "missing-data", new Trouble(STOPPED, 60),
            "missing-hosts", new Trouble(STOPPED, 60),
            "too-many-hosts", new Trouble(CROWDED, 1440));

    private final Rest rest;

    ThrottlingIT(Rest rest) {
        this.rest = rest;
    }

    @BeforeAll
    static void load(Rest rest) {
        // The second host stopped long enough ago to have been reported.
        new Metrics(5)
                .host("a", 4, age -> -50)
                .host("retired", 4, age -> age < 20 ? Double.NaN : -50)
                .into(rest, CALM);
        new Metrics(5).host("a", 4, age -> age <= 3 ? -90 : 0).into(rest, TROUBLED);
        new Metrics(5).host("a", 4, age -> age <= 24 ? -30 : 0).into(rest, SHIFTED);
        new Metrics(60).disk("a", 86, 2).into(rest, FULL);
        new Metrics(5).host("a", 4, age -> age < 12 ? Double.NaN : 0).into(rest, STOPPED);
        Metrics crowd = new Metrics(5);
        for (int host = 0; host <= 1000; host++) {
            crowd.document("host-" + host, crowd.start(2), 1);
        }
        crowd.into(rest, CROWDED);
    }

    @AfterAll
    static void delete(Rest rest) {
        rest.call("DELETE", "/" + String.join(",", CALM, TROUBLED, SHIFTED, FULL, STOPPED, CROWDED), "");
    }

    static List<String> watches() throws IOException {
        try (Stream<Path> files = Files.list(Watch.FOLDER)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".json") && !name.equals("scan-template.json"))
                    .map(name -> name.replace(".json", ""))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("watches")
    void anAcknowledgementEndsWithTheTrouble(String name) {
        Watch watch = new Watch(Watch.FOLDER, name, TROUBLES.get(name).index());
        assertTrue(notifiesAgainAfterAnAcknowledgement(watch, new Watch(Watch.FOLDER, name, CALM).search(rest)));
    }

    /** The reason that the docs give for replacing this file. */
    @Test
    void theFirstReleasesMissingHostsWatchNeverRecoversFromOne() {
        Watch watch = new Watch(Watch.FIRST_RELEASE, "missing-hosts", STOPPED);
        Watch calm = new Watch(Watch.FIRST_RELEASE, "missing-hosts", TROUBLED);
        assertFalse(notifiesAgainAfterAnAcknowledgement(watch, calm.search(rest)));
    }

    private boolean notifiesAgainAfterAnAcknowledgement(Watch watch, Map<String, Object> calm) {
        Map<String, Object> trouble = watch.search(rest);
        InstalledWatch installed = new InstalledWatch(watch);
        assertEquals(1, installed.run(trouble).size());
        assertTrue(installed.acknowledge());
        for (int run = 0; run < 100; run++) {
            assertEquals(Map.of(), installed.run(trouble));
        }
        assertEquals(Map.of(), installed.run(calm));
        return !installed.run(trouble).isEmpty();
    }

    /** Runs start some seconds off their schedule, which must not move a notification to another run. */
    @ParameterizedTest
    @MethodSource("watches")
    void lastingTroubleIsRepeatedAtASteadyPace(String name) {
        Watch watch = new Watch(Watch.FOLDER, name, TROUBLES.get(name).index());
        Map<String, Object> trouble = watch.search(rest);
        InstalledWatch installed = new InstalledWatch(watch);
        long schedule = watch.duration("/trigger/schedule/interval").toMinutes();
        long pace = TROUBLES.get(name).minutes();
        List<Long> notified = new ArrayList<>();
        for (long minute = 0; minute <= 3 * pace; minute += schedule) {
            Duration late = Duration.ofSeconds(notified.size() % 2 * 50L);
            if (!installed.run(trouble, late).isEmpty()) {
                notified.add(minute);
            }
        }
        assertEquals(List.of(0L, pace, 2 * pace, 3 * pace), notified);
    }

    /** An event is visible for exactly one pace, so of the runs that see it, exactly one notifies. */
    @Test
    void anEventIsNeitherLostNorRepeated() {
        for (String name : List.of("anomaly", "level-shift", "hosts")) {
            String recent = new Watch(Watch.FOLDER, name, CALM)
                    .definition()
                    .findValue("recent")
                    .textValue();
            assertEquals(Duration.ofMinutes(TROUBLES.get(name).minutes()), Duration.parse("PT" + recent), name);
        }
        List<String> starts =
                new Watch(Watch.FOLDER, "missing-hosts", CALM).definition().findValuesAsText("gte");
        assertEquals(List.of("now-" + (30 + TROUBLES.get("missing-hosts").minutes()) + "m", "now-30m"), starts);
    }
}
