package org.robuststl.analysis;

import org.jspecify.annotations.Nullable;

/**
 * A regular series: one slot for each step of the histogram, in time order.
 *
 * @param values a value that is not finite marks a slot that is neither fitted nor judged
 * @param complete the slots before this index have ended; {@code holdout} and {@code recent} count back from it
 * @param clock each slot's place on the local wall clock, in steps and never negative, or null when the clock never
 *     changes. It skips places when clocks go forward and repeats them when they go back.
 * @param day the slots in a day when that is a whole number, else 0
 * @param calendarPeriods the hour, day, week and year in slots, ascending, where they are whole numbers of at least 2
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
public record Series(double[] values, int complete, int @Nullable [] clock, int day, int[] calendarPeriods) {

    /** Values with no calendar, all complete. */
    public static Series of(double[] values) {
        return new Series(values, values.length, null, 0, new int[0]);
    }
}
