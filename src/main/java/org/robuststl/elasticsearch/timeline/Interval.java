package org.robuststl.elasticsearch.timeline;

import java.util.stream.LongStream;
import org.robuststl.support.Internal;

/** The nominal length of a histogram's buckets. */
@Internal
public record Interval(Unit unit, long amount) {
    public static final long SECOND = 1_000;
    public static final long MINUTE = 60 * SECOND;
    public static final long HOUR = 60 * MINUTE;
    public static final long DAY = 24 * HOUR;
    public static final long WEEK = 7 * DAY;

    /** In months. */
    public static final int YEAR = 12;

    /** The mean of the Gregorian calendar, in milliseconds. */
    static final double MONTH = 365.2425 * DAY / YEAR;

    /** The interval of a numeric histogram. */
    public static final Interval TIMELESS = new Interval(Unit.BUCKETS, 1);

    /** Months have no length in milliseconds. */
    public enum Unit {
        BUCKETS,
        MILLIS,
        MONTHS
    }

    public static Interval ofMillis(long millis) {
        return new Interval(Unit.MILLIS, millis);
    }

    public static Interval ofMonths(long months) {
        return new Interval(Unit.MONTHS, months);
    }

    /** From a {@code calendar_interval} that Elasticsearch has accepted, such as {@code 1M} or {@code month}. */
    static Interval ofCalendar(String name) {
        return switch (name) {
            case "1s", "second" -> ofMillis(SECOND);
            case "1m", "minute" -> ofMillis(MINUTE);
            case "1h", "hour" -> ofMillis(HOUR);
            case "1d", "day" -> ofMillis(DAY);
            case "1w", "week" -> ofMillis(WEEK);
            case "1M", "month" -> ofMonths(1);
            case "1q", "quarter" -> ofMonths(3);
            case "1y", "year" -> ofMonths(YEAR);
            default -> throw new IllegalArgumentException("unknown [calendar_interval] [" + name + "]");
        };
    }

    /** On average, for months. */
    public double millis() {
        return unit == Unit.MONTHS ? amount * MONTH : (double) amount;
    }

    /** See {@link org.robuststl.analysis.Series#day}. */
    public int day() {
        return unit == Unit.MILLIS && DAY % amount == 0 ? (int) (DAY / amount) : 0;
    }

    /** See {@link org.robuststl.analysis.Series#year}. */
    public double year() {
        return unit == Unit.MILLIS && (amount == DAY || amount == WEEK) ? YEAR * MONTH / amount : 0;
    }

    /** See {@link org.robuststl.analysis.Series#calendarPeriods}. */
    public int[] calendarPeriods() {
        LongStream lengths = switch (unit) {
            // The year is the nearest whole number of days or weeks. Finer buckets would show its leap days.
            case MILLIS ->
                amount == DAY || amount == WEEK
                        ? LongStream.of(WEEK, Math.round(YEAR * MONTH / amount) * amount)
                        : LongStream.of(HOUR, DAY, WEEK);
            case MONTHS -> LongStream.of(YEAR);
            case BUCKETS -> LongStream.empty();
        };
        return lengths.filter(length -> length % amount == 0 && length > amount)
                .mapToInt(length -> (int) (length / amount))
                .toArray();
    }

    /** That many steps of time, in the largest unit that divides them and in a form that a request may use. */
    public String describe(long count) {
        long length = count * amount;
        if (unit == Unit.MONTHS) {
            return length % YEAR == 0 ? length / YEAR + "y" : length + "M";
        }
        long[] sizes = {WEEK, DAY, HOUR, MINUTE, SECOND};
        for (int i = 0; i < sizes.length; i++) {
            if (length % sizes[i] == 0) {
                return Long.toString(length / sizes[i]) + "wdhms".charAt(i);
            }
        }
        return length + "ms";
    }
}
