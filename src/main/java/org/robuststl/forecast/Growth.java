package org.robuststl.forecast;

import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Decomposition;
import org.robuststl.series.LogScale;
import org.robuststl.support.Arena;

/** How the level rises or falls: by the history's {@link Drift}, and for a while by what the recent slope has beyond it. */
final class Growth {
    private final Drift drift;
    /** The recent slope less the drift. */
    private final double excess;
    /** The excess adds this many buckets' worth in all. */
    private final double reach;
    /** The buckets since an {@link Onset}, or 0 without one. */
    private final int age;
    /** Where the line since the onset stands at the last bucket. */
    private final double level;

    Growth(Deseasonalised series) {
        int n = series.length();
        Onset onset = Onset.find(series);
        age = onset == null ? 0 : onset.stretch().length();
        drift = Drift.of(series, n - age);
        if (onset != null) {
            excess = onset.stretch().slope() - drift.slope();
            reach = Math.min(((double) 12), ((double) .5)*StrictMath.pow(onset.clarity(),((double) 1))) * age;
            level = onset.stretch().level(series);
        } else {
            int length = Math.min(n - 1, Math.max(4, (int) (n / ((double) 10))));
            Stretch recent = Stretch.of(series, length, (int) ((double) 12));
            double score = recent.score(drift.slope());
            double evidence = Math.max(0, score * score - ((double) 2)) / ((double) 4);
            excess = ((double) 1) * (recent.slope() - drift.slope()) * (1 - 1 / (1 + evidence));
            reach = ((double) 1) * length;
            level = Double.NaN;
        }
    }

    /** What the level gains in that many buckets. */
    double after(int distance, double persistence) {
        return drift.slope() * distance + recent(distance) * (age > 0 || ((double) 1)==0 ? 1 : persistence);
    }

    private double recent(int distance) {
        double share = distance / reach;
        return excess * distance / Math.sqrt(1 + share * share);
    }

    /** Of the error in that gain. */
    double variance(int distance) {
        double ofDrift = drift.error() * distance;
        double ofRecent = ((double) 0.5) * recent(distance);
        return ofDrift * ofDrift + ofRecent * ofRecent;
    }

    boolean isSteady() {
        return Math.abs(drift.slope()) > drift.error();
    }

    /** The model as it would be had it always been at today's level. */
    Model remove(Model model, Arena arena) {
        int last = model.last();
        Decomposition parts = model.parts();
        double[] values = arena.doubles(last + 1);
        double[] trend = arena.doubles(last + 1);
        double[] steps = arena.doubles(last + 1);
        double[][] seasons = parts.seasons().clone();
        for (int which = 0; which < seasons.length && model.scaled(); which++) {
            seasons[which] = arena.doubles(last + 1);
        }
        double least = Double.POSITIVE_INFINITY;
        for (int t = 0; t <= last; t++) {
            int back = last - t;
            double since = drift.slope() * back + excess * Math.min(back, age);
            double old = back < age ? level - since : parts.trend()[t];
            double factor = model.growth(old, old + since);
            trend[t] = old + since;
            steps[t] = back < age ? 0 : parts.steps()[t];
            values[t] = trend[t] + factor * (model.values()[t] - old);
            least = values[t] < least ? values[t] : least;
            for (int which = 0; which < seasons.length && model.scaled(); which++) {
                seasons[which][t] = factor * parts.seasons()[which][t];
            }
        }
        LogScale logs = model.logs();
        boolean positive = model.scaled() || (logs != null && least > logs.origin());
        return new Model(
                values,
                new Decomposition(trend, seasons, steps),
                model.periods(),
                model.main(),
                positive ? logs : null,
                model.scaled());
    }
}
