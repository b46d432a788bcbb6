package org.robuststl.detect;

/** How a forecast erred near the same phase of earlier cycles. */
final class Precedents {
    /** An earlier error of this share of the size is a precedent; for a slow change, of the larger share. */
    private static final double ALIKE = 0.45;

    private static final double SLOW_ALIKE = 0.6;

    /** This many make a routine if they are in a row, or at a phase with less than this weight. */
    private static final int FEW = 3;

    private static final double ERRATIC = 0.5;
    private static final int CYCLES = 14;

    /** The same phase, give or take one part in this many of the period: 20 minutes in a day. */
    private static final int PHASE_SLACK = 72;

    private static final int WIDEST_SLACK = 30;

    /** A routine may keep this many times looser time than that. */
    private static final int LOOSELY = 4;

    private final Adjusted series;
    private final double[] errors;

    /** Reads the errors as they are at the lead in hand. */
    Precedents(Adjusted series, double[] errors) {
        this.series = series;
        this.errors = errors;
    }

    /** The larger of the errors on that side (1 or -1) one cycle and seven cycles before; at least 0. */
    double repeated(int i, int side, Lead lead) {
        return Math.max(largest(i, 1, side, slack(lead)), largest(i, Adjusted.DAYS_IN_A_WEEK, side, slack(lead)));
    }

    /** Whether the forecast is used to erring like this, as around a new job or one that keeps loose time. */
    boolean makeRoutine(int i, int side, Lead lead, double error, double phaseWeight) {
        int cycles = series.period() == 0 ? 0 : Math.min(CYCLES, series.slots[i] / series.period());
        int slack = LOOSELY * slack(lead);
        double least = (lead.isSlow() ? SLOW_ALIKE : ALIKE) * error;
        boolean erratic = phaseWeight < ERRATIC;
        int count = 0;
        for (int back = 1; back <= cycles && count < FEW && (erratic || count == back - 1); back++) {
            boolean alike = largest(i, back, side, slack) >= least;
            count += alike || (erratic && largest(i, back, -side, slack) >= least) ? 1 : 0;
        }
        return count == FEW;
    }

    private double largest(int i, int cycles, int side, int slack) {
        int period = series.period();
        if (period == 0 || (long) cycles * period > series.slots[i]) {
            return 0;
        }
        int slot = series.cyclesBefore(i, cycles);
        int end = Math.min(Math.min(i, series.history), series.indexOf(slot + slack + 1));
        double largest = 0;
        for (int j = series.indexOf(slot - slack); j < end; j++) {
            double error = side * errors[j];
            largest = error > largest ? error : largest;
        }
        return largest;
    }

    private int slack(Lead lead) {
        int period = series.period();
        return Math.min(
                period / 12, Math.max(Math.max(1, lead.width / 2), Math.min(WIDEST_SLACK, period / PHASE_SLACK)));
    }
}
