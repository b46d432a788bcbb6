package org.robuststl.analysis;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Internal;

/**
 * A regular series: one bucket for each step of the histogram, in time order.
 *
 * @param values a value that is not finite marks a bucket that is neither fitted nor judged
 * @param complete the buckets before this index have ended; {@code holdout} and {@code recent} count back from it
 * @param clock each bucket's index on the local wall clock, never negative, or null when the clock never
 *     changes. It skips indices when clocks go forward and repeats them when they go back.
 * @param day the buckets in a day when that is a whole number, else 0
 * @param calendarPeriods the hour, day, week and year in buckets, ascending, where they are whole numbers of at least 2
 * @param start the number of the first bucket since the epoch. Blocks and samples count from there, so that the past
 *     stays as it is when the window slides.
 * @param year the buckets in a mean year, if they are days or weeks, else 0. The nearest whole period means that year.
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
public record Series(
        double[] values,
        int complete,
        int @Nullable [] clock,
        int day,
        int[] calendarPeriods,
        long start,
        double year) {

    /** Throws {@link IllegalArgumentException} for a value that is not as described above, and names it. */
    // Written out, because a compact constructor loses the clock's annotation on JDK 17.
    public Series(
            double[] values,
            int complete,
            int @Nullable [] clock,
            int day,
            int[] calendarPeriods,
            long start,
            double year) {
        if (complete < 0 || complete > values.length) {
            throw new IllegalArgumentException("complete must be from 0 to " + values.length + ", but is " + complete);
        }
        if (clock != null
                && (clock.length != values.length || Arrays.stream(clock).anyMatch(index -> index < 0))) {
            throw new IllegalArgumentException(
                    "clock must have an index that is not negative for each of the " + values.length + " values");
        }
        if (day < 0) {
            throw new IllegalArgumentException("day must not be negative, but is " + day);
        }
        for (int i = 0; i < calendarPeriods.length; i++) {
            if (calendarPeriods[i] <= (i == 0 ? 1 : calendarPeriods[i - 1])) {
                throw new IllegalArgumentException("calendarPeriods must be ascending and at least 2, but are "
                        + Arrays.toString(calendarPeriods));
            }
        }
        if (year != 0 && Math.round(year) != 365 && Math.round(year) != 52) {
            throw new IllegalArgumentException("year must be 0, or a year of days or of weeks, but is " + year);
        }
        this.values = values;
        this.complete = complete;
        this.clock = clock;
        this.day = day;
        this.calendarPeriods = calendarPeriods;
        this.start = start;
        this.year = year;
    }

    /** A series that starts at the epoch, and whose periods are all whole numbers of buckets. */
    public Series(double[] values, int complete, int @Nullable [] clock, int day, int[] calendarPeriods) {
        this(values, complete, clock, day, calendarPeriods, 0, 0);
    }

    /** The same series, in which 365 days or 52 weeks are just that, and no year. */
    @Internal
    public Series withoutYear() {
        return new Series(values, complete, clock, day, calendarPeriods, start, 0);
    }

    /** Values with no calendar, all complete. */
    public static Series of(double[] values) {
        return new Series(values, values.length, null, 0, new int[0]);
    }
}
