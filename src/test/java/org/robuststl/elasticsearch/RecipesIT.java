package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** Runs each request of docs/recipes.md as it stands there. A test's display name is its recipe's heading. */
@ExtendWith(SharedNode.class)
class RecipesIT {
    private static final Pattern RECIPE =
            Pattern.compile("^## ([^\n]+)\n\n```\nGET (\\S+)\n(.*?)```", Pattern.DOTALL | Pattern.MULTILINE);
    private static final long STEP = 300_000;
    private static final long DAY = 24 * Requests.HOUR;
    private static final String NGINX = "logs-nginx.access-recipes";

    private final Random random = new Random(1);
    private final List<Map<String, Object>> documents = new ArrayList<>();
    private final List<String> indices = new ArrayList<>();
    private final long now = System.currentTimeMillis() / STEP * STEP;

    /** Faults start here: early enough to be recognised, and late enough to stay in {@code recent} for a slow test. */
    private final long fault = now - 4 * STEP;

    private Rest node;
    private String path;
    private String body;

    private static Matcher recipes() throws IOException {
        return RECIPE.matcher(Files.readString(Path.of("docs/recipes.md")));
    }

    @BeforeEach
    void readTheRecipe(Rest rest, TestInfo test) throws IOException {
        node = rest;
        recipes()
                .results()
                .filter(recipe -> recipe.group(1).equals(test.getDisplayName()))
                .forEach(recipe -> {
                    path = "/" + recipe.group(2);
                    body = recipe.group(3);
                });
    }

    @AfterEach
    void delete() {
        indices.forEach(index -> node.call("DELETE", "/" + index, ""));
    }

    /** Up to a little after now, since the clock goes on while the test runs. */
    private void eachBucket(int days, LongConsumer plant) {
        LongStream.iterate(now - days * DAY, time -> time <= now + 2 * STEP, time -> time + STEP)
                .forEach(plant);
    }

    private void add(long time, Map<String, Object> fields) {
        Map<String, Object> document = new HashMap<>(fields);
        document.put("@timestamp", time);
        documents.add(document);
    }

    /** One document stands for that many. */
    private void add(long time, double count, Map<String, Object> fields) {
        if (Math.round(count) > 0) {
            add(time, fields);
            documents.get(documents.size() - 1).put("_doc_count", Math.round(count));
        }
    }

    /** Around that level, with a daily wave of 30% and noise of 2%. */
    private double usual(double level, long time) {
        return level * (1 + 0.3 * Math.sin(2 * Math.PI * time / DAY)) * (1 + 0.02 * random.nextGaussian());
    }

    private void load(String index, String... keywords) {
        Map<String, String> types = new HashMap<>(Map.of("@timestamp", "date"));
        Arrays.stream(keywords).forEach(field -> types.put(field, "keyword"));
        node.createIndex(index, 2, types);
        indices.add(index);
        node.index(index, documents);
    }

    private JsonNode answer(String aggregation) {
        return node.call("GET", path, body).get("aggregations").get(aggregation);
    }

    /** The incident of the one group that alerts. */
    private JsonNode onlyIncident(JsonNode fleet, String group, int groups) {
        assertEquals(
                List.of(groups, 1, 1, group, false),
                List.of(
                        fleet.get("groups").asInt(),
                        fleet.get("alerting").asInt(),
                        fleet.get("open").asInt(),
                        fleet.at("/top/0/key").asText(),
                        fleet.get("partial").asBoolean()),
                fleet::toString);
        assertEquals(fault, fleet.at("/top/0/incident/key").asLong(), fleet::toString);
        return fleet.at("/top/0/incident");
    }

    private static double ratio(JsonNode incident) {
        return incident.get("value").asDouble() / incident.get("baseline").asDouble();
    }

    @Test
    void everyRecipeHasATest() throws IOException {
        assertEquals(
                recipes().results().map(recipe -> recipe.group(1)).sorted().toList(),
                Arrays.stream(RecipesIT.class.getDeclaredMethods())
                        .filter(method -> method.isAnnotationPresent(DisplayName.class))
                        .map(method -> method.getAnnotation(DisplayName.class).value())
                        .sorted()
                        .toList());
    }

    @Test
    @DisplayName("Traffic drop")
    void trafficThatStopsPagesWithTheRequestsLost() {
        eachBucket(5, time -> add(time, time < fault ? usual(1000, time) : 0, Map.of()));
        load(NGINX);
        JsonNode health = answer("health");
        assertTrue(health.at("/recent/alert").asBoolean(), health::toString);
        assertEquals("open " + fault, health.at("/incident/state").asText() + " " + health.at("/incident/key"));
        long last = health.at("/latest/key").asLong();
        double lost = LongStream.rangeClosed(fault / STEP, last / STEP)
                .mapToDouble(bucket -> usual(1000, bucket * STEP))
                .sum();
        assertEquals(-lost, health.at("/incident/impact").asDouble(), 0.1 * lost);
    }

    @Test
    @DisplayName("Error rate")
    void moreErrorsPageButMoreTrafficAndOneFailedRequestDoNot() {
        eachBucket(5, time -> {
            boolean late = time >= fault;
            addSpans(time, "checkout", "Server", usual(2000, time), late ? 0.2 : 0.01);
            addSpans(time, "search", "Server", usual(late ? 8000 : 2000, time), 0.01);
            addSpans(time, "search", "Client", 2000, late ? 1 : 0);
            addSpans(time, "admin", "Server", late ? 1 : 50, late ? 1 : 0);
        });
        load("traces-generic.otel-recipes", "kind", "status.code", "resource.attributes.service.name");
        assertEquals(
                0.2, onlyIncident(answer("fleet"), "checkout", 3).get("value").asDouble(), 0.03);
    }

    private void addSpans(long time, String service, String kind, double spans, double failing) {
        double errors = spans * failing + Math.sqrt(spans * failing * (1 - failing)) * random.nextGaussian();
        String name = "resource.attributes.service.name";
        add(time, errors, Map.of(name, service, "kind", kind, "status.code", "Error"));
        add(time, spans - errors, Map.of(name, service, "kind", kind));
    }

    @Test
    @DisplayName("p99 latency")
    void aSlowTailPagesThoughMostRequestsAreAsFast() {
        eachBucket(4, time -> {
            for (String service : List.of("checkout", "search")) {
                for (int request = 0; request < 5; request++) {
                    boolean slow = time >= fault && service.equals("checkout") && request == 4;
                    long micros = Math.round(usual(20_000 * (request + 1), time) * (slow ? 4 : 1));
                    add(
                            time,
                            Map.of(
                                    "service.name",
                                    service,
                                    "processor.event",
                                    "transaction",
                                    "transaction.duration.us",
                                    micros));
                }
            }
        });
        load("traces-apm-recipes", "service.name", "processor.event");
        assertEquals(4, ratio(onlyIncident(answer("fleet"), "checkout", 2)), 0.5);
    }

    @Test
    @DisplayName("A counter")
    void aFloodPagesAndARestartDoesNot() {
        Map<String, Long> counters = new HashMap<>();
        eachBucket(4, time -> {
            for (String host : List.of("flooded", "restarted", "dead", "gone")) {
                for (String device : List.of("eth0", "eth1")) {
                    long bytes = Math.round(usual(3e8, time) * (host.equals("flooded") && time >= fault ? 3 : 1));
                    if (host.equals("restarted") && time == fault) {
                        counters.remove(host + device);
                    }
                    long total = counters.merge(host + device, bytes, Long::sum);
                    if (!(host.equals("dead") && time > now - DAY / 2)
                            && !(host.equals("gone") && time > now - 2 * DAY)) {
                        add(
                                time,
                                Map.of(
                                        "host.name",
                                        host,
                                        "system.network.name",
                                        device,
                                        "system.network.in.bytes",
                                        total));
                    }
                }
            }
        });
        String index = "metrics-system.network-recipes";
        node.createCounterIndex(
                index,
                1,
                List.of("host.name", "system.network.name"),
                "system.network.in.bytes",
                Instant.ofEpochMilli(now - 5 * DAY),
                Instant.ofEpochMilli(now + DAY));
        indices.add(index);
        node.index(index, documents);
        JsonNode fleet = answer("fleet");
        double bytesASecond = 2 * 3 * usual(1e6, fault);
        assertEquals(
                bytesASecond, onlyIncident(fleet, "flooded", 4).get("value").asDouble(), 0.15 * bytesASecond);
        assertEquals("1 1", fleet.get("silent") + " " + fleet.get("retired"));
    }

    @Test
    @DisplayName("A new log category")
    void theFirstErrorsOfALoggerPage() {
        eachBucket(15, time -> {
            add(time, usual(100, time), Map.of("log.level", "error", "log.logger", "retries"));
            if (time >= fault) {
                add(time, 40, Map.of("log.level", "ERROR", "log.logger", "payments"));
                add(time, 900, Map.of("log.level", "INFO", "log.logger", "startup"));
            }
        });
        load("logs-app-recipes", "log.level", "log.logger");
        assertEquals(
                40, onlyIncident(answer("fleet"), "payments", 2).get("value").asDouble());
    }

    @Test
    @DisplayName("A disk filling")
    void theDiskThatFillsFirstLeadsWithItsDate() {
        for (long time = now - 28 * DAY; time <= now; time += Requests.HOUR) {
            double days = (double) (time - now) / DAY;
            addDisk(time, "db", "/", 0.85);
            addDisk(time, "db", "/data", 0.8 + 0.01 * days);
            addDisk(time, "web", "/", 0.2 + 0.005 * days);
            addDisk(time, "web", "/var", 0.8 + 0.02 * days);
        }
        load("metrics-system.filesystem-recipes", "host.name", "system.filesystem.mount_point");
        JsonNode fleet = answer("fleet");
        assertEquals(2, fleet.get("near_capacity").asInt(), fleet::toString);
        assertEquals(
                "/var /data",
                fleet.at("/top/0/key/mount").asText() + " "
                        + fleet.at("/top/1/key/mount").asText());
        Instant due = Instant.parse(fleet.at("/top/0/capacity/key_as_string").asText());
        assertEquals(5, (double) (due.toEpochMilli() - now) / DAY, 0.5);
    }

    private void addDisk(long time, String host, String mount, double used) {
        double noisy = used + 0.001 * random.nextGaussian();
        add(
                time,
                Map.of("host.name", host, "system.filesystem.mount_point", mount, "system.filesystem.used.pct", noisy));
    }

    @Test
    @DisplayName("Which region explains it")
    void theLargestLossLeads() {
        eachBucket(5, time -> {
            add(time, usual(9000, time), Map.of("cloud.region", "us-east-1"));
            add(time, usual(time < fault ? 5000 : 2500, time), Map.of("cloud.region", "eu-west-1"));
            add(time, time < fault ? usual(100, time) : 0, Map.of("cloud.region", "af-south-1"));
        });
        load(NGINX, "cloud.region");
        JsonNode top = answer("fleet").get("top");
        assertEquals(
                List.of("eu-west-1", "af-south-1", "us-east-1"),
                top.valueStream().map(region -> region.get("key").asText()).toList());
        assertEquals(0.5, ratio(top.at("/0/incident")), 0.1);
    }

    /** The downtime moves within the window from week to week, so that no season can learn it. */
    @Test
    @DisplayName("A weekly maintenance window")
    void downtimeInTheWindowIsNoIncident() {
        eachBucket(15, time -> {
            ZonedDateTime local = Instant.ofEpochMilli(time).atZone(ZoneId.of("Europe/Berlin"));
            boolean down = local.getDayOfWeek() == DayOfWeek.SUNDAY && local.getHour() == 4 + time / (7 * DAY) % 2;
            add(time, down ? 0 : usual(1000, time + 1000L * local.getOffset().getTotalSeconds()), Map.of());
        });
        load(NGINX);
        JsonNode health = answer("health");
        assertEquals("ok []", health.get("status").asText() + " " + health.get("incidents"));
        body = body.replace(", \"every\": \"1w\"", "");
        assertFalse(answer("health").get("incidents").isEmpty());
    }
}
