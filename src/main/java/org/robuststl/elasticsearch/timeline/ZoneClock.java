package org.robuststl.elasticsearch.timeline;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/** A zone's offset from UTC, looked up once for each stretch between clock changes rather than for each bucket. */
final class ZoneClock {
    private final ZoneRules rules;
    private double from = Double.NaN;
    private double to = Double.NaN;
    private long offset;

    ZoneClock(ZoneId zone) {
        rules = zone.getRules();
    }

    /** In milliseconds. */
    long offset(double time) {
        moveTo(time);
        return offset;
    }

    /** Whether the clock does not change within {@code margin} of that time. */
    boolean isSteady(double time, double margin) {
        moveTo(time);
        return time - margin > from && time + margin < to;
    }

    private void moveTo(double time) {
        if (time >= from && time < to) {
            return;
        }
        Instant instant = Instant.ofEpochMilli((long) time);
        ZoneOffsetTransition previous = rules.previousTransition(instant.plusMillis(1));
        ZoneOffsetTransition next = rules.nextTransition(instant);
        from = previous == null ? Double.NEGATIVE_INFINITY : previous.toEpochSecond() * (double) Interval.SECOND;
        to = next == null ? Double.POSITIVE_INFINITY : next.toEpochSecond() * (double) Interval.SECOND;
        offset = rules.getOffset(instant).getTotalSeconds() * Interval.SECOND;
    }
}
