package org.robuststl.watcher;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.robuststl.demo.Rest;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

/**
 * An index of daily metrics around 100 that run up to the present. A bucket's age counts back from the running one,
 * and a few buckets lie ahead, so that the answers stay the same while the clock moves on during a test.
 */
final class Metrics {
    static final String FIELD = "latency.ms";
    static final IntToDoubleFunction NORMAL = age -> 0;

    private static final int AHEAD = 3;
    private static final DateTimeFormatter KEY =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);

    private final List<Map<String, Object>> documents = new ArrayList<>();
    private final long now = System.currentTimeMillis();
    private final long step;
    private final int day;

    Metrics(int bucketMinutes) {
        step = 60_000L * bucketMinutes;
        day = 24 * 60 / bucketMinutes;
    }

    /** Adds a change, by age, to a normal metric. NaN leaves the bucket empty. */
    Metrics host(String name, int days, IntToDoubleFunction change) {
        double[] values = Synthetic.of(1, days * day + AHEAD)
                .season(day, Shape.SINE, 10)
                .noise(0.5)
                .build()
                .values();
        for (int t = 0; t < values.length; t++) {
            int age = days * day - t;
            double value = 100 + values[t] + change.applyAsDouble(age);
            if (!Double.isNaN(value)) {
                document(name, start(age), value);
            }
        }
        return this;
    }

    /** Three weeks of a disk that is so full now, and gains so much a day. */
    Metrics disk(String name, double full, double daily) {
        Random random = new Random(1);
        for (int age = 21 * day; age > -AHEAD; age--) {
            document(name, start(age), full - daily * age / day + 0.1 * random.nextGaussian());
        }
        return this;
    }

    Metrics document(String host, long time, double value) {
        documents.add(Map.of("@timestamp", time, "host.name", host, FIELD, value));
        return this;
    }

    /** One document that counts as many, in a {@code terms} aggregation. */
    Metrics documents(String host, long time, int count) {
        documents.add(Map.of("@timestamp", time, "host.name", host, FIELD, 100, "_doc_count", count));
        return this;
    }

    Metrics into(Rest rest, String index) {
        return into(rest, index, 2);
    }

    Metrics into(Rest rest, String index, int shards) {
        rest.createIndex(index, shards, Map.of("@timestamp", "date", "host.name", "keyword", FIELD, "double"));
        rest.index(index, documents);
        return this;
    }

    long start(int age) {
        return (now / step - age) * step;
    }

    /** As Elasticsearch prints it. */
    String key(int age) {
        return KEY.format(Instant.ofEpochMilli(start(age)));
    }
}
