package org.robuststl.decompose.month;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/** Whole months of the wall clock around a series. Its indices count buckets from the first of those months. */
@Internal
public final class MonthGrid {
    private static final int SECONDS_A_DAY = 86_400;

    private final int day;
    private final int @Nullable [] clock;
    private final int shift;

    /** The first day of each month, and then the day after the last. */
    private final int[] starts;

    /**
     * For a series of that length.
     *
     * @param day the buckets in a day
     * @param clock each bucket's wall-clock index, or null if the clock never changes
     * @param start the middle of the first bucket, on the wall clock
     */
    public MonthGrid(int length, int day, int @Nullable [] clock, LocalDateTime start, Arena arena) {
        this.day = day;
        this.clock = clock;
        LocalDate date = start.toLocalDate();
        // The clock may go back across midnight just after the first bucket.
        LocalDate origin = date.minusDays(1).withDayOfMonth(1);
        long ofDay = start.toLocalTime().toNanoOfDay() / (SECONDS_A_DAY * 1_000_000_000L / day);
        shift = Math.toIntExact(ChronoUnit.DAYS.between(origin, date) * day + ofDay - (clock == null ? 0 : clock[0]));
        int last = 0;
        for (int t = 0; t < length; t++) {
            last = Math.max(last, index(t));
        }
        starts = arena.ints((int) ChronoUnit.MONTHS.between(origin, origin.plusDays(last / day)) + 2);
        Arrays.setAll(starts, month -> (int) ChronoUnit.DAYS.between(origin, origin.plusMonths(month)));
    }

    /** The buckets in a day. */
    int day() {
        return day;
    }

    int days() {
        return starts[months()];
    }

    int months() {
        return starts.length - 1;
    }

    /** The wall-clock index of bucket {@code t}. */
    int index(int t) {
        return (clock == null ? t : clock[t]) + shift;
    }

    /** The day that is so many after the month's first, or before its last; -1 if the month is too short. */
    int dayOf(int month, int offset, boolean fromEnd) {
        if (offset >= starts[month + 1] - starts[month]) {
            return -1;
        }
        return fromEnd ? starts[month + 1] - 1 - offset : starts[month] + offset;
    }

    /** The values before {@code end} by wall-clock index, within [-1, 1], with NaN where there is none. */
    double[] layOut(double[] y, int end, Arena arena) {
        double[] values = arena.doubles((long) days() * day);
        Arrays.fill(values, Double.NaN);
        for (int t = end - 1; t >= 0; t--) {
            if (!Double.isNaN(y[t])) {
                values[index(t)] = Math.max(-1, Math.min(1, y[t]));
            }
        }
        return values;
    }
}
