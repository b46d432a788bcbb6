package org.robuststl.elasticsearch.timeline;

import java.time.Instant;
import java.time.ZoneId;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.core.TimeValue;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Internal;

/** The keys of a {@code date_histogram}: plain sums where the clock is steady, and its own rounding where it is not. */
@Internal
public record DateKeys(Interval interval, Rounding rounding, ZoneId zone, long offset) implements BucketKeys {
    /** Beyond this a double loses milliseconds, and the calendar may overflow. */
    static final double LATEST = 0x1p53;

    /** Null for an interval that Elasticsearch will refuse by itself. */
    public static @Nullable DateKeys of(DateHistogramAggregationBuilder histogram, ZoneId zone) {
        DateHistogramInterval calendar = histogram.getCalendarInterval();
        DateHistogramInterval fixed = histogram.getFixedInterval();
        Rounding.Builder rounding;
        Interval interval;
        if (calendar != null) {
            rounding = Rounding.builder(DateHistogramAggregationBuilder.DATE_FIELD_UNITS.get(calendar.toString()));
            interval = Interval.ofCalendar(calendar.toString());
        } else if (fixed != null && fixed.estimateMillis() > 0) {
            TimeValue length = TimeValue.parseTimeValue(fixed.toString(), "fixed_interval");
            rounding = Rounding.builder(length);
            interval = Interval.ofMillis(length.millis());
        } else {
            return null;
        }
        return new DateKeys(interval, rounding.timeZone(zone).build(), zone, histogram.offset());
    }

    @Override
    public double width() {
        return interval.millis();
    }

    @Override
    public Walk walk(double first) {
        return new DateWalk(first);
    }

    private final class DateWalk implements Walk {
        private final Rounding.Prepared prepared = rounding.prepareJavaTime();
        private final ZoneClock gridClock = new ZoneClock(zone);
        private final ZoneClock wallClock = new ZoneClock(zone);
        private final double width = width();
        private final boolean months = interval.unit() == Interval.Unit.MONTHS;
        private final boolean steady = zone.getRules().isFixedOffset();
        private final double shift;

        DateWalk(double first) {
            // A downsampled index moves the keys by an offset that is not in the request, back in the west and on in
            // the east.
            double start = first - (double) offset;
            if (!inCalendar(start) || (double) prepared.round((long) start) == start) {
                shift = (double) offset;
            } else if (zone.getRules().getOffset(Instant.EPOCH).getTotalSeconds() < 0) {
                shift = first - (double) prepared.nextRoundingValue((long) start);
            } else {
                shift = first - (double) prepared.round((long) start);
            }
        }

        private boolean inCalendar(double time) {
            return Math.abs(time) + 2 * width < LATEST;
        }

        @Override
        public double next(double key) {
            double time = key - shift;
            if ((!months && gridClock.isSteady(time, 2 * width)) || !inCalendar(time)) {
                return key + width;
            }
            return (double) prepared.nextRoundingValue((long) time) + shift;
        }

        @Override
        public boolean isKey(double key) {
            double time = key - shift;
            return !inCalendar(time) || (double) prepared.round((long) time) == time;
        }

        @Override
        public double tolerance() {
            return 0;
        }

        @Override
        public double wallClockIndex(double key) {
            if (months || steady) {
                return Double.NaN;
            }
            double time = key - shift;
            long gridOffset = gridClock.offset(time);
            // An offset delays the change in the grid, but people's days change when the wall clock does.
            long early = shift == 0 ? 0 : (wallClock.offset(key) - gridOffset) / interval.amount();
            return Math.floor((time + (double) gridOffset) / width) + (double) early;
        }
    }
}
