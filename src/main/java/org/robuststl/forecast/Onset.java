package org.robuststl.forecast;

import org.jspecify.annotations.Nullable;
import org.robuststl.support.Quantiles;

/**
 * A slope that has newly begun or ended: it is even, it still goes on, and the history has no precedent for it.
 *
 * @param earlier the slope of the {@link Drift} before it
 * @param clarity the product of how many times over it is even enough and new enough; above 1
 */
record Onset(Stretch stretch, double earlier, double clarity) {
    /** It is at least so many buckets old, and one part in the next of the history. A step may take that long. */
    private static final int YOUNGEST = 4;

    private static final int YOUNGEST_PART = 200;

    /** So many buckets come before it, and one part in the next of the history. */
    private static final int FEWEST_BEFORE = 16;

    private static final int BEFORE_PART = 4;

    /** Each age that is tried is older than the last by one part in this many. */
    private static final int AGE_STEP = 12;

    private static final int BLOCKS = 7;

    /** An even slope is this many standard errors from the earlier one. A step scores 1, and two steps about 2. */
    private static final double EVEN = 5;

    /** The newest block shows at least this share of the change of slope. */
    private static final double STILL = 0.4;

    /** The change of slope is new if it is so many times what nine in ten earlier stretches stayed under. */
    private static final double STEEPER = 7;

    private static final double MOST = 0.9;

    /** Or if it has moved the level by so many times the range in which the earlier level mostly stayed. */
    private static final double FURTHER = 3;

    /** Small-sample inflation: both limits are doubled when only this many buckets came before. */
    private static final double SHORT_HISTORY = 32;

    private static final double RANGE_TAIL = 0.05;
    private static final int SAMPLE = 32;

    /** Null if there is none. {@code drift} is the slope of the whole series. */
    static @Nullable Onset find(Deseasonalised series, double drift) {
        int n = series.length();
        int oldest = n - Math.max(FEWEST_BEFORE, n / BEFORE_PART);
        Onset best = null;
        for (int age = Math.max(YOUNGEST, n / YOUNGEST_PART); age <= oldest; age += Math.max(1, age / AGE_STEP)) {
            Stretch stretch = Stretch.of(series, age, BLOCKS);
            // This spares most series the cost of the real test.
            if (Math.max(stretch.score(0), stretch.score(drift)) > EVEN) {
                Onset onset = test(series, stretch);
                best = onset != null && (best == null || onset.contrast(n) > best.contrast(n)) ? onset : best;
            }
        }
        return best;
    }

    /** The usual statistic for a change in a mean, here that of the changes. It is largest at the true onset. */
    private double contrast(int n) {
        return Math.abs(stretch.slope() - earlier) * Math.sqrt((double) stretch.length() * (n - stretch.length()));
    }

    private static @Nullable Onset test(Deseasonalised series, Stretch stretch) {
        int before = series.length() - stretch.length();
        double earlier = Drift.of(series, before).slope();
        double excess = stretch.slope() - earlier;
        double evenness = stretch.score(earlier) / EVEN;
        if (!(evenness > 1 && (stretch.newestSlope() - earlier) / excess > STILL)) {
            return null;
        }
        int lag = Math.min(stretch.length(), before / BLOCKS);
        int width = Math.min(stretch.width(), lag);
        double[] slopes = new double[SAMPLE];
        double[] levels = new double[SAMPLE];
        for (int k = 0; k < SAMPLE; k++) {
            int end = before - (int) ((long) k * (before - lag - width) / (SAMPLE - 1));
            double slope = (series.mean(end, width) - series.mean(end - lag, width)) / lag;
            slopes[k] = Math.signum(excess) * (slope - earlier);
            end = before - (int) ((long) k * (before - width) / (SAMPLE - 1));
            levels[k] = series.mean(end, width) - earlier * end;
        }
        double steepest = Quantiles.quantile(slopes, SAMPLE, MOST);
        double range =
                Quantiles.quantile(levels, SAMPLE, 1 - RANGE_TAIL) - Quantiles.quantile(levels, SAMPLE, RANGE_TAIL);
        double ordinary = Math.min(STEEPER * steepest, FURTHER * range / stretch.length());
        double novelty = Math.abs(excess) / Math.max(Double.MIN_NORMAL, ordinary * (1 + SHORT_HISTORY / before));
        return novelty > 1 ? new Onset(stretch, earlier, evenness * novelty) : null;
    }
}
