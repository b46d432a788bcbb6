package org.robuststl.elasticsearch.timeline;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.support.Internal;

/** A range of time that comes again on the wall clock of a zone, from its first occurrence on. */
@Internal
public record RepeatingRange(LocalDateTime from, LocalDateTime to, Interval every, ZoneId zone) {
    /** For each occurrence: its range, and the calendar's work for both ends. */
    private static final long BYTES = 40;

    private static final long WORK = 1_000;

    public static RepeatingRange of(KeyRange first, Interval every, ZoneId zone) {
        return new RepeatingRange(wallClock(first.from(), zone), wallClock(first.to(), zone), every, zone);
    }

    private static LocalDateTime wallClock(double key, ZoneId zone) {
        return LocalDateTime.ofInstant(Instant.ofEpochMilli((long) key), zone);
    }

    /** Whether each occurrence lasts until the next one starts. */
    public boolean leavesNoGap() {
        return !to.isBefore(shifted(from, 1));
    }

    /** Adds the occurrences that may overlap the timeline. Those before it cost nothing, however many they are. */
    void addOccurrences(Timeline timeline, List<KeyRange> ranges, SeriesBudget budget) {
        // A day on each side is more than a clock change moves, and one more occurrence covers uneven months.
        long first = Math.max(0, repeats(to, timeline.key(0) - Interval.DAY) - 1);
        long last = repeats(from, timeline.key(timeline.size()) + Interval.DAY) + 1;
        long count = Math.min(Math.max(0, last - first + 1), Long.MAX_VALUE / WORK);
        budget.spend(WORK * count);
        budget.reserve(BYTES * count);
        for (long repeat = first; repeat <= last; repeat++) {
            budget.checkCancelled();
            LocalDateTime start = shifted(from, repeat);
            KeyRange range = new KeyRange(key(start, false), key(end(start, repeat), true));
            if (range.from() < range.to()) {
                ranges.add(range);
            }
        }
    }

    private long repeats(LocalDateTime origin, double key) {
        LocalDateTime time = wallClock(key, zone);
        return every.unit() == Interval.Unit.MONTHS
                ? ChronoUnit.MONTHS.between(origin, time) / every.amount()
                : (long) (ChronoUnit.SECONDS.between(origin, time) * (double) Interval.SECOND / every.millis());
    }

    /** Always counted from the first, so that the 31st is the last day of a short month and then the 31st again. */
    private LocalDateTime shifted(LocalDateTime time, long repeat) {
        return every.unit() == Interval.Unit.MONTHS
                ? time.plusMonths(repeat * every.amount())
                : time.plus(Duration.ofMillis(every.amount()).multipliedBy(repeat));
    }

    /** A range of up to a day keeps its length. A longer one keeps its dates, such as from the 28th to the 1st. */
    private LocalDateTime end(LocalDateTime start, long repeat) {
        if (every.unit() != Interval.Unit.MONTHS || !to.isAfter(from.plusDays(1))) {
            return start.plus(Duration.between(from, to));
        }
        LocalDateTime end = shifted(to, repeat);
        return end.getDayOfMonth() < to.getDayOfMonth() ? end.plusDays(1) : end;
    }

    /** A time that the clock skips is the moment of the change. A range covers both passes of a repeated time. */
    private double key(LocalDateTime time, boolean isEnd) {
        ZoneOffsetTransition change = zone.getRules().getTransition(time);
        Instant instant;
        if (change != null && change.isGap()) {
            instant = change.getInstant();
        } else if (change != null && isEnd && time.isAfter(change.getDateTimeAfter())) {
            instant = time.toInstant(change.getOffsetAfter());
        } else {
            instant = time.atZone(zone).toInstant();
        }
        return instant.getEpochSecond() * (double) Interval.SECOND + instant.getNano() / 1e6;
    }
}
