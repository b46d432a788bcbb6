package org.robuststl.analysis;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;

/** Whole months of the wall clock around a series. Its indices count buckets from the first of those months. */
final class MonthGrid {
    private static final int SECONDS_A_DAY = 86_400;

    private final int day;
    private final int @Nullable [] clock;
    private final int shift;

    /** The first day of each month, and then the day after the last. */
    private final int[] starts;

    MonthGrid(Series series, Months months, Arena arena) {
        day = series.day();
        clock = series.clock();
        LocalDate date = months.start().toLocalDate();
        // The clock may go back across midnight just after the first bucket.
        LocalDate origin = date.minusDays(1).withDayOfMonth(1);
        long ofDay = months.start().toLocalTime().toNanoOfDay() / (SECONDS_A_DAY * 1_000_000_000L / day);
        shift = Math.toIntExact(ChronoUnit.DAYS.between(origin, date) * day + ofDay - (clock == null ? 0 : clock[0]));
        int last = 0;
        for (int t = 0; t < series.values().length; t++) {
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
