package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.robuststl.elasticsearch.limits.Limits;

/** {@code capacity}, from the request to the response. */
public class CapacityAggregatorTests extends IndexedTestCase {
    private static final int HOURS = 14 * 24;
    private static final String FULL = "'capacity': {'max': 90, 'within': '14d'}";

    /** The hour in which {@link #filling} reaches 90. */
    private static final int DUE = 516;

    private static double[] noisy(int length, IntToDoubleFunction shape) {
        Random noise = new Random(1);
        return IntStream.range(0, length)
                .mapToDouble(t -> shape.applyAsDouble(t) + 0.2 * noise.nextGaussian())
                .toArray();
    }

    private static double[] filling() {
        return noisy(HOURS, t -> 47 + t / 12.0);
    }

    private static String until(int hour) {
        return HOURLY + ", 'extended_bounds': {'max': " + hour(hour) + "}";
    }

    private JsonNode health(String keys, String parameters) throws IOException {
        return search(Requests.series(keys) + ", " + Requests.summary("'buckets_path': 'cpu', " + parameters))
                .get("s");
    }

    private JsonNode capacity(String keys, String parameters) throws IOException {
        return health(keys, parameters).get("capacity");
    }

    private static double hourOf(JsonNode key) {
        assertTrue(key.toString(), key.isIntegralNumber());
        return (double) (key.asLong() - hour(0)) / Requests.HOUR;
    }

    public void testNamesTheTimeOnlyWithinTheHorizon() throws IOException {
        addHourly(filling(), "a");
        JsonNode capacity = capacity(HOURLY, FULL);
        assertEquals(
                List.of("alert", "key", "key_as_string", "earliest_key", "earliest_key_as_string"), fields(capacity));
        assertTrue(capacity.get("alert").asBoolean());
        int due = (int) hourOf(capacity.get("key"));
        assertEquals(DUE, due, 24);
        assertTrue(hourOf(capacity.get("earliest_key")) < due);
        assertEquals(
                Instant.ofEpochMilli(hour(due)),
                Instant.parse(capacity.get("key_as_string").asText()));

        assertEquals(capacity, capacity(HOURLY, "'capacity': {'max': 90, 'within': " + (due - HOURS + 1) + "}"));
        JsonNode early = capacity(HOURLY, "'capacity': {'max': 90, 'within': " + (due - HOURS) + "}");
        assertEquals("false null null", early.get("alert") + " " + early.get("key") + " " + early.get("key_as_string"));
        assertEquals(capacity.get("earliest_key"), early.get("earliest_key"));
    }

    public void testFreeSpaceRunsOutAtTheDefaultBoundOfZero() throws IOException {
        addHourly(Arrays.stream(filling()).map(used -> 90 - used).toArray(), "a");
        assertEquals(
                DUE,
                hourOf(capacity(HOURLY, "'capacity': {'min': 0, 'within': '2w'}")
                        .get("key")),
                24);
    }

    public void testNeitherDirectionNorHoldoutNorABoundAtTheLimitHidesIt() throws IOException {
        addHourly(filling(), "a");
        JsonNode plain = capacity(HOURLY, FULL);
        for (String other :
                List.of("'direction': 'down'", "'direction': 'up'", "'holdout': '3d'", "'bounds': {'max': 90}")) {
            assertEquals(other, plain, capacity(HOURLY, FULL + ", " + other));
        }
    }

    public void testTheHorizonCountsFromTheNewestCompleteBucket() throws IOException {
        addHourly(filling(), "a");
        JsonNode plain = capacity(HOURLY, FULL);
        now = hour(HOURS) + 1;
        assertEquals(plain, capacity(until(HOURS + 10), FULL));
        String day = "'capacity': {'max': 90, 'within': '1d'}";
        assertFalse(capacity(until(2 * DUE), day).get("alert").asBoolean());
    }

    public void testASilentSeriesIsForecastOnAndItsKeyIsNotInThePast() throws IOException {
        addHourly(filling(), "a");
        assertEquals(capacity(HOURLY, FULL), capacity(until(HOURS + 48), FULL));
        assertEquals(DUE + 101, hourOf(capacity(until(DUE + 100), FULL).get("key")), 0);
    }

    public void testTheNewestValueAtTheLimitAlertsEvenWithoutAForecast() throws IOException {
        addHourly(new double[] {50, 90}, "a");
        JsonNode health = health(until(5), FULL);
        assertEquals("insufficient_data", health.get("status").asText());
        assertTrue(health.at("/capacity/alert").asBoolean());
        assertEquals(1, hourOf(health.at("/capacity/key")), 0);
        assertEquals(1, hourOf(health.at("/capacity/earliest_key")), 0);
        String excluded = FULL + ", 'exclude': {'from': " + hour(1) + "}";
        assertFalse(capacity(HOURLY, excluded).get("alert").asBoolean());
    }

    public void testAnEmptySeriesAndOneEmptiedEachNightDoNotAlert() throws IOException {
        assertEquals("false", capacity(HOURLY, FULL).get("alert").toString());
        addHourly(noisy(HOURS, t -> 60 + t % 24), "a");
        assertEquals("false", capacity(HOURLY, FULL).get("alert").toString());
    }

    /** The same keys, through a clock change and months of every length, as a histogram that is extended. */
    public void testAgreesWithTheForecastInAHistogramsBuckets() throws IOException {
        ZoneId zone = ZoneId.of("Europe/Berlin");
        ZonedDateTime end = ZonedDateTime.of(2024, 3, 25, 0, 0, 0, 0, zone);
        for (String unit : List.of("hour", "day", "month")) {
            clear();
            IntToDoubleFunction time = t -> (switch (unit) {
                        case "hour" -> end.plusHours(t - HOURS);
                        case "day" -> end.plusDays(t - HOURS);
                        default -> end.plusMonths(t - HOURS);
                    })
                    .toInstant()
                    .toEpochMilli();
            double[] values = filling();
            IntStream.range(0, HOURS).forEach(t -> add((long) time.applyAsDouble(t), values[t], "a"));
            now = (long) time.applyAsDouble(HOURS);
            String keys = "'calendar_interval': '" + unit + "', 'time_zone': '" + zone + "'";
            JsonNode full = buckets(keys + ", 'extended_bounds': {'max': " + (long) time.applyAsDouble(600) + "}", "")
                    .valueStream()
                    .filter(bucket -> bucket.at("/stl/baseline").asDouble() >= 90)
                    .findFirst()
                    .orElseThrow();
            String parameters = "'capacity': {'max': 90, 'within': 199}";
            for (JsonNode capacity : List.of(
                    capacity(keys, parameters), summary(keys, parameters).get("capacity"))) {
                assertEquals(unit, full.get("key"), capacity.get("key"));
                assertEquals(unit, full.get("key_as_string"), capacity.get("key_as_string"));
            }
        }
    }

    /** The horizon reaches over a clock change that the series itself does not have. */
    public void testChangesNothingElseInTheSummary() throws IOException {
        double[] values = Requests.daily(HOURS, 1);
        Arrays.fill(values, HOURS - 3, HOURS, 40);
        addHourly(values, "a");
        String series = Requests.series(HOURLY + ", 'time_zone': 'Europe/Berlin'");
        for (String parameters : List.of(
                "'recent': 6",
                "'holdout': 2, 'direction': 'down'",
                "'model': 'multiplicative', 'partial_buckets': 'both'")) {
            String plain = "'buckets_path': 'cpu', " + parameters;
            JsonNode found = search(series + ", 'plain': {'robust_stl_summary': {" + plain + "}}, "
                    + Requests.summary(plain + ", 'capacity': {'max': 200, 'within': '90d'}"));
            assertNotNull(((ObjectNode) found.get("s")).remove("capacity"));
            assertEquals(parameters, found.get("plain"), found.get("s"));
        }
    }

    public void testTheHorizonIsChargedToTheLimits() throws IOException {
        addHourly(filling(), "a");
        String far = "'capacity': {'max': 90, 'within': 100000}";
        limits = Requests.limits(50_000, Limits.DEFAULT.work());
        assertRefusedBy("max_buckets", far);
        limits = Requests.limits(Limits.DEFAULT.buckets(), 30_000_000);
        assertTrue(capacity(HOURLY, FULL).get("alert").asBoolean());
        assertRefusedBy("max_work", far);
    }

    private void assertRefusedBy(String setting, String parameters) {
        String message = expectThrows(IllegalArgumentException.class, () -> health(HOURLY, parameters))
                .getMessage();
        assertTrue(message, message.contains("[robust_stl." + setting + "]"));
    }

    public void testTheDefaultWorkSufficesForAThousandHosts() throws IOException {
        double[] values = noisy(14 * 288, t -> 47 + t / 144.0 + StrictMath.sin(t * Math.PI / 144));
        IntStream.range(0, values.length).forEach(t -> add(hour(0) + t * 300_000L, values[t], "a"));
        limits = Requests.limits(Limits.DEFAULT.buckets(), Limits.DEFAULT.fleetWork() / 1_000);
        String month = "'capacity': {'max': 90, 'within': '30d'}";
        assertTrue(capacity("'fixed_interval': '5m'", month).get("alert").asBoolean());
    }

    public void testAFleetCountsThemAndListsTheSoonestFirst() throws IOException {
        addHourly(noisy(HOURS, t -> 50), "calm");
        addHourly(noisy(HOURS, t -> t == HOURS - 1 ? 80 : 50), "loud");
        addHourly(filling(), "later");
        addHourly(noisy(HOURS, t -> 57 + t / 12.0), "soon");
        addHourly(noisy(24, t -> 95), "dead");
        String groups = "'g': {'terms': {'field': 'host'}, 'aggs': {" + Requests.series(until(HOURS - 1)) + ", "
                + Requests.summary("'buckets_path': 'cpu', " + FULL) + "}},";
        JsonNode found = search(groups
                + "'all': {'robust_stl_fleet': {'buckets_path': 'g>s', 'order': 'capacity'}},"
                + "'live': {'robust_stl_fleet': {'buckets_path': 'g>s', 'order': 'capacity', 'retire_after': '1d'}},"
                + "'first': {'min_bucket': {'buckets_path': 'g>s[capacity.key]'}}");
        assertEquals(List.of("soon", "later", "dead", "loud", "calm"), FleetAggregatorTests.keys(found.get("all")));
        assertEquals("3 2", found.at("/all/near_capacity") + " " + found.at("/live/near_capacity"));
        assertEquals(DUE, hourOf(found.at("/all/top/1/capacity/key")), 24);
        assertEquals("dead", found.at("/first/keys/0").asText());
    }
}
