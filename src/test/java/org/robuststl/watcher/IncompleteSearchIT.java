package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.watcher.Metrics.FIELD;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** What the watches do when their search has not seen every document, which Watcher does not treat as a failure. */
@ExtendWith(SharedNode.class)
class IncompleteSearchIT {
    private static final String SOUND = "incomplete-sound";
    private static final String OTHER = "incomplete-other";
    private static final String BOTH = "incomplete-*";

    private final Rest rest;

    IncompleteSearchIT(Rest rest) {
        this.rest = rest;
    }

    @AfterEach
    void deleteIndices() {
        rest.call("DELETE", "/" + SOUND + "," + OTHER + "?ignore_unavailable=true", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"anomaly", "hosts", "capacity"})
    void aFailedShardFires(String name) {
        addAFailingShard(quiet());
        assertIncomplete(
                ".*: 2 of 3 shards answered.\nA shard of " + OTHER + " failed, .*keyword.*",
                watch(name).run(rest));
    }

    @ParameterizedTest
    @ValueSource(strings = {"anomaly", "hosts", "capacity"})
    void aShardThatNoNodeHoldsFires(String name) {
        quiet();
        rest.call(
                "PUT",
                "/" + OTHER + "?wait_for_active_shards=0",
                "{\"settings\":{\"routing.allocation.require._name\":\"absent\"}}");
        assertIncomplete(".*: 2 of 3 shards answered.*", watch(name).run(rest));
    }

    /** A node cannot be made to time out at will, so this and the lost cluster are written into a real answer. */
    @ParameterizedTest
    @ValueSource(strings = {"anomaly", "hosts", "capacity"})
    void aTimeoutOrALostClusterFires(String name) {
        quiet();
        Watch watch = watch(name);
        Map<String, Object> payload = watch.search(rest);
        payload.put("_clusters", Map.of("total", 2, "successful", 2));
        assertEquals(Map.of(), new InstalledWatch(watch).run(payload));

        assertEquals(false, payload.put("timed_out", true));
        assertIncomplete(".*The search timed out.*", new InstalledWatch(watch).run(payload));

        payload.put("timed_out", false);
        payload.put("_clusters", Map.of("total", 2, "successful", 1));
        assertIncomplete(".* 1 of 2 clusters answered.*", new InstalledWatch(watch).run(payload));
    }

    @ParameterizedTest
    @ValueSource(strings = {"anomaly", "hosts", "level-shift", "missing-data", "missing-hosts"})
    void aMessageSaysThatAShardFailed(String name) {
        int start = name.equals("level-shift") ? 24 : name.startsWith("missing") ? 12 : 4;
        double change = name.startsWith("missing") ? Double.NaN : -90;
        addAFailingShard(
                new Metrics(5).host("a", 3, age -> age <= start ? change : 0).into(rest, SOUND));
        Map<String, String> messages = watch(name).run(rest);
        String message = messages.getOrDefault("notify", messages.get("silent_hosts"));
        assertTrue(message.contains("A shard of " + OTHER + " failed"), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"anomaly", "hosts"})
    void thereIsNoAllClear(String name) {
        Metrics metrics = new Metrics(5)
                .host("a", 3, age -> age <= 56 && age > 20 ? -85 : 0)
                .into(rest, SOUND);
        Watch watch = new Watch(Watch.FOLDER, name, BOTH, text -> text.replace("\"30m\"", "\"2h\""));
        assertEquals(Set.of("all_clear"), watch.run(rest).keySet());
        addAFailingShard(metrics);
        assertEquals(Set.of("incomplete"), watch.run(rest).keySet());
    }

    /** After a rollover, more pods than are judged, each busier than the host that has the outage. */
    @Test
    void aRolloverCutsNoSeriesAndACutIsReported() {
        new Metrics(5).host("a", 3, age -> age > 12 ? 0 : Double.NaN).into(rest, SOUND, 1);
        Metrics newest = new Metrics(5).host("a", 3, age -> age > 12 ? Double.NaN : age <= 4 ? -90 : 0);
        for (int pod = 0; pod < 1600; pod++) {
            newest.documents("pod-" + pod, newest.start(10), 100);
        }
        newest.into(rest, OTHER, 1);
        Map<String, String> whole = watch("hosts").run(rest);
        assertEquals(Set.of("notify"), whole.keySet());
        assertTrue(whole.get("notify").contains("Host a\n"), whole::toString);

        Map<String, String> cut =
                new Watch(Watch.FOLDER, "hosts", BOTH, text -> text.replace("5000", "1000")).run(rest);
        assertTrue(cut.get("incomplete").contains("Raise shard_size"), cut::toString);
        assertTrue(cut.get("notify").contains("Raise shard_size"), cut::toString);
    }

    private Metrics quiet() {
        return new Metrics(5).host("a", 3, age -> -50).into(rest, SOUND);
    }

    private void addAFailingShard(Metrics metrics) {
        rest.createIndex(OTHER, 1, Map.of("@timestamp", "date", "host.name", "text", FIELD, "keyword"));
        rest.index(OTHER, List.of(Map.of("@timestamp", metrics.start(2), "host.name", "a", FIELD, "text")));
    }

    private static Watch watch(String name) {
        return new Watch(Watch.FOLDER, name, BOTH);
    }

    private static void assertIncomplete(String pattern, Map<String, String> messages) {
        assertEquals(Set.of("incomplete"), messages.keySet());
        assertTrue(messages.get("incomplete").matches("(?s)" + pattern), messages::toString);
    }
}
