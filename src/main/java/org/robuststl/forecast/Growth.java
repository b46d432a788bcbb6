package org.robuststl.forecast;

import org.robuststl.decompose.Decomposition;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.LogScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/** How the level rises or falls: by the history's {@link Drift}, and for a while by what the recent slope adds to that. */
final class Growth {
    /** An onset goes on for its age times its clarity, but for no more than this many times its age. */
    private static final double LONGEST_REACH = 12;

    /** Without an onset, the recent slope is that of one part in this many of the history, and goes on for as long. */
    private static final int RECENT_PART = 6;

    private static final int SHORTEST_RECENT = 4;
    private static final int RECENT_BLOCKS = 12;

    /** The squared score that one step can give that slope. It counts for nothing. */
    private static final double OF_A_STEP = 2;

    /** Half of that slope is kept when its squared score is higher by this much. */
    private static final double HALF_KEPT = 4;

    /** The sigma of what a recent slope adds, as a share of it. */
    private static final double RECENT_ERROR = 0.5;

    /** No earlier season is scaled by more than this. A level that far off the line was an outage. */
    private static final double MOST_SCALING = 8;

    private static final int SAMPLE = 256;

    private final Model model;
    private final Drift drift;
    /** The recent slope less the drift. */
    private final double excess;
    /** The excess adds this many buckets' worth in all. */
    private final double reach;
    /** The buckets since an {@link Onset}, or 0 without one. */
    private final int age;
    /** The slope before those. */
    private final double earlier;
    /** Where the line since the onset stands at the last bucket. */
    private final double level;
    /** From 0, if the seasons keep their size as the level changes, to 1 if they are in proportion to it. */
    private final double elasticity;

    Growth(Model model, Outliers outliers, Arena arena) {
        this.model = model;
        elasticity = model.scaled() ? 1 : model.logs() == null || model.main() < 0 ? 0 : elasticity(model);
        try (Arena passing = new Arena(arena)) {
            Deseasonalised series = new Deseasonalised(model, outliers, passing);
            int n = series.length();
            drift = Drift.of(series, n);
            Onset onset = Onset.find(series, drift.slope());
            Stretch recent = onset != null
                    ? onset.stretch()
                    : Stretch.of(series, Math.min(n - 1, Math.max(SHORTEST_RECENT, n / RECENT_PART)), RECENT_BLOCKS);
            double score = recent.score(drift.slope());
            double kept = onset != null ? 1 : 1 - HALF_KEPT / (HALF_KEPT + Math.max(0, score * score - OF_A_STEP));
            excess = kept * (recent.slope() - drift.slope());
            reach = recent.length() * (onset == null ? 1 : Math.min(LONGEST_REACH, onset.clarity()));
            age = onset == null ? 0 : recent.length();
            earlier = onset == null ? drift.slope() : onset.earlier();
            level = recent.level(series);
        }
    }

    /** Compares the swing about the trend in the older and newer half of the history, at the same phases. */
    private static double elasticity(Model model) {
        int n = model.last() + 1;
        int lag = (n / model.longestPeriod() + 1) / 2 * model.longestPeriod();
        double[] values = model.values();
        double[] swings = new double[2];
        double[] heights = new double[2];
        for (int i = 0; i < Math.min(n - lag, SAMPLE); i++) {
            int t = GappedSeries.scattered(i, n - lag);
            for (int half = 0; half < 2 && !Double.isNaN(values[t] + values[t + lag]); half++) {
                double trend = model.parts().trend()[t + half * lag];
                swings[half] += Math.abs(values[t + half * lag] - trend);
                heights[half] += model.height(trend);
            }
        }
        double ratio = (swings[1] / swings[0] - 1) / (heights[1] / heights[0] - 1);
        return ratio > 0 ? Math.min(1, ratio) : 0;
    }

    /** What the level gains in that many buckets. */
    double after(int distance) {
        return drift.slope() * distance + recent(distance);
    }

    private double recent(int distance) {
        double share = distance / reach;
        return excess * distance / Math.sqrt(1 + share * share);
    }

    /** Of the error in that gain. */
    double variance(int distance) {
        double ofDrift = drift.error() * distance;
        double ofRecent = RECENT_ERROR * recent(distance);
        return ofDrift * ofDrift + ofRecent * ofRecent;
    }

    /** The factor on the seasons when the level goes from one value to another. */
    double factor(double from, double to) {
        return elasticity == 0 ? 1 : 1 + elasticity * (model.height(to) / model.height(from) - 1);
    }

    /**
     * The model as it would be had it always been at today's level. Since an onset, its line replaces the fitted trend,
     * which may have made steps or outliers of it.
     */
    Model remove(Arena arena) {
        int n = model.last() + 1;
        Decomposition parts = model.parts();
        double[] values = arena.doubles(n);
        double[] trend = arena.doubles(n);
        double[] steps = arena.doubles(n);
        double[][] seasons = parts.seasons().clone();
        int scaledSeasons = elasticity == 0 ? 0 : seasons.length;
        for (int which = 0; which < scaledSeasons; which++) {
            seasons[which] = arena.doubles(n);
        }
        double least = Double.POSITIVE_INFINITY;
        for (int t = 0; t < n; t++) {
            int back = n - 1 - t;
            double since = earlier * Math.max(0, back - age) + (drift.slope() + excess) * Math.min(back, age);
            double old = back < age ? level - since : parts.trend()[t];
            double factor = Quantiles.clamp(factor(old, old + since), 1 / MOST_SCALING, MOST_SCALING);
            trend[t] = old + (model.scaled() ? (factor - 1) * model.height(old) : since);
            steps[t] = back < age ? 0 : parts.steps()[t];
            values[t] = trend[t] + factor * (model.values()[t] - old);
            least = values[t] < least ? values[t] : least;
            for (int which = 0; which < scaledSeasons; which++) {
                seasons[which][t] = factor * parts.seasons()[which][t];
            }
        }
        LogScale logs = model.logs();
        boolean hasLogs = model.scaled() || (logs != null && least > logs.origin());
        return new Model(
                values,
                new Decomposition(trend, seasons, steps),
                model.periods(),
                model.main(),
                hasLogs ? logs : null,
                model.scaled());
    }
}
