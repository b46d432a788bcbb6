package org.robuststl.detect;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** The verdict on each slot of a fit, in the fit's units. */
public final class Detection {
    /** Normal noise passes this once in 150,000 slots, and a spike of 8 sigmas all but always. */
    static final double DEFAULT_THRESHOLD = 4.5;

    /** For each slot, apart from its surprises: bytes kept and work. */
    private static final long KEPT = 1;

    private static final long WORK = 200;

    private final Fit fit;
    private final double threshold;
    private final Direction direction;
    private final double[] sigma;
    private final Tail above;
    private final Tail below;
    private final double[] shifts;
    private final Surprises surprises;
    private final Attribution attribution;

    private Detection(
            Fit fit, @Nullable Surprises known, double threshold, Direction direction, Budget budget, Budget lasting) {
        this.fit = fit;
        this.threshold = threshold;
        this.direction = direction;
        budget.spend(WORK * fit.size());
        budget.reserve(KEPT * fit.size());
        budget.checkCancelled();
        try (Arena passing = new Arena(budget)) {
            int[] slots =
                    GappedSeries.before(fit.fitted(), fit.values(), passing).slots();
            double floor = Resolution.of(fit, slots);
            sigma = Noise.of(fit, slots, floor, new Arena(budget));
            Horizon.widen(sigma, fit, slots, budget);
            above = Tail.of(fit, slots, sigma, 1, DEFAULT_THRESHOLD, budget);
            below = Tail.of(fit, slots, sigma, -1, DEFAULT_THRESHOLD, budget);
            shifts = LevelShifts.of(fit, slots, sigma, threshold, new Arena(budget));
            surprises = known == null ? Surprises.of(fit, floor, lasting) : known;
            // Scores must not depend on the threshold.
            double[] usualShifts = threshold == DEFAULT_THRESHOLD
                    ? shifts
                    : LevelShifts.of(fit, slots, sigma, DEFAULT_THRESHOLD, passing);
            attribution = new Attribution(fit, surprises, usualShifts);
        }
    }

    /** Judges a fit; a null threshold is the default. The memory that the result needs stays reserved. */
    public static Detection run(Fit fit, @Nullable Double threshold, Direction direction, Budget budget) {
        return run(fit, null, threshold, direction, budget, budget);
    }

    /** The same, with the surprises that an earlier fit of these values found, if any. Else they go in {@code lasting}. */
    @Internal
    public static Detection run(
            Fit fit,
            @Nullable Surprises known,
            @Nullable Double threshold,
            Direction direction,
            Budget budget,
            Budget lasting) {
        return new Detection(fit, known, threshold == null ? DEFAULT_THRESHOLD : threshold, direction, budget, lasting);
    }

    /** The newest incidents that the fit has explained away, which it should not have learnt from. Mostly empty. */
    @Internal
    public BitSet explainedAway() {
        return attribution.explainedAway();
    }

    @Internal
    public Surprises surprises() {
        return surprises;
    }

    /** Where the remainder was a surprise, the band is drawn in to the limit that it broke. */
    private double spread(int t, double side) {
        double spread = (side > 0 ? above : below).spread(sigma[t]);
        if (attribution.inRemainder(t) && side * fit.remainder(t) > 0) {
            return Math.min(spread, Math.abs(fit.remainder(t)) / (DEFAULT_THRESHOLD * surprises.excess(t)));
        }
        return spread;
    }

    /** The score above which a slot is an anomaly. */
    @Internal
    public double threshold() {
        return threshold;
    }

    private boolean counts(double side) {
        return direction == Direction.BOTH || (direction == Direction.UP) == (side > 0);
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
        double score = Math.abs(shifts[t]) / (shifts[t] > 0 ? above : below).spread(sigma[t]);
        return Math.max(score, DEFAULT_THRESHOLD * attribution.excessOfShift(t, shifts[t]));
    }

    /** What the anomalies on that side (1 or -1) in {@code [from, to)} look like: the first surprise among them tells. */
    @Internal
    public Kind kind(int from, int to, int side) {
        for (int t = from; t < to; t++) {
            if (anomaly(t) == side && wasSurprise(t)) {
                Lead lead = surprises.lead(t);
                if (lead == null) {
                    return Kind.STUCK;
                }
                // One tall value can lift a long mean too.
                if (lead.isSlow() && fit.remainder(t) / surprises.error(t) < Lead.SHORT.width) {
                    return Kind.DRIFT;
                }
                break;
            }
        }
        return side > 0 ? Kind.SPIKE : Kind.DIP;
    }

    private boolean wasSurprise(int t) {
        return surprises.stuck(t) || surprises.side(t) * fit.remainder(t) > 0;
    }

    /** Whether an anomaly or level shift in {@code [from, to)} stands out against what the series routinely does. */
    public boolean unusual(int from, int to) {
        for (int t = from; t < to; t++) {
            if ((anomaly(t) != 0 && (wasSurprise(t) || surprises.staysAway(t, fit.remainder(t))))
                    || (levelShift(t) != 0 && attribution.excessOfShift(t, shifts[t]) > 0)) {
                return true;
            }
        }
        return false;
    }
}
