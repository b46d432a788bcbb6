package org.robuststl.detect;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** The verdict on each slot of a fit, in the fit's units. */
public final class Detection {
    /** Normal noise passes this once in 150,000 slots, and a spike of 8 sigmas all but always. */
    private static final double DEFAULT_THRESHOLD = 4.5;

    /** For each slot: bytes kept, with those that {@link #unusual} will need; bytes in passing; work. */
    private static final long KEPT = 2 * Double.BYTES + Routine.BYTES;

    private static final long PASSING = 48;
    private static final long WORK = 200;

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
        int[] slots = fit.observed(fit.fitted());
        sigma = Noise.of(fit, slots);
        Horizon.widen(sigma, fit, slots);
        above = Tail.of(fit, slots, sigma, 1, DEFAULT_THRESHOLD);
        below = Tail.of(fit, slots, sigma, -1, DEFAULT_THRESHOLD);
        shifts = LevelShifts.of(fit, slots, sigma, threshold);
    }

    /** Judges a fit; a null threshold is the default. The memory that the result needs stays reserved. */
    public static Detection run(Fit fit, @Nullable Double threshold, Direction direction, Budget budget) {
        budget.spend(WORK * fit.size());
        budget.reserve((KEPT + PASSING) * fit.size());
        budget.checkCancelled();
        Detection detection = new Detection(fit, threshold == null ? DEFAULT_THRESHOLD : threshold, direction);
        budget.release(PASSING * fit.size());
        return detection;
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

    /** The size in spreads of the level shift that starts in this slot. */
    @Internal
    public double shiftScore(int t) {
        return Math.abs(shifts[t]) / spread(t, shifts[t]);
    }

    /** What the anomalies on that side (1 or -1) in {@code [from, to)} look like. */
    @Internal
    public Kind kind(int from, int to, int side) {
        return side > 0 ? Kind.SPIKE : Kind.DIP;
    }

    /** Whether an anomaly or level shift in {@code [from, to)} stands out against the slots before. */
    public boolean unusual(int from, int to) {
        return unusual(from, to, 1) || unusual(from, to, -1);
    }

    private boolean unusual(int from, int to, int side) {
        if (IntStream.range(from, to).noneMatch(t -> anomaly(t) == side || side * levelShift(t) > 0)) {
            return false;
        }
        Routine routine = new Routine(fit, from, to);
        return routine.brokenInSigmas(side, sigma, shifts) || routine.brokenInSize(side);
    }
}
