package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** {@code exclude}, {@code bounds} and the month, from the request to the response. */
public class CalendarAggregatorTests extends IndexedTestCase {
    private static final String DAY = "'period': '1d'";

    private List<Integer> excluded(String histogram, String ranges) throws IOException {
        return unjudged(buckets(histogram, DAY + ", 'exclude': " + ranges));
    }

    public void testBucketsThatOverlapARangeAreExcluded() throws IOException {
        addHourly(Requests.daily(96, 1), "a");
        now = hour(96);
        assertEquals(List.of(24, 25), excluded(HOURLY, "[{'from': '2024-01-02', 'to': '2024-01-02T02:00'}]"));
        assertEquals(
                List.of(0, 3, 4, 94, 95),
                excluded(
                        HOURLY,
                        "[{'from': 'now-90m', 'key': 'deploy'}, {'to': " + (hour(0) + 1)
                                + "}, {'from': '2024-01-01T03:59Z', 'to': '2024-01-01T04:01Z'}]"));
        assertEquals(
                List.of(23, 30),
                excluded(
                        HOURLY + ", 'time_zone': 'Europe/Berlin'",
                        "[{'from': '2024-01-02', 'to': '2024-01-02||+1h'}, {'from': '2024-01-02T06:00Z', 'to': '2024-01-02T07:00Z'}]"));
        assertEquals(
                List.of(),
                excluded(
                        HOURLY, "[{'to': '2020-01-01'}, {'from': '2030-01-01'}, {'from': 'now', 'to': '2024-01-02'}]"));
    }

    public void testARangeRepeatsFromItsFirstTimeOn() throws IOException {
        addHourly(Requests.daily(96, 1), "a");
        String range = "{'from': '2024-01-02T10:00', 'to': '2024-01-02T11:30', 'every': '1d'}";
        assertEquals(List.of(34, 35, 58, 59, 82, 83), excluded(HOURLY, range));
        assertEquals(
                List.of(0, 33, 34, 81, 82),
                excluded(
                        HOURLY + ", 'time_zone': 'Europe/Berlin'",
                        "[" + range.replace("1d", "2 days") + ", {'to': " + hour(1) + "}]"));
        assertEquals(List.of(), excluded(HOURLY, "{'from': 1e300, 'to': 2e300, 'every': '1y'}"));
    }

    public void testANumericHistogramExcludesNumbers() throws IOException {
        for (int i = 0; i < 12; i++) {
            add(0, 0.1 * i + 0.05, "a");
        }
        JsonNode buckets = search("'h': {'histogram': {'field': 'v', 'interval': 0.1}, 'aggs': {'stl': {'robust_stl':"
                        + " {'buckets_path': '_count', 'period': 2, 'exclude': [{'from': 0.3, 'to': 0.6}]}}}}")
                .at("/h/buckets");
        assertEquals(List.of(3, 4, 5), unjudged(buckets));
    }

    public void testAnExcludedOutageTeachesNothingAndIsNotMissing() throws IOException {
        double[] values = Requests.daily(168, 1);
        double usual = values[150];
        Arrays.fill(values, 72, 168, 3);
        values[166] = Double.NaN;
        addHourly(values, "a");
        String parameters = DAY + ", 'exclude': [{'from': '2024-01-04', 'to': '2024-01-08'}]";
        JsonNode found = search(Requests.buckets(HOURLY, parameters) + ", "
                + Requests.summary(parameters + ", 'recent': '5d'") + ", " + Requests.series(HOURLY)
                + ", 'same': {'robust_stl_summary': {'buckets_path': 'cpu', 'recent': '5d', " + parameters + "}}");
        assertEquals(usual, found.at("/h/buckets/150/stl/baseline").asDouble(), 2);
        assertEquals(List.of(), flagged(found.at("/h/buckets")));
        assertEquals(
                "false 0 3.0 null",
                found.at("/s/recent/alert") + " " + found.at("/s/recent/missing") + " " + found.at("/s/latest/value")
                        + " " + found.at("/s/latest/score"));
        assertEquals(found.get("s"), found.get("same"));
    }

    public void testBoundsReachBothAggregationsApart() throws IOException {
        addHourly(Requests.daily(96, 1), "a");
        JsonNode found = search(Requests.buckets(HOURLY, DAY + ", 'bounds': {'max': '108'}") + ", "
                + Requests.summary(DAY + ", 'bounds': 'none'"));
        assertEquals("108.0 1", found.at("/h/buckets/6/stl/upper") + " " + found.at("/h/buckets/6/stl/anomaly"));
        assertEquals(0, found.at("/s/anomalies").size());
    }

    public void testAYearOfWeeksIsTheCalendarsOnlyWhenAskedFor() throws IOException {
        Random noise = new Random(1);
        for (int week = 0; week < 260; week++) {
            add(hour(168 * week), 100 + 20 * StrictMath.sin(2 * Math.PI * week / 52.1775) + noise.nextDouble(), "a");
        }
        JsonNode found = search(Requests.series("'calendar_interval': 'week'")
                + ", 'year': {'robust_stl_summary': {'buckets_path': 'cpu', 'period': '1y'}}"
                + ", 'weeks': {'robust_stl_summary': {'buckets_path': 'cpu', 'period': '52w'}}");
        assertEquals("1y", found.at("/year/periods/0/duration").asText());
        assertEquals("52w", found.at("/weeks/periods/0/duration").asText());
    }

    /** In UTC the job would fall on the last day of the month, and move by an hour twice a year. */
    public void testTheMonthFollowsTheWallClock() throws IOException {
        ZoneId zone = ZoneId.of("Australia/Sydney");
        ZonedDateTime start = Instant.parse("2024-01-20T13:00:00Z").atZone(zone);
        Random noise = new Random(1);
        for (ZonedDateTime time = start; time.getMonthValue() < 6 || time.getHour() < 5; time = time.plusHours(1)) {
            boolean job = time.getDayOfMonth() == 1 && time.getHour() == 4;
            add(time.toInstant().toEpochMilli(), (job ? 150 : 100) + noise.nextDouble(), "a");
        }
        String keys = HOURLY + ", 'time_zone': '" + zone + "'";
        JsonNode summary = search(Requests.series(keys) + ", "
                        + Requests.summary("'buckets_path': 'cpu', 'period': ['1M', '1d']"))
                .get("s");
        assertEquals(List.of("1d", "1M"), summary.get("periods").findValuesAsText("duration"));
        assertEquals(50, summary.at("/latest/season_2").asDouble(), 1);
        assertEquals(0, summary.get("anomalies").size());
    }
}
