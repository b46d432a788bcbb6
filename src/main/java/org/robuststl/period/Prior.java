package org.robuststl.period;

import java.util.Arrays;

/** What is expected of a period before the data is seen. Evidence is in nats: -ln of the chance of a fluke. */
final class Prior {
    /** Schedules divide a week of seconds, at any usual bucket size: 12, 24, 50, 288, 1440, but not 37 or 289. */
    private static final int WEEK_OF_SECONDS = 604_800;

    /** A larger part of a period is its shape, such as two rush hours in a day, unless the calendar names it. */
    static final int FEWEST_INNER_CYCLES = 7;

    // Chosen on PeriodRates so that noise gets a period about once in 200 series.
    private static final double CALENDAR_EVIDENCE = 8;
    private static final double OTHER_EVIDENCE = 10.5;
    private static final double ROUND_DISCOUNT = 1.5;
    // With barely two cycles, one coincidence of two bursts is the whole season.
    private static final double SAFE_CYCLES = 2.75;
    private static final double CALENDAR_TWO_CYCLES = 2;
    private static final double OTHER_TWO_CYCLES = 8;
    // Chosen on PeriodRates: enough to outweigh shifted cycles, too little to turn 25 into 24 or 37 into 36.
    private static final double CALENDAR_BONUS = 2;
    private static final double ROUND_BONUS = -1.8;

    private final int[] calendar;
    private final int length;
    private final double searchPenalty;

    Prior(int[] calendar, int length) {
        this.calendar = calendar;
        this.length = length;
        // A series tells about √length periods apart, and each is one more chance of a fluke.
        searchPenalty = 0.5 * StrictMath.log(length);
    }

    int[] calendar() {
        return calendar;
    }

    boolean isCalendar(int period) {
        for (int known : calendar) {
            if (known == period) {
                return true;
            }
        }
        return false;
    }

    /** Whether a divisor of a period may be a season of its own. */
    boolean mayNest(int shorter, int longer) {
        return (isCalendar(shorter) && longer % shorter == 0) || longer > (FEWEST_INNER_CYCLES - 0.5) * shorter;
    }

    /** The evidence that it takes to report the period. */
    double required(int period) {
        boolean barely = length < SAFE_CYCLES * period;
        if (isCalendar(period)) {
            return CALENDAR_EVIDENCE + (barely ? CALENDAR_TWO_CYCLES : 0);
        }
        return OTHER_EVIDENCE
                + searchPenalty
                + (barely ? OTHER_TWO_CYCLES : 0)
                - (isRound(period) ? ROUND_DISCOUNT : 0);
    }

    /** Whether the period has too few cycles to be accepted beside another one. */
    boolean hasTooFewCycles(int period) {
        return length < SAFE_CYCLES * period && !isCalendar(period);
    }

    private static boolean isRound(int period) {
        return WEEK_OF_SECONDS % period == 0;
    }

    /** The head start of the period over its neighbours, which grows as they crowd closer. Being round counts for nothing
     * within reach of a calendar period. */
    double bonus(int period, int reach) {
        if (isCalendar(period)) {
            return CALENDAR_BONUS + StrictMath.log(period);
        }
        if (!isRound(period) || Arrays.stream(calendar).anyMatch(known -> Math.abs(known - period) <= reach)) {
            return 0;
        }
        return Math.max(0, ROUND_BONUS + StrictMath.log(period));
    }
}
