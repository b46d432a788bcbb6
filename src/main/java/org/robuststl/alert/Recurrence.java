package org.robuststl.alert;

import org.robuststl.support.Quantiles;

/** What earlier cycles excuse of an error at one horizon: a job that is new, or comes early or late. */
final class Recurrence {
    /** An error recurs if it came in this many cycles in a row, or in as many at a phase that is erratic anyway. */
    private static final int FEW = 3;

    /** Or in this many at any phase. */
    private static final int MANY = 5;

    /** Yesterday and last week may be off by this many times the {@link Observed#slack}. */
    private static final int PRECEDENT_SLACK = 4;

    private final Observed series;
    private final double[] errors;
    private final Horizon horizon;
    private final double[] scratch = new double[Observed.NEARBY_CYCLES];

    Recurrence(Observed series, double[] errors, Horizon horizon) {
        this.series = series;
        this.errors = errors;
        this.horizon = horizon;
    }

    /** The size of error that recurs at a value's phase; 0 if none does. */
    double recurring(int i, int side, boolean erratic) {
        int near = erratic ? series.looseSlack() : series.slack();
        int count = 0;
        for (int back = 1; back <= Observed.NEARBY_CYCLES; back++) {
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
        return Math.max(inARow, rank < 0 ? 0 : Quantiles.select(scratch, count, rank));
    }

    /** How far a value lies to that side of all but one of the earlier cycles' values at its phase; 0 with too few. */
    double beyondOtherCycles(int i, int side) {
        int count = 0;
        for (int back = 1; back <= Observed.NEARBY_CYCLES; back++) {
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
        int near = Math.min(
                series.period() / 12, Math.max(PRECEDENT_SLACK * Math.max(1, series.slack()), horizon.width / 2));
        return bucket < 0 ? 0 : largest(bucket, near, i, side);
    }

    /** On either side for a side of 0. */
    private double largest(int bucket, int near, int before, int side) {
        long largest = 0;
        long sign = side < 0 ? Long.MIN_VALUE : 0;
        long mask = side == 0 ? Long.MAX_VALUE : -1;
        // As longs, positive doubles keep their order and are compared without a branch.
        for (int j = series.indexOf(bucket - near), end = Math.min(before, series.indexOf(bucket + near + 1));
                j < end;
                j++) {
            largest = Math.max(largest, (Double.doubleToRawLongBits(errors[j]) ^ sign) & mask);
        }
        return Double.longBitsToDouble(largest);
    }
}
