package org.robuststl.demo;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Made-up CPU and disk readings of a few hosts, one a minute, with faults planted in them. They are the same whenever they end. */
final class ServiceMetrics {
    static final String INDEX = "service-metrics";
    static final Duration HISTORY = Duration.ofDays(18);

    /** A deployment raises every host's load for good, by far less than the outage takes: that must not look like its end. */
    static final Fault LEVEL_SHIFT = Fault.lasting(Duration.ofHours(108));

    static final Fault SPIKE = new Fault(Duration.ofHours(78), Duration.ofMinutes(20));
    static final Fault GAP = new Fault(Duration.ofHours(46), Duration.ofHours(3));

    /** On search-1: the incident that has recovered. */
    static final Fault OUTAGE = new Fault(Duration.ofHours(21), Duration.ofHours(3));

    /** On checkout-1: the incident that is open. */
    static final Fault OVERLOAD = Fault.lasting(Duration.ofMinutes(90));

    /** In percent. The disk of search-2 reaches it {@link #DISK_FULL_IN} after the end. */
    static final int DISK_LIMIT = 90;

    static final Duration DISK_FULL_IN = Duration.ofDays(6);

    private static final List<String> HOSTS = List.of("checkout-1", "search-1", "search-2", "gateway-1", "gateway-2");

    /** It starts {@code age} before the end. */
    record Fault(Duration age, Duration length) {
        static Fault lasting(Duration age) {
            return new Fault(age, Duration.ofDays(36_500));
        }

        boolean holdsAt(Duration before) {
            return before.compareTo(age) <= 0 && before.compareTo(age.minus(length)) > 0;
        }
    }

    private final Instant end;
    private final Random random = new Random(1);

    /** Of the first reading that is not indexed yet. */
    private Duration age = HISTORY;

    /** The faults' ages count from the last half hour before {@code now}, so that each starts with a bucket. */
    ServiceMetrics(Instant now) {
        end = Instant.ofEpochSecond(now.getEpochSecond() / 1800 * 1800);
    }

    Instant end() {
        return end;
    }

    Instant start(Fault fault) {
        return end.minus(fault.age());
    }

    /** Creates {@link #INDEX} with the readings up to a time. */
    void load(Rest rest, Instant until) {
        rest.createIndex(INDEX, 1, Map.of("@timestamp", "date", "host", "keyword", "cpu", "double", "disk", "double"));
        append(rest, until);
    }

    /** Indexes the readings that have come due since the last call. */
    synchronized void append(Rest rest, Instant until) {
        List<Map<String, Object>> documents = new ArrayList<>();
        for (; !end.minus(age).isAfter(until); age = age.minusMinutes(1)) {
            if (!GAP.holdsAt(age)) {
                HOSTS.forEach(host -> documents.add(Map.of(
                        "@timestamp",
                        end.minus(age).toEpochMilli(),
                        "host",
                        host,
                        "cpu",
                        Math.round(cpu(host) * 100) / 100.0,
                        "disk",
                        Math.round(disk(host) * 100) / 100.0)));
            }
        }
        rest.index(INDEX, documents);
    }

    private double cpu(String host) {
        double noise = 2.5 * random.nextGaussian();
        if (host.equals("search-1") && OUTAGE.holdsAt(age)) {
            return Math.max(0, 5 + noise / 2);
        }
        double phase = 2 * Math.PI * (0.6 + days());
        double season = -11 * Math.cos(phase - 0.8) - 4 * Math.cos(2 * phase - 0.6);
        double trend = 43 + 2 * HOSTS.indexOf(host) + 0.2 * days() + (LEVEL_SHIFT.holdsAt(age) ? 4 : 0);
        double spike = SPIKE.holdsAt(age) ? 19 : 0;
        double overload = host.equals("checkout-1") && OVERLOAD.holdsAt(age) ? 36 : 0;
        return Math.min(100, trend + season + spike + overload + noise);
    }

    private double disk(String host) {
        double level = host.equals("search-2")
                ? DISK_LIMIT + 1.5 * (days() - DISK_FULL_IN.toDays())
                : 35 + 3 * HOSTS.indexOf(host) + 0.05 * days();
        return Math.min(100, level + 0.6 * Math.sin(2 * Math.PI * days()) + 0.1 * random.nextGaussian());
    }

    /** Since the end, so negative in the history. */
    private double days() {
        return -age.toMinutes() / 1440.0;
    }
}
