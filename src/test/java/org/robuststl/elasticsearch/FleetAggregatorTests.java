package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.robuststl.elasticsearch.limits.Limits;

/** The framework also runs each search with a breaker that trips at random, and checks that nothing leaks. */
public class FleetAggregatorTests extends IndexedTestCase {
    private static final int HOURS = 96;
    private static final String SERIES =
            Requests.series(HOURLY + ", 'extended_bounds': {'max': " + hour(HOURS - 1) + "}");
    private static final String HEALTH =
            SERIES + ", " + Requests.summary("'buckets_path': 'cpu', 'period': '1d', 'recent': 2");

    private void addHost(String host, double spike, int from, int to) {
        double[] values = Requests.daily(HOURS, 1);
        values[HOURS - 1] += spike;
        Arrays.fill(values, 0, from, Double.NaN);
        Arrays.fill(values, to, HOURS, Double.NaN);
        addHourly(values, host);
    }

    private void addFleet() {
        addHost("calm", 0, 0, HOURS);
        addHost("gone", 0, 0, HOURS - 2);
        addHost("late", 0, 0, HOURS - 1);
        addHost("loud", 30, 0, HOURS);
        addHost("louder", 60, 0, HOURS);
        addHost("new", 60, HOURS - 10, HOURS);
    }

    private static String fleet(String groups, String parameters) {
        return "'g': {" + groups + ", 'aggs': {" + HEALTH + "}}, 'fleet': {'robust_stl_fleet': {'buckets_path': 'g>s'"
                + parameters + "}}";
    }

    static List<String> keys(JsonNode fleet) {
        return fleet.get("top")
                .valueStream()
                .map(group -> group.get("key").toString().replace("\"", ""))
                .toList();
    }

    public void testCountsAndRanks() throws IOException {
        addFleet();
        JsonNode found = search(fleet("'terms': {'field': 'host', 'order': {'_key': 'asc'}}", ""));
        JsonNode fleet = found.get("fleet");
        assertEquals(
                List.of("true", "6", "2", "1", "1", "false"),
                List.of("alert", "groups", "alerting", "silent", "unjudged", "omitted").stream()
                        .map(field -> fleet.get(field).asText())
                        .toList());
        assertEquals(List.of("louder", "loud", "gone"), keys(fleet).subList(0, 3));
        assertTrue(fleet.at("/top/3/recent/max_score").asDouble()
                >= fleet.at("/top/4/recent/max_score").asDouble());
        assertEquals(
                List.of("key", "status", "recent"), fields(fleet.at("/top/0")).subList(0, 3));
        assertEquals(found.at("/g/buckets/4/s/recent"), fleet.at("/top/0/recent"));
        assertEquals(
                "new insufficient_data",
                keys(fleet).get(5) + " " + fleet.at("/top/5/status").asText());
    }

    public void testSizeCutsTheListAndTermsSayWhatTheyLeftOut() throws IOException {
        addFleet();
        JsonNode fleet = search(fleet("'terms': {'field': 'host', 'size': 4, 'order': {'_key': 'asc'}}", ", 'size': 2"))
                .get("fleet");
        assertEquals(List.of("loud", "gone"), keys(fleet));
        assertEquals("4 true", fleet.get("groups") + " " + fleet.get("omitted"));
    }

    private JsonNode churned(String parameters) throws IOException {
        return search(fleet("'terms': {'field': 'host'}", parameters)).get("fleet");
    }

    public void testTheLastToFallSilentLeadsAndOldOnesRetire() throws IOException {
        addHost("calm", 0, 0, HOURS);
        addHost("two", 0, 60, HOURS - 2);
        addHost("five", 0, 0, HOURS - 5);
        addHost("old", 0, 0, 10);
        assertEquals(List.of("two", "five", "old", "calm"), keys(churned("")));
        assertEquals(List.of("two", "five", "calm"), keys(churned(", 'retire_after': '301m'")));
        JsonNode fleet = churned(", 'retire_after': '5h'");
        assertEquals(List.of("two", "calm"), keys(fleet));
        assertEquals("4 1 2", fleet.get("groups") + " " + fleet.get("silent") + " " + fleet.get("retired"));
        assertEquals(fleet, churned(", 'retire_after': 5"));
    }

    public void testAGroupThatAlertsIsNotRetired() throws IOException {
        double[] values = Requests.daily(HOURS - 1, 1);
        values[HOURS - 2] += 60;
        addHourly(values, "crashed");
        assertEquals(List.of("crashed"), keys(churned(", 'retire_after': 1")));
    }

    public void testExcludedTimeDoesNotRetireAGroup() throws IOException {
        addHost("serviced", 0, 0, HOURS - 8);
        addHost("old", 0, 0, 10);
        String window = "'exclude': {'from': " + hour(HOURS - 8) + ", 'to': " + hour(HOURS - 2) + "}, 'recent'";
        JsonNode fleet = search(fleet("'terms': {'field': 'host'}", ", 'retire_after': '3h'")
                        .replace("'recent'", window))
                .get("fleet");
        assertEquals(List.of("serviced"), keys(fleet));
        assertEquals("1 1", fleet.get("silent") + " " + fleet.get("retired"));
    }

    public void testAValueInTheBucketInProgressIsASignOfLife() throws IOException {
        now = hour(HOURS - 1) + 1;
        addHost("born", 0, HOURS - 1, HOURS);
        addHost("back", 0, 0, 10);
        add(hour(HOURS - 1), 100, "back");
        JsonNode fleet = churned(", 'retire_after': '3h'");
        assertEquals(List.of("back", "born"), keys(fleet));
        assertEquals("1 0", fleet.get("silent") + " " + fleet.get("retired"));
    }

    public void testReadsOtherGroupsThroughSingleBuckets() throws IOException {
        addHost("calm", 0, 0, HOURS);
        addHost("loud", 30, 0, HOURS);
        JsonNode fleet = search("'f': {'filter': {'match_all': {}}, 'aggs': {"
                        + "'g': {'composite': {'sources': [{'name': {'terms': {'field': 'host'}}}]}, 'aggs': {"
                        + "'in': {'filter': {'match_all': {}}, 'aggs': {" + HEALTH + "}}}}}},"
                        + "'fleet': {'robust_stl_fleet': {'buckets_path': 'f>g>in>s'}}")
                .get("fleet");
        assertEquals(List.of("{name:loud}", "{name:calm}"), keys(fleet));
    }

    public void testNoGroupIsNoAlert() throws IOException {
        assertEquals(
                Requests.json("{'alert':false,'groups':0,'alerting':0,'open':0,'recovered':0,'silent':0,'retired':0,"
                        + "'unjudged':0,'near_capacity':0,'omitted':false,'partial':false,'top':[]}"),
                search(fleet("'terms': {'field': 'host'}", "")).get("fleet").toString());
    }

    public void testASeriesShowsOnlyFacts() throws IOException {
        addHost("gone", 0, 0, HOURS - 2);
        assertEquals(
                Requests.tree(Requests.json("{'filled_buckets': 94, 'first_key': " + hour(0)
                        + ", 'first_key_as_string': '2024-01-01T00:00:00.000Z', 'last_key': " + hour(95)
                        + ", 'last_key_as_string': '2024-01-04T23:00:00.000Z'}")),
                search(SERIES).get("cpu"));
    }

    public void testWhatOnlyTheMappingRevealsIsRefusedByName() {
        addHost("a", 0, 0, HOURS);
        Map.of(
                        "[field]", "'field': 'host', 'time_field': 't'",
                        "[time_field]", "'field': 'v', 'time_field': 'host'",
                        "[extended_bounds]", "'field': 'v', 'time_field': 't', 'extended_bounds': {'max': 'soon'}")
                .forEach((name, parameters) -> {
                    String request = "'cpu': {'robust_stl_series': {" + HOURLY + ", " + parameters + "}}";
                    String message = expectThrows(IllegalArgumentException.class, () -> search(request))
                            .getMessage();
                    assertTrue(message, message.startsWith(name + " of robust_stl_series aggregation [cpu]"));
                });
    }

    private void assertRefusedBy(String setting, String request) {
        String message = expectThrows(IllegalArgumentException.class, () -> search(request))
                .getMessage();
        assertTrue(message, message.contains("[robust_stl." + setting + "]"));
    }

    public void testEachSeriesHasTheLimitsOfASearchAndTheFleetItsOwn() throws IOException {
        addHost("a", 0, 0, HOURS);
        addHost("b", 0, 0, HOURS);
        String request = fleet("'terms': {'field': 'host'}", "");
        long work = Limits.DEFAULT.work();
        limits = new Limits(HOURS, work, 2 * HOURS, work);
        assertEquals(2, search(request).at("/fleet/groups").asInt());
        limits = new Limits(HOURS - 1, work, 2 * HOURS, work);
        assertRefusedBy("max_buckets", request);
        // With no work allowed, the refusal has to come before any analysis.
        limits = new Limits(HOURS, 0, 2 * HOURS - 1, 0);
        assertRefusedBy("max_fleet_buckets", request);
        limits = new Limits(HOURS, 0, 2 * HOURS, work);
        assertRefusedBy("max_work", request);
        limits = new Limits(HOURS, work, 2 * HOURS, 20_000);
        assertRefusedBy("max_fleet_work", request);
    }

    /** The limit that refuses a larger fleet at once should be the one that it meets first. */
    public void testTheDefaultWorkSufficesForAllTheBucketsOfAFleet() throws IOException {
        int buckets = 14 * 288;
        Random noise = new Random(1);
        for (int t = 0; t < buckets; t++) {
            add(hour(0) + t * 300_000L, 40 + 15 * StrictMath.sin(t * Math.PI / 144) + noise.nextGaussian(), "a");
        }
        long share = Limits.DEFAULT.fleetWork() / Limits.DEFAULT.fleetBuckets() * buckets;
        limits = new Limits(buckets, Limits.DEFAULT.work(), buckets, share);
        JsonNode found =
                search(Requests.series("'fixed_interval': '5m'") + ", " + Requests.summary("'buckets_path': 'cpu'"));
        assertEquals("1d", found.at("/s/periods/0/duration").asText());
    }

    public void testFarApartTimesAreRefusedWithOrWithoutASummary() {
        add(0, 1, "a");
        add(100 * Requests.MONDAY, 1, "a");
        assertRefusedBy("max_buckets", Requests.series("'fixed_interval': '1s'"));
        assertRefusedBy("max_buckets", HEALTH);
    }
}
