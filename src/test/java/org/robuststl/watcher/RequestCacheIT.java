package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.robuststl.watcher.Metrics.FIELD;

import java.util.List;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** A later run of a shipped search takes an old index from the request cache, although its times have moved. */
@ExtendWith(SharedNode.class)
class RequestCacheIT {
    private static final String OLD = "cached-old";
    private static final String NEW = "cached-new";
    private static final String BOTH = "cached-*";

    private static Metrics metrics;

    private final Rest rest;

    RequestCacheIT(Rest rest) {
        this.rest = rest;
    }

    @BeforeAll
    static void load(Rest rest) {
        new Metrics(5).host("a", 3, age -> age > 288 ? 0 : Double.NaN).into(rest, OLD, 1);
        metrics = new Metrics(5).host("a", 3, age -> age > 288 ? Double.NaN : 0).into(rest, NEW, 1);
    }

    @AfterAll
    static void delete(Rest rest) {
        rest.call("DELETE", "/" + OLD + "," + NEW, "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"anomaly", "level-shift", "missing-data", "hosts", "capacity"})
    void aWatch(String name) {
        assertReadOnce(1, age -> new Watch(Watch.FOLDER, name, BOTH).search(rest));
    }

    @Test
    void theCheck() {
        assertReadOnce(1, age -> run("check.sh").prints(0, "OK: .*"));
    }

    /** One search lists the groups and one judges them. */
    @Test
    void theScan() {
        assertReadOnce(
                2, age -> run("scan.sh", "-R", "2h", "-e", metrics.key(age)).reports(0, "OK: .*"));
    }

    private void assertReadOnce(int searches, IntConsumer runAtAge) {
        rest.call("POST", "/" + OLD + "/_cache/clear?request=true", "");
        runAtAge.accept(2);
        long hits = hits();
        runAtAge.accept(1);
        assertEquals(searches, hits() - hits);
    }

    private long hits() {
        return rest.call("GET", "/" + OLD + "/_stats/request_cache", "")
                .at("/_all/total/request_cache/hit_count")
                .longValue();
    }

    private Script run(String name, String... options) {
        return Script.shipped(name, List.of(options), rest.url().toString(), BOTH, FIELD);
    }
}
