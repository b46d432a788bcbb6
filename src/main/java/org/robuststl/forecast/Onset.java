package org.robuststl.forecast;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Quantiles;

/**
 * A slope that has newly begun: it is even, it still goes on, and the history has no precedent for it.
 *
 * @param clarity how many times over it passes those tests; above 1
 */
record Onset(Stretch stretch, double clarity) {
    private static final int SHORTEST = 4;
    private static final int SHORTEST_SHARE = 200;
    private static final int PRECEDENTS = 32;

    /** Null if there is none. */
    static @Nullable Onset find(Deseasonalised series) {
        int n = series.length();
        Onset best = null;
        double bestScore = 0;
        for (int length = Math.max(SHORTEST, n / SHORTEST_SHARE);
                length <= ((double) 0.75) * n && n - length >= ((double) 16);
                length += Math.max(1, length / 12)) {
            Stretch stretch = Stretch.of(series, length, (int) ((double) 7));
            int before = n - length;
            double[] slopes = slopes(series, before, Math.min(length, before / 3), stretch.width());
            double usual = Quantiles.median(slopes, PRECEDENTS);
            double excess = stretch.slope() - usual;
            // The usual test for a change in a mean, here of the changes. It is largest at the onset.
            double score = Math.abs(excess) * Math.sqrt((double) length * before);
            double evenness = stretch.score(usual) / ((double) 5);
            if (score > bestScore && evenness > 1 && (stretch.newestSlope() - usual) / excess > ((double) 0.4)) {
                double novelty = novelty(slopes, usual, excess) / ((double) 5);
                int lag = (int) Math.min(((double) 8) * length, before / 3);
                double size = novelty(slopes(series, before, lag, stretch.width()), usual, excess) * length / Math.min(lag, 1e9) / ((double) 1.5);
                novelty = Math.min(novelty, size);
                if (novelty > 1) {
                    best = new Onset(stretch, evenness * novelty);
                    bestScore = score;
                }
            }
        }
        return best;
    }

    /** Over that lag, at even intervals before {@code end}. */
    private static double[] slopes(Deseasonalised series, int end, int lag, int widest) {
        int width = Math.min(widest, lag);
        long room = end - lag - width;
        double[] slopes = new double[PRECEDENTS];
        for (int k = 0; k < PRECEDENTS; k++) {
            int to = end - (int) (k * room / (PRECEDENTS - 1));
            slopes[k] = (series.mean(to, width) - series.mean(to - lag, width)) / lag;
        }
        return slopes;
    }

    private static double novelty(double[] slopes, double usual, double excess) {
        double side = Math.signum(excess);
        Arrays.setAll(slopes, k -> side * (slopes[k] - usual));
        return Math.abs(excess) / Math.max(Double.MIN_NORMAL, Quantiles.quantile(slopes, PRECEDENTS, ((double) 0.9)));
    }
}
