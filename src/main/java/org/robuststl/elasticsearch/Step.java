package org.robuststl.elasticsearch;

import java.util.stream.LongStream;

/** The nominal length of a histogram's buckets. */
record Step(Span.Unit unit, long amount) {
    static final long SECOND = 1_000;
    static final long MINUTE = 60 * SECOND;
    static final long HOUR = 60 * MINUTE;
    static final long DAY = 24 * HOUR;
    static final long WEEK = 7 * DAY;

    /** In months. */
    static final int YEAR = 12;

    /** The mean of the Gregorian calendar, in milliseconds. */
    static final double MONTH = 365.2425 * DAY / YEAR;

    /** The step of a numeric histogram. */
    static final Step TIMELESS = new Step(Span.Unit.BUCKETS, 1);

    static Step ofMillis(long millis) {
        return new Step(Span.Unit.MILLIS, millis);
    }

    static Step ofMonths(long months) {
        return new Step(Span.Unit.MONTHS, months);
    }

    /** On average, for months. */
    double millis() {
        return unit == Span.Unit.MONTHS ? amount * MONTH : (double) amount;
    }

    /** See {@link Series#day}. */
    int day() {
        return unit == Span.Unit.MILLIS && DAY % amount == 0 ? (int) (DAY / amount) : 0;
    }

    /** See {@link Series#calendarPeriods}. */
    int[] calendarPeriods() {
        LongStream lengths = switch (unit) {
            case MILLIS -> LongStream.of(HOUR, DAY, WEEK);
            case MONTHS -> LongStream.of(YEAR);
            case BUCKETS -> LongStream.empty();
        };
        return lengths.filter(length -> length % amount == 0 && length > amount)
                .mapToInt(length -> (int) (length / amount))
                .toArray();
    }

    /** That many steps of time, in the largest unit that divides them and in a form that {@link Span} reads. */
    String describe(long count) {
        long length = count * amount;
        if (unit == Span.Unit.MONTHS) {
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
