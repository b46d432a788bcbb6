package org.robuststl.analysis;

import java.util.Arrays;
import org.robuststl.decompose.refined.CalendarContext;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/** Decides whether a period of 365 days or 52 weeks is the calendar's year, which is a little longer. */
final class CalendarYear {
    /** A metric may fall and recover within a year, so the trend follows what lasts an eighth of one. */
    private static final int TREND_SPAN_DAYS = 45;

    /** That holds under any period longer than this. */
    private static final int LONG_DAYS = 180;

    private static final double DAYS = 365.2425;

    /** With fewer, no year outvotes another, and the period has hardly slipped. */
    private static final int FEWEST_YEARS = 3;

    /** Years are compared with those up to this many before, by which 52 weeks have slipped by one. */
    private static final int FURTHEST = 6;

    /** The whole number stands if it leaves less than this share of the calendar's error. */
    private static final double PLAINLY = 0.9;

    private CalendarYear() {}

    /** For the values of a series, the first of which is bucket {@code start} since the epoch. */
    static CalendarContext context(double[] values, long start, int[] periods, Series series, Budget budget) {
        double day = series.day() > 0 ? series.day() : series.year() / DAYS;
        int period = (int) Math.round(series.year());
        boolean dated = Arrays.binarySearch(periods, period) >= 0
                && values.length / period >= FEWEST_YEARS
                && !slips(values, period, series.year(), budget);
        int longest = periods.length == 0 ? 0 : periods[periods.length - 1];
        int span = day > 0 && longest > LONG_DAYS * day ? (int) (TREND_SPAN_DAYS * day) : Integer.MAX_VALUE;
        return new CalendarContext(start, span, dated ? period : 0);
    }

    /** Whether the values, or their changes, plainly repeat better after whole periods than after as many years. */
    private static boolean slips(double[] values, int period, double year, Budget budget) {
        int years = Math.min(FURTHEST, values.length / period - 1);
        try (Arena arena = new Arena(budget)) {
            double[] changes = arena.doubles(values.length - 1L);
            Arrays.setAll(changes, t -> values[t + 1] - values[t]);
            double[] scratch = arena.doubles(values.length);
            return error(values, years * period, scratch) < PLAINLY * error(values, years * year, scratch)
                    || error(changes, years * period, scratch) < PLAINLY * error(changes, years * year, scratch);
        }
    }

    /** The mean deviation of the changes over a lag from their median. */
    private static double error(double[] values, double lag, double[] scratch) {
        int whole = (int) lag;
        int count = 0;
        for (int t = whole + 1; t < values.length; t++) {
            double earlier = values[t - whole] + (lag - whole) * (values[t - whole - 1] - values[t - whole]);
            scratch[count] = values[t] - earlier;
            count += Double.isNaN(scratch[count]) ? 0 : 1;
        }
        double drift = Quantiles.median(scratch, count);
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.abs(scratch[i] - drift);
        }
        return sum / count;
    }
}
