package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.robuststl.elasticsearch.limits.Limits;

public class SummaryAggregatorTests extends IndexedTestCase {
    private static final String DAY = "'period': '1d'";

    /** Ten days, with a dip in hour 40, a step up in hour 120 and a spike in the last hour. */
    private double[] addEvents(String host) {
        double[] values = Requests.daily(240, 1);
        values[40] -= 8;
        for (int t = 120; t < values.length; t++) {
            values[t] += 15;
        }
        values[239] += 30;
        addHourly(values, host);
        return values;
    }

    public void testSumsUpTheSeries() throws IOException {
        double[] values = addEvents("a");
        JsonNode summary = summary(HOURLY, DAY);
        assertEquals(
                List.of("status", "periods", "latest", "recent", "incident", "incidents", "anomalies", "level_shifts"),
                fields(summary));
        assertEquals("ok", summary.get("status").asText());
        assertEquals(
                "24 1d",
                summary.at("/periods/0/buckets") + " "
                        + summary.at("/periods/0/duration").asText());
        assertEquals(
                "2024-01-10T23:00:00.000Z", summary.at("/latest/key_as_string").asText());
        assertEquals(values[239], summary.at("/latest/value").asDouble(), 0);
        JsonNode severity = summary.at("/incident/severity");
        assertTrue(summary.toString(), severity.asInt() >= 25);
        assertEquals(
                Requests.tree(Requests.json("{'alert': true, 'anomalies': 1, 'level_shifts': 0, 'missing': 0,"
                        + " 'max_score': " + summary.at("/latest/score") + ", 'severity': " + severity
                        + ", 'recovered': false, 'events': [{'kind': 'spike', 'key': " + hour(239)
                        + ", 'key_as_string': '2024-01-10T23:00:00.000Z', 'value': " + values[239]
                        + ", 'baseline': " + summary.at("/latest/baseline") + ", 'score': "
                        + summary.at("/latest/score") + ", 'severity': " + severity + "}]}")),
                summary.get("recent"));
        assertEquals(
                List.of("" + hour(239), "" + hour(40)), summary.get("anomalies").findValuesAsText("key"));
        assertEquals(List.of("1", "-1"), summary.get("anomalies").findValuesAsText("anomaly"));
        assertEquals(List.of("" + hour(120)), summary.get("level_shifts").findValuesAsText("key"));
        assertEquals(15, summary.at("/level_shifts/0/size").asDouble(), 1);
    }

    public void testSizeCutsTheListsButNotTheCounts() throws IOException {
        addEvents("a");
        JsonNode summary = summary(HOURLY, DAY + ", 'size': 1, 'recent': '10d'");
        assertEquals(List.of("" + hour(239)), summary.get("anomalies").findValuesAsText("key"));
        assertEquals("2 1", summary.at("/recent/anomalies") + " " + summary.at("/recent/level_shifts"));
    }

    public void testAgreesWithTheBucketsOnlyWhenAskedTheSame() throws IOException {
        addEvents("a");
        JsonNode alone = summary(HOURLY, DAY);
        JsonNode both = search(Requests.buckets(HOURLY, "'period': 24") + ", " + Requests.summary(DAY));
        assertEquals(alone, both.get("s"));
        ObjectNode latest = both.at("/s/latest").deepCopy();
        assertEquals(both.at("/h/buckets/239/stl"), latest.remove(List.of("key", "key_as_string", "value")));
        JsonNode other = search(Requests.buckets(HOURLY, DAY + ", 'direction': 'down'") + ", " + Requests.summary(DAY));
        assertEquals(alone, other.get("s"));
        assertEquals(0, other.at("/h/buckets/239/stl/anomaly").asInt(-1));
    }

    public void testLatestIsTheNewestCompleteBucket() throws IOException {
        addEvents("a");
        now = hour(239) + 1;
        JsonNode running = summary(HOURLY, DAY);
        assertEquals(hour(238), running.at("/latest/key").asLong());
        assertFalse(running.at("/recent/alert").asBoolean(true));
        now = hour(243) + 1;
        JsonNode silent = summary(HOURLY + ", 'extended_bounds': {'max': " + hour(250) + "}", DAY + ", 'recent': '3h'");
        assertEquals(hour(242), silent.at("/latest/key").asLong());
        assertEquals(
                "null null 3",
                silent.at("/latest/value") + " " + silent.at("/recent/max_score") + " " + silent.at("/recent/missing"));
    }

    public void testNoDataAndBadDataHaveAReason() throws IOException {
        JsonNode empty = summary(HOURLY, DAY);
        assertEquals("insufficient_data", empty.get("status").asText());
        assertEquals(
                "[] null false", empty.get("periods") + " " + empty.get("latest") + " " + empty.at("/recent/alert"));
        double[] values = Requests.daily(96, 1);
        values[5] = 0;
        addHourly(values, "a");
        JsonNode zero = summary(HOURLY, DAY + ", 'model': 'multiplicative'");
        assertEquals("non_positive_values", zero.get("status").asText());
        assertTrue(zero.toString(), zero.get("reason").asText().contains("additive"));
    }

    public void testPathGoesThroughSingleAndNamedBuckets() throws IOException {
        addEvents("a");
        JsonNode plain = summary(HOURLY, DAY);
        JsonNode found =
                search("'f': {'filter': {'match_all': {}}, 'aggs': {'g': {'terms': {'field': 'host'}, 'aggs': {"
                        + Requests.buckets(HOURLY, DAY) + "}}}}, "
                        + Requests.summary(DAY + ", 'buckets_path': 'f>g[`a`]>h>v'")
                        + ", 'absent': {'robust_stl_summary': {'buckets_path': 'f>g[`z`]>h>v'}}");
        assertEquals(plain, found.get("s"));
        assertEquals("insufficient_data", found.at("/absent/status").asText());
    }

    public void testPipelinesRankHosts() throws IOException {
        addEvents("loud");
        addHourly(Requests.daily(240, 2), "calm");
        JsonNode found = search("'g': {'terms': {'field': 'host'}, 'aggs': {" + Requests.buckets(HOURLY, DAY) + ", "
                + Requests.summary(DAY) + """
                }}, 'worst': {'max_bucket': {'buckets_path': 'g>s[recent.max_score]'}},
                'same': {'max_bucket': {'buckets_path': 'g>s.max_score'}},
                'newest': {'max_bucket': {'buckets_path': 'g>s[latest.score]'}},
                'alerts': {'sum_bucket': {'buckets_path': 'g>s.alert'}}""");
        assertEquals("loud", found.at("/worst/keys/0").asText());
        assertEquals(found.get("worst"), found.get("same"));
        assertEquals(found.get("worst"), found.get("newest"));
        assertEquals(1, found.at("/alerts/value").asInt());
    }

    public void testLimitsCountEverySeriesAndAggregation() throws IOException {
        addHourly(Requests.daily(100, 1), "a");
        addHourly(Requests.daily(100, 2), "b");
        String request = "'g': {'terms': {'field': 'host'}, 'aggs': {" + Requests.buckets(HOURLY, DAY) + ", "
                + Requests.summary(DAY) + "}}";
        limits = Requests.limits(400, Limits.DEFAULT.work());
        assertEquals(List.of("ok", "ok"), search(request).findValuesAsText("status"));
        limits = Requests.limits(399, Limits.DEFAULT.work());
        String buckets = expectThrows(IllegalArgumentException.class, () -> search(request))
                .getMessage();
        assertTrue(
                buckets,
                buckets.contains("at least [400] buckets") && buckets.contains("[robust_stl.max_buckets] is [399]"));
        limits = Requests.limits(400, 50_000);
        String work = expectThrows(IllegalArgumentException.class, () -> search(request))
                .getMessage();
        assertTrue(work, work.contains("[robust_stl.max_work] is [50000]"));
    }

    /** A wave no higher than the noise fixes its period to a few days, and the calendar settles the rest. */
    public void testTheYearIsFoundInDays() throws IOException {
        for (int seed = 0; seed < 3; seed++) {
            clear();
            Random noise = new Random(seed);
            for (int day = 0; day < 4 * 365; day++) {
                add(hour(24 * day), 100 + StrictMath.sin(2 * Math.PI * day / 365.25) + noise.nextGaussian(), "a");
            }
            JsonNode periods = summary("'calendar_interval': 'day'", "").get("periods");
            assertEquals(List.of("1y"), periods.findValuesAsText("duration"));
        }
    }

    /** An auto_date_histogram is read the same way: by its keys alone. */
    public void testIntervalIsInferredWhereTheRequestDoesNotGiveIt() throws IOException {
        addEvents("a");
        JsonNode bound = summary(HOURLY, DAY);
        String histogram = Requests.buckets(HOURLY, "'period': '150m'");
        JsonNode inferred = run(Requests.parse(inFilter(histogram + ", " + Requests.summary(DAY + ", 'recent': '30m'")
                + ", 'odd':" + " {'robust_stl_summary': {'buckets_path': 'h>v', 'period': '150m'}}")));
        assertEquals(bound, inferred.get("s"));
        assertEquals(
                "unsuitable_interval", inferred.at("/h/buckets/0/stl/status").asText());
        assertTrue(inferred.at("/odd/reason").asText().contains("not a whole number of buckets of [1h]"));
    }
}
