package org.robuststl.elasticsearch.timeline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.elasticsearch.common.breaker.NoopCircuitBreaker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.elasticsearch.limits.SeriesBudget;

class RepeatingRangeTest {
    private static final long STEP = 15 * Interval.MINUTE;

    private static SeriesBudget budget(long work) {
        SearchScope scope = new SearchScope(0, new Limits(Limits.MOST_BUCKETS, work, 0, 0), false);
        return new SeriesBudget("test", scope, scope, () -> false, new NoopCircuitBreaker("test"), false);
    }

    private static Timeline timeline(String from, String to) {
        double[] ends = {millis(from + "T00:00"), millis(to + "T00:00") - STEP};
        return new Timeline(new NumericKeys(STEP, 0), ends, 1, budget(Long.MAX_VALUE));
    }

    private static double millis(String utc) {
        return (double) LocalDateTime.parse(utc).toInstant(ZoneOffset.UTC).toEpochMilli();
    }

    private static BitSet excluded(RepeatingRange range, Timeline timeline, long work) {
        return timeline.overlapping(new ExcludedRanges(List.of(), List.of(range)).over(timeline, budget(work)));
    }

    @ParameterizedTest
    @CsvSource({
        "2024-01-31T10:00, 2024-01-31T12:00,  1, 2024-02-29T10:00, 2024-02-29T12:00",
        "2024-01-31T10:00, 2024-01-31T12:00,  1, 2024-03-31T10:00, 2024-03-31T12:00",
        "2024-01-31T00:00, 2024-02-01T00:00,  1, 2025-02-28T00:00, 2025-03-01T00:00",
        "2024-01-30T22:00, 2024-01-31T02:00,  1, 2024-02-29T22:00, 2024-03-01T02:00",
        "2024-04-30T22:00, 2024-05-01T02:00,  1, 2024-05-30T22:00, 2024-05-31T02:00",
        "2024-01-28T00:00, 2024-02-01T00:00,  1, 2025-02-28T00:00, 2025-03-01T00:00",
        "2024-01-28T00:00, 2024-01-31T00:00,  1, 2025-02-28T00:00, 2025-03-01T00:00",
        "2024-02-29T00:00, 2024-03-01T00:00, 12, 2025-02-28T00:00, 2025-03-01T00:00",
        "2024-02-29T00:00, 2024-03-01T00:00, 12, 2028-02-29T00:00, 2028-03-01T00:00",
        "2023-02-20T00:00, 2023-03-01T00:00, 12, 2024-02-20T00:00, 2024-03-01T00:00",
        "1990-12-24T00:00, 1991-01-02T00:00, 12, 2024-12-24T00:00, 2025-01-02T00:00",
    })
    void monthsKeepTheirDates(
            LocalDateTime from, LocalDateTime to, int months, LocalDateTime start, LocalDateTime end) {
        Timeline timeline = timeline(
                start.toLocalDate().minusDays(9).toString(),
                end.toLocalDate().plusDays(9).toString());
        assertEquals(
                timeline.overlapping(List.of(new KeyRange(millis(start.toString()), millis(end.toString())))),
                excluded(new RepeatingRange(from, to, Interval.ofMonths(months), ZoneOffset.UTC), timeline, 100_000));
    }

    /** A bucket is excluded exactly when its own wall clock lies in an occurrence, unless the clock goes back in it. */
    @ParameterizedTest
    @CsvSource({"Europe/Berlin", "America/Santiago", "Australia/Lord_Howe", "Asia/Kathmandu"})
    void daysAndWeeksFollowTheWallClock(ZoneId zone) {
        Random random = new Random(1);
        Timeline timeline = timeline("2024-03-01", "2024-11-15");
        for (int run = 0; run < 24; run++) {
            long every = run % 2 == 0 ? Interval.DAY : Interval.WEEK;
            LocalDateTime from = LocalDateTime.parse("2024-03-09T22:00").plusMinutes(15L * run);
            long length = STEP * (1 + random.nextInt(12));
            RepeatingRange range =
                    new RepeatingRange(from, from.plus(length, ChronoUnit.MILLIS), Interval.ofMillis(every), zone);
            BitSet excluded = excluded(range, timeline, Long.MAX_VALUE);
            for (int t = 0; t < timeline.size(); t++) {
                LocalDateTime time = LocalDateTime.ofInstant(Instant.ofEpochMilli((long) timeline.key(t)), zone);
                long since = ChronoUnit.MILLIS.between(from, time);
                boolean inside = since >= 0 && since % every < length;
                if (inside || zone.getRules().getTransition(time) == null) {
                    assertEquals(inside, excluded.get(t), () -> range + " at " + time);
                }
            }
        }
    }

    @Test
    void onlyTheOccurrencesOnTheTimelineAreCharged() {
        LocalDateTime from = LocalDateTime.parse("0001-01-01T02:00");
        RepeatingRange daily =
                new RepeatingRange(from, from.plusHours(1), Interval.ofMillis(Interval.DAY), ZoneOffset.UTC);
        assertEquals(
                4 * 14,
                excluded(daily, timeline("2024-01-01", "2024-01-15"), 30_000).cardinality());
        assertThrows(
                IllegalArgumentException.class, () -> excluded(daily, timeline("2024-01-01", "2025-01-01"), 30_000));
    }
}
