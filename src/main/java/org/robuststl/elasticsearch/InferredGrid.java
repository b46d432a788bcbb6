package org.robuststl.elasticsearch;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.robuststl.support.Quantiles;

/**
 * The keys of an {@code auto_date_histogram}, which chooses its interval from the data and tells no one. It merges runs
 * of hours, days or months from its first bucket on, so its keys are evenly spaced but not aligned to any origin.
 */
record InferredGrid(Step step, ZoneId zone) implements Grid {
    /** A day on which clocks go forward, and a February with such a day. */
    private static final long SHORTEST_DAY = 23 * Step.HOUR;

    private static final long SHORTEST_MONTH = 28 * Step.DAY - Step.HOUR;

    /** From ascending keys. */
    static Grid of(double[] keys, boolean dates, ZoneId zone) {
        double[] distances = new double[Math.max(1, keys.length - 1)];
        for (int i = 1; i < keys.length; i++) {
            distances[i - 1] = keys[i] - keys[i - 1];
        }
        double usual =
                Math.max(Double.MIN_NORMAL, Quantiles.select(distances, distances.length, (distances.length - 1) / 2));
        if (!dates) {
            return new NumericGrid(usual, keys.length == 0 ? 0 : keys[0]);
        }
        if (usual >= SHORTEST_MONTH) {
            return new InferredGrid(Step.ofMonths(Math.round(usual / Step.MONTH)), zone);
        }
        long millis = usual >= SHORTEST_DAY ? Math.round(usual / Step.DAY) * Step.DAY : (long) Math.ceil(usual);
        return new InferredGrid(Step.ofMillis(millis), zone);
    }

    @Override
    public double width() {
        return step.millis();
    }

    @Override
    public Walk walk(double first) {
        ZoneClock clock = new ZoneClock(zone);
        double origin = first + (double) clock.offset(first);
        return new Walk() {
            @Override
            public double next(double key) {
                if (width() < Step.DAY || Math.abs(key) + width() > DateGrid.LATEST) {
                    return key + width();
                }
                ZonedDateTime start = Instant.ofEpochMilli((long) key).atZone(zone);
                ZonedDateTime end = step.unit() == Span.Unit.MONTHS
                        ? start.plusMonths(step.amount())
                        : start.plusDays(step.amount() / Step.DAY);
                return (double) end.toInstant().toEpochMilli();
            }

            @Override
            public double tolerance() {
                return width() / 2;
            }

            @Override
            public double place(double key) {
                return width() >= Step.DAY
                        ? Double.NaN
                        : Math.floor((key + (double) clock.offset(key) - origin) / width() + 0.5);
            }
        };
    }
}
