package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;

public class BucketsAggregatorTests extends IndexedTestCase {
    private static final String DAY = "'period': '1d'";

    /** Eight days, with a spike of 20 in hour 100 and nothing in hours 50 and 51. */
    private double[] addSpikeAndGap() {
        double[] values = Requests.daily(192, 1);
        values[100] += 20;
        values[50] = Double.NaN;
        values[51] = Double.NaN;
        addHourly(values, "a");
        return values;
    }

    private JsonNode withMetrics(String histogram, String metrics, String parameters) throws IOException {
        return search("'h': {'date_histogram': {'field': 't', " + histogram + "}, 'aggs': {" + metrics
                        + ", 'stl': {'robust_stl': {'period': 24, " + parameters + "}}}}")
                .at("/h/buckets");
    }

    public void testDecomposesEachBucket() throws IOException {
        double[] values = addSpikeAndGap();
        JsonNode buckets = buckets(HOURLY, DAY);
        assertEquals(List.of(100), flagged(buckets));
        assertEquals(List.of(50, 51), unjudged(buckets));
        JsonNode spike = buckets.get(100).get("stl");
        assertEquals(
                List.of(
                        "trend",
                        "season",
                        "remainder",
                        "baseline",
                        "lower",
                        "upper",
                        "score",
                        "anomaly",
                        "level_shift",
                        "expected"),
                fields(spike));
        assertEquals(100, spike.get("trend").asDouble(), 0.5);
        assertEquals(8.66, spike.get("season").asDouble(), 1);
        assertEquals(20, spike.get("remainder").asDouble(), 1.5);
        assertEquals("1", spike.get("anomaly").toString());
        assertEquals(values[100], sum(buckets.get(100)), 1e-9);
        JsonNode gap = buckets.get(50).get("stl");
        assertEquals(105, gap.get("baseline").asDouble(), 1);
        assertEquals("null 0", gap.get("score") + " " + gap.get("anomaly"));
    }

    public void testOrderAndKeyedChangeOnlyTheLayout() throws IOException {
        addSpikeAndGap();
        Map<Long, JsonNode> plain = byKey(buckets(HOURLY, DAY));
        JsonNode descending = buckets(HOURLY + ", 'order': {'_key': 'desc'}", DAY);
        assertEquals(hour(191), descending.get(0).get("key").asLong());
        assertEquals(plain, byKey(descending));
        JsonNode byValue = buckets(HOURLY + ", 'order': {'v': 'desc'}", DAY);
        List<String> keys = byValue.findValuesAsText("key");
        assertTrue(keys.indexOf("" + hour(100)) < keys.indexOf("" + hour(6)));
        assertTrue(keys.indexOf("" + hour(6)) < keys.indexOf("" + hour(18)));
        assertEquals(plain, byKey(byValue));
        JsonNode keyed = buckets(HOURLY + ", 'keyed': true", DAY);
        assertEquals(plain.get(hour(1)), keyed.get("2024-01-01T01:00:00.000Z").get("stl"));
    }

    public void testGapPoliciesWithAndWithoutEmptyBuckets() throws IOException {
        addSpikeAndGap();
        String metrics =
                "'avg': {'avg': {'field': 'v'}}, 'sum': {'sum': {'field': 'v'}}, 'f': {'filter': {'match_all': {}}}";
        Map<String, Boolean> gapIsZero = Map.of(
                "'buckets_path': 'sum'", false,
                "'buckets_path': 'avg', 'gap_policy': 'keep_values'", false,
                "'buckets_path': 'sum', 'gap_policy': 'keep_values'", true,
                "'buckets_path': 'avg', 'gap_policy': 'insert_zeros'", true,
                "'buckets_path': '_count'", true,
                "'buckets_path': 'f>_count'", true);
        for (String parameters : new TreeSet<>(gapIsZero.keySet())) {
            JsonNode all = withMetrics(HOURLY, metrics, parameters);
            if (gapIsZero.get(parameters)) {
                assertEquals(parameters, 0, sum(all.get(50)), 1e-9);
            } else {
                assertEquals(parameters, List.of(50, 51), unjudged(all));
            }
            Map<Long, JsonNode> expected = byKey(all);
            expected.keySet().removeAll(Set.of(hour(50), hour(51)));
            assertEquals(
                    parameters, expected, byKey(withMetrics(HOURLY + ", 'min_doc_count': 1", metrics, parameters)));
        }
    }

    public void testReadsAnyNumericPath() throws IOException {
        double[] values = addSpikeAndGap();
        String metrics =
                "'p': {'percentiles': {'field': 'v', 'percents': [99.9]}}, 'x': {'extended_stats': {'field': 'v'}},"
                        + " 'g': {'terms': {'field': 'host'}, 'aggs': {'v': {'max': {'field': 'v'}}}},"
                        + " 'first': {'robust_stl': {'buckets_path': 'x.max', 'period': 24}}";
        for (String path : List.of("p[99.9]", "x.avg", "g[`a`]>v")) {
            JsonNode buckets = withMetrics(HOURLY, metrics, "'buckets_path': '" + path + "'");
            assertEquals(path, values[100], sum(buckets.get(100)), 1e-9);
            assertEquals(path, List.of(50, 51), unjudged(buckets));
        }
        JsonNode twice = withMetrics(HOURLY, metrics, "'buckets_path': 'first.remainder'")
                .get(100);
        assertEquals(twice.at("/first/remainder").asDouble(), sum(twice), 1e-9);
        Exception refusal = expectThrows(
                IllegalArgumentException.class, () -> withMetrics(HOURLY, metrics, "'buckets_path': 'first'"));
        assertTrue(refusal.getMessage(), refusal.getMessage().contains("add one of [trend, season"));
    }

    public void testBucketsThatAnotherPipelineLeavesOutAreGaps() throws IOException {
        double[] values = Requests.daily(96, 1);
        addHourly(values, "a");
        JsonNode buckets = withMetrics(
                HOURLY,
                "'v': {'avg': {'field': 'v'}}, 'd': {'serial_diff': {'buckets_path': 'v', 'lag': 2}}",
                "'buckets_path': 'd', 'gap_policy': 'insert_zeros'");
        assertEquals(List.of(0, 1), unjudged(buckets));
        assertEquals(values[9] - values[7], sum(buckets.get(9)), 1e-9);
    }

    public void testOtherPipelinesReadEachField() throws IOException {
        addSpikeAndGap();
        JsonNode found = search(Requests.buckets(HOURLY, DAY) + """
                , 'worst': {'max_bucket': {'buckets_path': 'h>stl.remainder'}},
                'flags': {'sum_bucket': {'buckets_path': 'h>stl[anomaly]'}},
                'peak': {'max_bucket': {'buckets_path': 'h>stl.season_1'}},
                'none': {'max_bucket': {'buckets_path': 'h>stl.season_2'}}""");
        assertEquals("2024-01-05T04:00:00.000Z", found.at("/worst/keys/0").asText());
        assertEquals(1, found.at("/flags/value").asInt());
        assertEquals(10, found.at("/peak/value").asDouble(), 1);
        assertTrue(found.at("/none/value").isNull());
    }

    public void testSeveralPeriodsHaveAFieldEach() throws IOException {
        addHourly(Requests.daily(96, 2), "a");
        JsonNode result = buckets(HOURLY, "'period': ['1d', '5h']").get(6).get("stl");
        assertEquals(10, result.get("season_2").asDouble(), 1);
        assertEquals(
                result.get("season").asDouble(),
                result.get("season_1").asDouble() + result.get("season_2").asDouble(),
                1e-9);
    }

    public void testPartialBuckets() throws IOException {
        addHourly(Requests.daily(96, 3), "a");
        assertEquals(List.of(), unjudged(buckets(HOURLY, DAY)));
        assertEquals(List.of(0), unjudged(buckets(HOURLY, DAY + ", 'partial_buckets': 'first'")));
        assertEquals(List.of(95), unjudged(buckets(HOURLY, DAY + ", 'partial_buckets': 'last'")));
        now = hour(95) - 1;
        assertEquals(List.of(94, 95), unjudged(buckets(HOURLY, DAY)));
        assertEquals(List.of(0, 94, 95), unjudged(buckets(HOURLY, DAY + ", 'partial_buckets': 'both'")));
        assertEquals(List.of(), unjudged(buckets(HOURLY, DAY + ", 'partial_buckets': 'none'")));
    }

    public void testFutureBucketsHoldAForecastEvenWhenGapsAreZeros() throws IOException {
        addHourly(Requests.daily(120, 4), "a");
        now = hour(120);
        JsonNode buckets = buckets(
                HOURLY + ", 'extended_bounds': {'max': " + hour(126) + "}", DAY + ", 'gap_policy': 'insert_zeros'");
        assertEquals(List.of(), flagged(buckets));
        assertEquals(110, buckets.get(126).at("/stl/baseline").asDouble(), 1);
    }

    /** A shop whose sales follow the wall clock raises nothing when clocks change, whatever the interval. */
    public void testSeasonFollowsTheLocalClock() throws IOException {
        Map<String, String> changes = Map.of(
                "2024-03-31T00:00+01:00[Europe/Berlin]", "1h 90m",
                "2024-10-27T00:00+02:00[Europe/Berlin]", "2h 3h",
                "2024-04-07T00:00+11:00[Australia/Lord_Howe]", "30m",
                "2017-10-14T00:00-03:00[America/Sao_Paulo]", "1h");
        for (String change : new TreeSet<>(changes.keySet())) {
            clear();
            ZonedDateTime day = ZonedDateTime.parse(change);
            SplittableRandom random = new SplittableRandom(5);
            for (ZonedDateTime t = day.minusDays(6); t.isBefore(day.plusDays(4)); t = t.plusMinutes(30)) {
                add(
                        t.toInstant().toEpochMilli(),
                        (t.getHour() >= 9 && t.getHour() < 18 ? 50 : 10) + random.nextDouble(),
                        "a");
            }
            for (String interval : changes.get(change).split(" ")) {
                JsonNode buckets =
                        buckets("'fixed_interval': '" + interval + "', 'time_zone': '" + day.getZone() + "'", DAY);
                for (JsonNode bucket : buckets) {
                    assertEquals(
                            change + interval,
                            0,
                            Double.parseDouble(bucket.at("/stl/remainder").asText()),
                            2);
                }
            }
        }
    }

    public void testACountOverHalfABucketIsNoAnomaly() throws IOException {
        long start = Instant.parse("2024-03-25T23:00:00Z").toEpochMilli();
        for (int t = 0; t < 8 * 24 - 1; t++) {
            add(start + t * Requests.HOUR, 1, "a");
        }
        String histogram = "'fixed_interval': '2h', 'time_zone': 'Europe/Berlin'";
        JsonNode buckets = buckets(histogram, DAY + ", 'buckets_path': '_count'");
        assertEquals(1, buckets.get(61).get("doc_count").asInt());
        assertEquals(List.of(61), unjudged(buckets));
        assertEquals(List.of(), flagged(buckets));
        assertEquals(
                0,
                summary(histogram, DAY + ", 'buckets_path': 'h>_count', 'recent': 90")
                        .at("/recent/missing")
                        .asInt(-1));
    }

    public void testMonthsAreRegularSteps() throws IOException {
        ZonedDateTime start = ZonedDateTime.parse("2015-01-15T12:00+01:00[Europe/Berlin]");
        for (int month = 0; month < 72; month++) {
            if (month != 13) {
                add(start.plusMonths(month).toInstant().toEpochMilli(), month % 12 == 11 ? 40 : 10, "a");
            }
        }
        JsonNode buckets = buckets(
                "'calendar_interval': 'month', 'time_zone': 'Europe/Berlin', 'min_doc_count': 1", "'period': '1y'");
        assertEquals(71, buckets.size());
        assertEquals(List.of(), flagged(buckets));
        assertEquals(27.5, buckets.get(70).at("/stl/season").asDouble(), 0.2);
    }

    public void testNumericHistogramWithAFractionalInterval() throws IOException {
        for (int step = -20; step < 20; step++) {
            for (int copy = 0; step != 3 && copy <= Math.floorMod(step, 4); copy++) {
                add(0, step / 10.0 + 0.05, "a");
            }
        }
        JsonNode found = search("'h': {'histogram': {'field': 'v', 'interval': 0.1, 'min_doc_count': 1}}, "
                        + Requests.summary("'buckets_path': 'h>_count', 'period': 4"))
                .get("s");
        assertEquals(List.of("buckets", "strength"), fields(found.at("/periods/0")));
        assertEquals(1, found.get("anomalies").size());
        assertEquals(0.3, found.at("/anomalies/0/key").asDouble(), 1e-12);
        assertEquals(4, found.at("/anomalies/0/baseline").asDouble(), 0.01);
    }

    public void testAShortSeriesHasAStatusAndAffectsNoOther() throws IOException {
        addSpikeAndGap();
        addHourly(Requests.daily(30, 2), "b");
        JsonNode hosts = search("'g': {'terms': {'field': 'host'}, 'aggs': {" + Requests.buckets(HOURLY, DAY) + "}}")
                .at("/g/buckets");
        assertEquals(List.of(100), flagged(hosts.at("/0/h/buckets")));
        assertEquals(
                Requests.tree(
                        Requests.json(
                                "{'status': 'insufficient_data', 'trend': null, 'season': null, 'remainder': null,"
                                        + " 'baseline': null, 'lower': null, 'upper': null, 'score': null, 'anomaly': null, 'level_shift': null, 'expected': null}")),
                hosts.at("/1/h/buckets/0/stl"));
    }

    public void testFormatAndMeta() throws IOException {
        addSpikeAndGap();
        JsonNode buckets = search(
                        "'h': {'date_histogram': {'field': 't', " + HOURLY
                                + "}, 'aggs': {'v': {'avg': {'field': 'v'}}, 'stl':"
                                + " {'meta': {'colour': 'red'}, 'robust_stl': {'buckets_path': 'v', 'period': 24, 'format': '0 ms'}}}}")
                .at("/h/buckets");
        assertEquals("100 ms", buckets.at("/0/stl/trend_as_string").asText());
        assertEquals("red", buckets.at("/0/stl/meta/colour").asText());
        assertFalse(buckets.at("/50/stl").has("remainder_as_string"));
    }

    public void testExtremeValuesGiveNumbersOrNull() throws IOException {
        double[] extremes = {
            Double.NaN,
            Double.POSITIVE_INFINITY,
            Double.NEGATIVE_INFINITY,
            Double.MAX_VALUE,
            -Double.MAX_VALUE,
            Double.MIN_VALUE,
            0,
            1
        };
        SplittableRandom random = new SplittableRandom(8);
        for (int t = 0; t < 60; t++) {
            add(hour(t), extremes[random.nextInt(extremes.length)], "a");
        }
        for (String method : List.of("refined", "paper")) {
            String parameters = "'period': 6, 'method': '" + method + "'";
            JsonNode found = search(Requests.buckets(HOURLY, parameters) + ", " + Requests.summary(parameters));
            assertEquals("ok", found.at("/s/status").asText());
            String ours = found.findValues("stl") + found.get("s").toString();
            assertFalse(ours, ours.contains("NaN") || ours.contains("Infinity"));
        }
    }
}
