package org.robuststl.detect;

import org.jspecify.annotations.Nullable;
import org.robuststl.support.Budget;

/** The verdict on each slot of a fit, in the fit's units. */
public final class Detection {
    private static final double DEFAULT_THRESHOLD = 4.5;

    private final Fit fit;
    private final double threshold;
    private final Direction direction;
    private final double[] sigma;
    private final Tail above;
    private final Tail below;
    private final double[] shifts;

    private Detection(Fit fit, double threshold, Direction direction) {
        this.fit = fit;
        this.threshold = threshold;
        this.direction = direction;
        int[] slots = fit.learnt();
        sigma = Noise.of(fit, slots);
        Horizon.widen(sigma, fit, slots);
        above = Tail.of(fit, slots, sigma, 1, DEFAULT_THRESHOLD);
        below = Tail.of(fit, slots, sigma, -1, DEFAULT_THRESHOLD);
        shifts = LevelShifts.of(fit, slots, sigma, threshold);
    }

    /** Judges a fit; a null threshold is the default. */
    public static Detection run(Fit fit, @Nullable Double threshold, Direction direction, Budget budget) {
        budget.reserve((long) Double.BYTES * fit.size());
        return new Detection(fit, threshold == null ? DEFAULT_THRESHOLD : threshold, direction);
    }

    private double spread(int t, double side) {
        return (side > 0 ? above : below).spread(sigma[t]);
    }

    private boolean counts(double side) {
        return direction != (side > 0 ? Direction.DOWN : Direction.UP);
    }

    /** How far the band reaches from the baseline on that side (1 or -1); NaN on a side that does not count. */
    public double reach(int t, int side) {
        return counts(side) ? threshold * spread(t, side) : Double.NaN;
    }

    /** The remainder in spreads; 0 on a side that does not count, NaN without a value. */
    public double score(int t) {
        double remainder = fit.remainder(t);
        return Math.abs(remainder) * (counts(remainder) ? 1 / spread(t, remainder) : 0);
    }

    /** The side on which the score exceeds the threshold, else 0. */
    public int anomaly(int t) {
        return score(t) > threshold ? (int) Math.signum(fit.remainder(t)) : 0;
    }

    /** The signed size of a lasting change of level that starts in this slot, else 0. */
    public double levelShift(int t) {
        return counts(shifts[t]) ? shifts[t] : 0;
    }

    /** Whether an anomaly or level shift in {@code [from, to)} stands out against the slots before. */
    public boolean unusual(int from, int to) {
        double record = 0;
        for (int t = 0; t < to; t++) {
            if (t >= from && (levelShift(t) != 0 || (anomaly(t) != 0 && score(t) > record))) {
                return true;
            }
            record = score(t) > record ? score(t) : record;
        }
        return false;
    }
}
