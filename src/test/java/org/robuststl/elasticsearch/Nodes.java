package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.robuststl.demo.Rest;

/** What the tests on real nodes share. */
final class Nodes {
    static final String HOURLY = "'fixed_interval': '1h'";

    /** Only bounds how long a broken build hangs. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private Nodes() {}

    /** Hourly values from {@link Requests#daily} for each host, the last with a spike. */
    static void load(Rest rest, String index, int firstHost, int hosts, int hours) {
        List<Map<String, Object>> documents = new ArrayList<>();
        for (int host = firstHost; host < firstHost + hosts; host++) {
            double[] values = Requests.daily(hours, host);
            values[hours - 1] += 50;
            for (int t = 0; t < hours; t++) {
                documents.add(
                        Map.of("t", Requests.MONDAY - (hours - t) * Requests.HOUR, "v", values[t], "host", "h" + host));
            }
        }
        rest.createIndex(index, 2, Map.of("t", "date", "v", "double", "host", "keyword"));
        rest.index(index, documents);
    }

    static String search(String aggregations) {
        return Requests.json("{'size': 0, 'aggs': {" + aggregations + "}}");
    }

    /** Both aggregations, asking the same. */
    static String both(String histogram, String parameters) {
        return Requests.buckets(histogram, parameters) + ", " + Requests.summary(parameters);
    }

    static String byHost(String aggregations) {
        return "'g': {'terms': {'field': 'host', 'size': 100}, 'aggs': {" + aggregations + "}}";
    }

    static void set(Rest rest, String setting, String value) {
        rest.call("PUT", "/_cluster/settings", Requests.json("{'persistent': {'" + setting + "': " + value + "}}"));
    }

    /** No search runs, and the request breaker has all its memory back. */
    static void awaitIdle(Rest rest) {
        await("an idle node", () -> {
            JsonNode breaker = rest.call("GET", "/_nodes/stats/breaker", "").findValue("request");
            return breaker.get("estimated_size_in_bytes").asLong() == 0
                    && rest.call("GET", "/_tasks?actions=*search*", "")
                            .findValues("action")
                            .isEmpty();
        });
    }

    static void await(String what, BooleanSupplier condition) {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (!condition.getAsBoolean()) {
            if (Instant.now().isAfter(deadline)) {
                throw new AssertionError("gave up waiting for " + what);
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
    }
}
