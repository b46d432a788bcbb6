package org.robuststl.alert;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

/** What earlier cycles excuse of an error at one horizon: an edge of the season that comes late, and a job that is new or keeps loose time. */
final class Recurrence {
    private static final int CYCLES = 14;

    /** An error recurs if it came in this many cycles in a row, or in as many at a phase that is erratic anyway. */
    private static final int FEW = 3;

    /** Or in this many at any phase. */
    private static final int MANY = 5;

    /** The season may be off by one part in this many of the period: 5 minutes in a day. At an erratic phase, by 30. */
    private static final int TIMING = 288;

    private static final int LOOSE_TIMING = 48;

    /** Yesterday and last week may be off by this many times as much. */
    private static final int PRECEDENT_SLACK = 4;

    /** An edge of the season is one that its running median of so many values has. A shorter job is never merely late. */
    private static final int EDGE = 5;

    private final Observed series;
    private final SeasonalModel model;
    private final double[] errors;
    private final Horizon horizon;
    private final int slack;
    private final double[] scratch = new double[CYCLES];

    Recurrence(Observed series, SeasonalModel model, double[] errors, Horizon horizon) {
        this.series = series;
        this.model = model;
        this.errors = errors;
        this.horizon = horizon;
        // In hourly buckets, one bucket late is late.
        slack = series.period() < LOOSE_TIMING ? 0 : Math.max(1, series.period() / TIMING);
    }

    /** How much further to that side (1 or -1) a value would lie if the season came a little early or late. */
    double timing(int i, int side) {
        int then = series.indexOf(series.cyclesBefore(i, 1));
        int reach = slack + EDGE / 2;
        if (slack == 0 || then < reach || then + reach >= series.size()) {
            return 0;
        }
        double level = model.level(i - 1);
        double onTime = side * smoothSeason(level, then);
        double furthest = onTime;
        for (int other = then - slack; other <= then + slack; other += 2 * slack) {
            if (series.buckets[other] - series.buckets[then] == other - then) {
                furthest = Math.max(furthest, side * smoothSeason(level, other));
            }
        }
        return furthest - onTime;
    }

    private double smoothSeason(double level, int i) {
        for (int k = 0; k < EDGE; k++) {
            scratch[k] = model.value(level, i + k - EDGE / 2);
        }
        return Quantiles.median(scratch, EDGE);
    }

    /** The size of error that recurs at a value's phase; 0 if none does. */
    double recurring(int i, int side, boolean erratic) {
        int near = erratic ? Math.max(slack, series.period() / LOOSE_TIMING) : slack;
        int count = 0;
        for (int back = 1; back <= CYCLES; back++) {
            int bucket = series.cyclesBefore(i, back);
            if (bucket >= 0 && !series.wild.get(series.indexOf(bucket))) {
                // A job that moves leaves sudden errors on both sides.
                scratch[count++] = largest(bucket, near, i, horizon.isSlow() ? side : 0);
            }
        }
        if (count < FEW) {
            return 0;
        }
        double inARow = Quantiles.least(scratch, 0, FEW);
        int rank = count - (erratic ? FEW : MANY);
        Arrays.sort(scratch, 0, count);
        return Math.max(inARow, rank < 0 ? 0 : scratch[rank]);
    }

    /** How far a value lies to that side of all but one of the earlier cycles' values at its phase; 0 with too few. */
    double beyondOtherCycles(int i, int side) {
        int count = 0;
        for (int back = 1; back <= CYCLES; back++) {
            int bucket = series.cyclesBefore(i, back);
            if (bucket >= 0 && !Double.isNaN(series.metric.values()[bucket])) {
                scratch[count++] = side * (series.values[i] - series.metric.values()[bucket]);
            }
        }
        return count < FEW ? 0 : Quantiles.select(scratch, count, 1);
    }

    /** The largest error on that side at about this time so many cycles before; at least 0. */
    double precedent(int i, int cycles, int side) {
        int bucket = series.cyclesBefore(i, cycles);
        int near = Math.min(series.period() / 12, Math.max(PRECEDENT_SLACK * Math.max(1, slack), horizon.width / 2));
        return bucket < 0 ? 0 : largest(bucket, near, i, side);
    }

    /** On either side for a side of 0. */
    private double largest(int bucket, int near, int before, int side) {
        double largest = 0;
        for (int j = series.indexOf(bucket - near); j < before && series.buckets[j] <= bucket + near; j++) {
            double error = side == 0 ? Math.abs(errors[j]) : side * errors[j];
            largest = error > largest ? error : largest;
        }
        return largest;
    }
}
