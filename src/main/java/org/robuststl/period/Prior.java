package org.robuststl.period;

/** What is expected of a period before the data is seen. Evidence is in nats: -ln of the chance of a fluke. */
final class Prior {
    /** Schedules divide a week of seconds, at any usual bucket size: 12, 24, 50, 288, 1440, but not 37 or 289. */
    private static final int WEEK_OF_SECONDS = 604_800;

    // Chosen on PeriodRates so that each kind of noise gets a period about once in 200 series at most.
    private static final double CALENDAR_EVIDENCE = 7.5;
    private static final double OTHER_EVIDENCE = 10;
    // Chosen on PeriodRates: enough to outweigh shifted cycles, too little to turn 25 into 24 or 37 into 36.
    private static final double CALENDAR_BONUS = 6;
    private static final double ROUND_BONUS = 2.5;

    private final int[] calendar;
    private final double searchPenalty;

    Prior(int[] calendar, int length) {
        this.calendar = calendar;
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

    /** The evidence that it takes to report the period. */
    double required(int period) {
        return isCalendar(period) ? CALENDAR_EVIDENCE : OTHER_EVIDENCE + searchPenalty;
    }

    /** The head start of the period over its neighbours. */
    double bonus(int period) {
        if (isCalendar(period)) {
            return CALENDAR_BONUS;
        }
        return WEEK_OF_SECONDS % period == 0 ? ROUND_BONUS : 0;
    }
}
