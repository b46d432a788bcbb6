package org.robuststl.detect;

import org.jspecify.annotations.Nullable;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/** The verdict on each slot of a fit, in the fit's units. */
public final class Detection {
    private static final double DEFAULT_THRESHOLD = 4.5;

    private final Fit fit;
    private final double threshold;
    private final Direction direction;
    private final double spread;

    private Detection(Fit fit, double threshold, Direction direction, double spread) {
        this.fit = fit;
        this.threshold = threshold;
        this.direction = direction;
        this.spread = spread;
    }

    /** Judges a fit; a null threshold is the default. */
    public static Detection run(Fit fit, @Nullable Double threshold, Direction direction, Budget budget) {
        budget.reserve((long) Double.BYTES * fit.size());
        double[] sizes = new double[fit.size()];
        int count = 0;
        for (int t = 0; t < fit.fitted(); t++) {
            sizes[count] = Math.abs(fit.remainder(t));
            count += Double.isNaN(sizes[count]) ? 0 : 1;
        }
        double spread = Quantiles.MAD_TO_SIGMA * Quantiles.median(sizes, count) + 1e3 * fit.rounding();
        return new Detection(fit, threshold == null ? DEFAULT_THRESHOLD : threshold, direction, spread);
    }

    private boolean counts(double side) {
        return direction != (side > 0 ? Direction.DOWN : Direction.UP);
    }

    /** How far the band reaches from the baseline on that side (1 or -1); NaN on a side that does not count. */
    public double reach(int t, int side) {
        return counts(side) ? threshold * spread : Double.NaN;
    }

    /** The remainder in spreads; 0 on a side that does not count, NaN without a value. */
    public double score(int t) {
        double remainder = fit.remainder(t);
        return Math.abs(remainder) * (counts(remainder) ? 1 / spread : 0);
    }

    /** The side on which the score exceeds the threshold, else 0. */
    public int anomaly(int t) {
        return score(t) > threshold ? (int) Math.signum(fit.remainder(t)) : 0;
    }

    /** The signed size of a lasting change of level that starts in this slot, else 0. */
    public double levelShift(int t) {
        double step = fit.steps()[t];
        return counts(step) && Math.abs(step) > threshold * spread ? step : 0;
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
