package org.robuststl.elasticsearch.timeline;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/**
 * The keys of an {@code auto_date_histogram}, which chooses its interval from the data and tells no one. It merges runs
 * of hours, days or months from its first bucket on, so its keys are evenly spaced but not aligned to any origin.
 */
@Internal
public record InferredKeys(Interval interval, ZoneId zone) implements BucketKeys {
    /** A day on which clocks go forward, and a February with such a day. */
    private static final long SHORTEST_DAY = 23 * Interval.HOUR;

    private static final long SHORTEST_MONTH = 28 * Interval.DAY - Interval.HOUR;

    /** From ascending keys. */
    public static BucketKeys of(double[] keys, boolean dates, ZoneId zone) {
        double[] distances = new double[Math.max(1, keys.length - 1)];
        for (int i = 1; i < keys.length; i++) {
            distances[i - 1] = keys[i] - keys[i - 1];
        }
        double usual =
                Math.max(Double.MIN_NORMAL, Quantiles.select(distances, distances.length, (distances.length - 1) / 2));
        if (!dates) {
            return new NumericKeys(usual, keys.length == 0 ? 0 : keys[0]);
        }
        if (usual >= SHORTEST_MONTH) {
            return new InferredKeys(Interval.ofMonths(Math.round(usual / Interval.MONTH)), zone);
        }
        long millis = usual >= SHORTEST_DAY ? Math.round(usual / Interval.DAY) * Interval.DAY : (long) Math.ceil(usual);
        return new InferredKeys(Interval.ofMillis(millis), zone);
    }

    @Override
    public double width() {
        return interval.millis();
    }

    @Override
    public Walk walk(double first) {
        ZoneClock clock = new ZoneClock(zone);
        double origin = first + (double) clock.offset(first);
        return new Walk() {
            @Override
            public double next(double key) {
                if (width() < Interval.DAY || Math.abs(key) + width() > DateKeys.LATEST) {
                    return key + width();
                }
                ZonedDateTime start = Instant.ofEpochMilli((long) key).atZone(zone);
                ZonedDateTime end = interval.unit() == Interval.Unit.MONTHS
                        ? start.plusMonths(interval.amount())
                        : start.plusDays(interval.amount() / Interval.DAY);
                return (double) end.toInstant().toEpochMilli();
            }

            @Override
            public double tolerance() {
                return width() / 2;
            }

            @Override
            public double wallClockIndex(double key) {
                return width() >= Interval.DAY
                        ? Double.NaN
                        : Math.floor((key + (double) clock.offset(key) - origin) / width() + 0.5);
            }
        };
    }
}
