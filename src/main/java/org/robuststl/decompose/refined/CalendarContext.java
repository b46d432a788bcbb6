package org.robuststl.decompose.refined;

import java.time.LocalDate;
import java.time.Year;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/**
 * What the fit knows of the calendar.
 *
 * @param start the number of the first bucket since the epoch, from which all blocks and samples count
 * @param longestSpan the trend follows what lasts longer than so many buckets, however long the periods
 * @param year the period that stands for the calendar's year, in buckets of a day or a week; or 0
 */
@Internal
public record CalendarContext(long start, int longestSpan, int year) {
    /** The phases of a year. The leap day shares that of 28 February. */
    static final int DAYS = 365;

    static final CalendarContext NONE = new CalendarContext(0, Integer.MAX_VALUE, 0);

    private static final int LEAP_DAY = 60;

    /** The days after which the Gregorian calendar repeats. */
    private static final int ERA = 146_097;

    /** The day of the year of each bucket, from 0. Those of weeks are all off by the same few days, which is harmless. */
    int[] daysOfYear(int length, Arena arena) {
        int[] days = arena.ints(length);
        int stride = DAYS / year;
        LocalDate first = LocalDate.ofEpochDay((long) Math.floorMod(start, ERA) * stride);
        int calendarYear = first.getYear();
        for (int t = 0, day = first.getDayOfYear(); t < length; t++, day += stride) {
            if (day > DAYS + leapDays(calendarYear)) {
                day -= DAYS + leapDays(calendarYear++);
            }
            days[t] = day - 1 - (day >= LEAP_DAY ? leapDays(calendarYear) : 0);
        }
        return days;
    }

    private static int leapDays(int calendarYear) {
        return Year.isLeap(calendarYear) ? 1 : 0;
    }
}
