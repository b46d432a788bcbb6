package org.robuststl.elasticsearch.timeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.common.breaker.NoopCircuitBreaker;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.elasticsearch.EsLogging;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.elasticsearch.limits.SeriesBudget;

@ExtendWith(EsLogging.class)
class TimelineTest {
    private static Timeline timeline(BucketKeys grid, double... keys) {
        SearchScope scope = new SearchScope(0, Limits.DEFAULT, false);
        return new Timeline(
                grid,
                keys,
                1,
                new SeriesBudget("test", scope, scope, () -> false, new NoopCircuitBreaker("none"), false));
    }

    private static DateKeys grid(String interval, String zone, String offset) {
        DateHistogramAggregationBuilder histogram = new DateHistogramAggregationBuilder("h").offset(offset);
        if (Character.isDigit(interval.charAt(0))) {
            histogram.fixedInterval(new DateHistogramInterval(interval));
        } else {
            histogram.calendarInterval(new DateHistogramInterval(interval));
        }
        return DateKeys.of(histogram, ZoneId.of(zone));
    }

    private static double at(String time) {
        return Instant.parse(time).toEpochMilli();
    }

    private static double[] keys(Timeline timeline) {
        return IntStream.range(0, timeline.size()).mapToDouble(timeline::key).toArray();
    }

    /** Zones with changes of an hour, of half an hour, at midnight, of two hours and of a whole day. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "UTC",
                "+05:45",
                "Europe/Berlin",
                "Australia/Lord_Howe",
                "America/Sao_Paulo",
                "America/Havana",
                "Antarctica/Troll",
                "Pacific/Apia"
            })
    void twoKeysImplyTheBucketsThatElasticsearchWouldMake(String zone) {
        long from = (long) at("2011-02-01T00:00:00Z");
        long to = (long) at("2012-01-15T00:00:00Z");
        for (String interval : List.of(
                "45m", "1h", "90m", "2h", "3h", "7h", "12h", "1d", "7d", "hour", "day", "week", "month", "quarter")) {
            for (String offset : List.of("0h", "+6h", "-20m")) {
                DateKeys grid = grid(interval, zone, offset);
                Rounding.Prepared rounding = grid.rounding().prepare(from - Interval.DAY, to + Interval.DAY);
                double[] expected = LongStream.iterate(
                                rounding.round(from), key -> key < to, rounding::nextRoundingValue)
                        .mapToDouble(key -> key + grid.offset())
                        .toArray();
                String label = interval + " " + offset;
                assertArrayEquals(expected, keys(timeline(grid, expected[0], expected[expected.length - 1])), label);
                Timeline whole = timeline(grid, expected);
                assertArrayEquals(expected, keys(whole), label);
                assertTrue(whole.isAligned(), label);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1h   | Europe/Berlin       | 0h  | 2024-03-30T23:00:00Z | 2024-03-31T02:00:00Z | [0, 1, 3, 4]
            1h   | Europe/Berlin       | +6h | 2024-03-30T23:00:00Z | 2024-03-31T02:00:00Z | [0, 1, 3, 4]
            hour | Europe/Berlin       | 0h  | 2024-10-26T23:00:00Z | 2024-10-27T02:00:00Z | [0, 1, 1, 2]
            30m  | Europe/Berlin       | 0h  | 2024-10-27T00:30:00Z | 2024-10-27T02:00:00Z | [1, 0, 1, 2]
            2h   | Europe/Berlin       | 0h  | 2024-03-30T23:00:00Z | 2024-03-31T04:00:00Z | null
            2h   | Europe/Berlin       | 0h  | 2024-10-26T22:00:00Z | 2024-10-27T03:00:00Z | [0, 1, 1, 2]
            3h   | Europe/Berlin       | 0h  | 2024-10-26T22:00:00Z | 2024-10-27T05:00:00Z | null
            30m  | Australia/Lord_Howe | 0h  | 2024-10-05T14:30:00Z | 2024-10-05T16:00:00Z | [0, 1, 3, 4]
            day  | America/Sao_Paulo   | 0h  | 2017-10-13T03:00:00Z | 2017-10-17T02:00:00Z | null
            1d   | Europe/Berlin       | +6h | 2024-10-26T04:00:00Z | 2024-10-29T05:00:00Z | null
            day  | Pacific/Apia        | 0h  | 2011-12-28T10:00:00Z | 2011-12-31T10:00:00Z | [0, 1, 3, 4]
            1h   | UTC                 | 0h  | 2024-03-30T23:00:00Z | 2024-03-31T02:00:00Z | null
            """)
    void clockSkipsAndRepeatsAsTheWallClockDoes(
            String interval, String zone, String offset, String first, String last, String clock) {
        assertEquals(
                clock,
                Arrays.toString(timeline(grid(interval, zone, offset), at(first), at(last))
                        .clock()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5m      | [12, 288, 2016]
            hour    | [24, 168]
            7h      | [24]
            1d      | [7, 365]
            day     | [7, 365]
            7d      | [52]
            week    | [52]
            month   | [12]
            quarter | [4]
            year    | []
            """)
    void theCalendarOffersItsPeriods(String interval, String periods) {
        assertEquals(
                periods, Arrays.toString(grid(interval, "UTC", "0h").interval().calendarPeriods()));
    }

    @Test
    void bucketEndsWhereTheNextStarts() {
        Timeline days =
                timeline(grid("day", "Europe/Berlin", "0h"), at("2024-10-25T22:00:00Z"), at("2024-10-26T22:00:00Z"));
        assertEquals(0, days.endedBy(0));
        assertEquals(1, days.endedBy((long) at("2024-10-27T22:59:59Z")));
        assertEquals(2, days.endedBy((long) at("2024-10-27T23:00:00Z")));
        assertFalse(days.isUneven(1), "a day of 25 hours is a regular step");
    }

    @Test
    void keysOfADownsampledIndexKeepTheirOwnOffset() {
        double first = at("2024-03-30T20:15:00Z");
        assertEquals(
                11,
                timeline(grid("1h", "Europe/Berlin", "0h"), first, first + 10 * Interval.HOUR)
                        .size());
    }

    /** Days of a downsampled index are moved back by five hours in New York, also across its day of 23 hours. */
    @Test
    void keysOfADownsampledIndexInTheWestAreOneGrid() {
        double[] keys = {
            at("2024-03-09T00:00:00Z"),
            at("2024-03-10T00:00:00Z"),
            at("2024-03-10T23:00:00Z"),
            at("2024-03-11T23:00:00Z")
        };
        Timeline timeline = timeline(grid("1d", "America/New_York", "0h"), keys);
        assertArrayEquals(keys, keys(timeline));
        assertTrue(timeline.isAligned());
    }

    @Test
    void keysOnTwoGridsAreNoticed() {
        double first = at("2024-03-09T00:00:00Z");
        assertFalse(timeline(grid("1h", "+05:30", "0h"), first, first + 9.5 * Interval.HOUR)
                .isAligned());
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0, -700", "0.3, 0.07, 3", "0.001, 0, 1e12", "1e-9, 0, 0", "2.5, 1, 0"})
    void fractionalIntervalsDoNotDrift(double interval, double offset, double start) {
        Timeline timeline = timeline(
                new NumericKeys(interval, offset), start * interval + offset, (start + 50_000) * interval + offset);
        assertEquals(50_001, timeline.size());
        assertNull(timeline.clock());
    }

    @Test
    void farApartKeysAreRefusedBeforeTheyAreLaidOut() {
        for (double last : new double[] {1e13, 9e18, Double.POSITIVE_INFINITY}) {
            String message = assertThrows(
                            IllegalArgumentException.class, () -> timeline(grid("1s", "Europe/Berlin", "0h"), 0, last))
                    .getMessage();
            assertTrue(message.contains("[robust_stl.max_buckets]"), message);
        }
    }

    @Test
    void keysAtTheEndsOfTimeDoNotOverflow() {
        for (String interval : List.of("1ms", "1h", "month")) {
            for (double key : new double[] {Long.MIN_VALUE, Long.MAX_VALUE}) {
                Timeline timeline = timeline(grid(interval, "Europe/Berlin", "0h"), key);
                assertEquals(1, timeline.size());
                assertNull(timeline.clock());
            }
        }
    }

    /** Keys as auto_date_histogram makes them: runs of whole hours, days or months from the first bucket. */
    @Test
    void infersTheIntervalFromTheKeys() {
        ZonedDateTime start = ZonedDateTime.parse("2024-03-30T01:00+01:00[Europe/Berlin]");
        Map<String, IntFunction<ZonedDateTime>> cases = Map.of(
                "5m", i -> start.plusMinutes(5L * i),
                "3h", i -> start.plusHours(3L * i),
                "1d", start::plusDays,
                "1w", start::plusWeeks,
                "1M", i -> start.withDayOfMonth(1).plusMonths(i),
                "3M", i -> start.withDayOfMonth(1).plusMonths(3L * i),
                "1y", start::plusYears);
        cases.forEach((interval, key) -> {
            double[] all = IntStream.range(0, 20)
                    .mapToDouble(i -> key.apply(i).toInstant().toEpochMilli())
                    .toArray();
            double[] some = IntStream.range(0, 20)
                    .filter(i -> i != 7)
                    .mapToDouble(i -> all[i])
                    .toArray();
            Timeline timeline = timeline(InferredKeys.of(some, true, start.getZone()), some);
            assertEquals(interval, timeline.interval().describe(1));
            assertArrayEquals(all, keys(timeline), interval);
            assertNull(timeline.clock(), interval);
        });
        double[] hours = IntStream.range(23, 27)
                .mapToDouble(i -> start.plusHours(i).toInstant().toEpochMilli())
                .toArray();
        assertArrayEquals(
                new int[] {0, 1, 3, 4},
                timeline(InferredKeys.of(hours, true, start.getZone()), hours).clock());
    }
}
