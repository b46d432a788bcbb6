package org.robuststl.demo;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Made-up CPU readings of a few hosts: a daily cycle, noise and incidents. They are the same whenever they end. */
record ServiceMetrics(Instant now) {
    static final String INDEX = "service-metrics";
    private static final List<String> HOSTS = List.of("checkout-1", "search-1", "search-2", "gateway-1", "gateway-2");

    static final Duration HISTORY = Duration.ofDays(18);
    static final Duration INCIDENT = Duration.ofMinutes(20);
    static final Duration GAP_LENGTH = Duration.ofHours(3);

    // How long before the end each event starts. The last one hits the first host alone, the others hit all.
    static final Duration DIP = Duration.ofHours(57);
    static final Duration LEVEL_SHIFT = Duration.ofHours(44);
    static final Duration GAP = Duration.ofHours(31);
    static final Duration SPIKE = Duration.ofHours(9);
    static final Duration ONE_HOST_SPIKE = INCIDENT;

    private static final double NOISE = 2.5;

    /** What the events' ages count from: the last ten-minute mark, so that each event starts with a bucket. */
    Instant end() {
        return Instant.ofEpochSecond(now.getEpochSecond() / 600 * 600);
    }

    /** Creates {@link #INDEX} with one reading a minute from each host, up to {@code now}. */
    void load(Rest rest) {
        rest.createIndex(INDEX, 1, Map.of("@timestamp", "date", "host", "keyword", "cpu", "double"));
        Random random = new Random(1);
        List<Map<String, Object>> documents = new ArrayList<>();
        for (Duration age = HISTORY; !end().minus(age).isAfter(now); age = age.minusMinutes(1)) {
            if (during(age, GAP, GAP_LENGTH)) {
                continue;
            }
            for (int host = 0; host < HOSTS.size(); host++) {
                double cpu = noiseFree(age, host) + NOISE * random.nextGaussian();
                documents.add(Map.of(
                        "@timestamp", end().minus(age).toEpochMilli(),
                        "host", HOSTS.get(host),
                        "cpu", Math.round(cpu * 100) / 100.0));
            }
        }
        rest.index(INDEX, documents);
    }

    private double noiseFree(Duration age, int host) {
        double phase = 2 * Math.PI * (0.6 - age.toMinutes() / 1440.0);
        double season = -11 * Math.cos(phase - 0.8) - 4 * Math.cos(2 * phase - 0.6);
        double trend = 38 + 2 * host - 0.2 * age.toMinutes() / 1440 + (age.compareTo(LEVEL_SHIFT) <= 0 ? 9 : 0);
        double incidents = (during(age, DIP, INCIDENT) ? -13 : 0)
                + (during(age, SPIKE, INCIDENT) ? 19 : 0)
                + (host == 0 && during(age, ONE_HOST_SPIKE, INCIDENT) ? 32 : 0);
        return trend + season + incidents;
    }

    private static boolean during(Duration age, Duration start, Duration length) {
        return age.compareTo(start) <= 0 && age.compareTo(start.minus(length)) > 0;
    }
}
