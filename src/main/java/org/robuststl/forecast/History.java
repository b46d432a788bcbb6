package org.robuststl.forecast;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.series.LogScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;

/**
 * The past as a forecast should see it: gaps filled from the fit, outliers cut down, steps taken out so that all of it
 * lies at today's level, and on logs where there are any. Seasons that do not repeat weekly are left to the fit.
 */
final class History {
    /** The cycles in a week. Where the cycle is no day, the back-tests find that nothing repeats after so many. */
    static final int WEEK = 7;

    /** Without a season, this share of the series stands for a cycle, but no fewer buckets than the next. */
    private static final int CYCLES_WITHOUT_SEASON = 28;

    private static final int SHORTEST_CYCLE = 4;

    /** A step is tested against the values this many cycles earlier. */
    private static final int[] LAGS = {1, WEEK};

    /** It lasts if it leaves less than this share of the difference unexplained. */
    private static final double UNEXPLAINED = 0.35;

    /** Or than this, within its first cycle: on M4 such steps are mostly one odd day. */
    private static final double YOUNG_UNEXPLAINED = 0.1;

    /** Steps that recur, as clean-ups do, stay in the history: those up to this many times the third largest. */
    private static final double ALIKE = 3;

    private static final int STEP_SAMPLE = 16;
    private static final int WORK_PER_STEP = 300;

    /** The buckets in the main period. */
    final int cycle;

    private final Model model;
    private final @Nullable LogScale logs;
    /** What the later steps add to each index, or if the seasons scale, the factor that they make. */
    private final double[] later;
    /** NaN until an index is first read. */
    private final double[] known;

    private final Outliers outliers;
    private int unprovenAge;

    History(Model model, Outliers outliers, Arena arena) {
        int n = model.values().length;
        this.model = model;
        this.outliers = outliers;
        logs = model.logs();
        cycle = model.main() < 0 ? Math.max(SHORTEST_CYCLE, n / CYCLES_WITHOUT_SEASON) : model.periods()[model.main()];
        known = arena.doubles(n);
        Arrays.fill(known, Double.NaN);
        later = arena.doubles(n);
        later[n - 1] = model.scaled() ? 1 : 0;
        double[] trend = model.parts().trend();
        double rises = ALIKE * thirdLargest(model.parts().steps(), 1);
        double falls = ALIKE * thirdLargest(model.parts().steps(), -1);
        for (int t = n - 1; t > 0; t--) {
            double step = model.parts().steps()[t];
            later[t - 1] = later[t];
            if (step != 0) {
                arena.spend(WORK_PER_STEP);
                double change = model.scaled() ? model.growth(trend[t] - step, trend[t]) : step;
                if ((step > rises || step < -falls) && isLasting(t, change)) {
                    later[t - 1] = apply(change, later[t]);
                } else if (n - t < cycle) {
                    unprovenAge = n - t;
                }
            }
        }
    }

    /**
     * Whether a step explains much of how the values after it differ from those a cycle and a week earlier. A
     * trend also steps for a holiday, a weekend or an odd morning, and history must not be moved by those.
     */
    private boolean isLasting(int t, double change) {
        double[] values = model.values();
        double origin = model.scaled() && logs != null ? logs.origin() : 0;
        double without = 0;
        double with = 0;
        for (int cycles : LAGS) {
            long lag = (long) cycles * cycle;
            int from = (int) Math.min(values.length, Math.max(t, lag));
            int count = (int) Math.min(values.length, t + lag) - from;
            for (int i = 0; i < Math.min(count, STEP_SAMPLE); i++) {
                int after = from + (int) ((long) i * count / Math.min(count, STEP_SAMPLE));
                double now = apply(later[after], values[after] - origin);
                double before = values[(int) (after - lag)] - origin;
                if (!Double.isNaN(now - before)) {
                    without += Math.abs(now - apply(later[t], before));
                    with += Math.abs(now - apply(later[t], apply(change, before)));
                }
            }
        }
        return with <= (values.length - t < cycle ? YOUNG_UNEXPLAINED : UNEXPLAINED) * without;
    }

    /** The size of the third largest step to that side. */
    private static double thirdLargest(double[] steps, int side) {
        double first = 0;
        double second = 0;
        double third = 0;
        for (int t = Vectors.nextNonZero(steps, 1); t < steps.length; t = Vectors.nextNonZero(steps, t + 1)) {
            double size = side * steps[t];
            third = Quantiles.clamp(size, third, second);
            second = Quantiles.clamp(size, second, first);
            first = Math.max(size, first);
        }
        return third;
    }

    /** A change of level is a factor if the seasons scale, else a term. */
    private double apply(double change, double level) {
        return model.scaled() ? change * level : change + level;
    }

    /** The buckets since a step of the last cycle that may or may not last, and is still in the history; else 0. */
    int unprovenAge() {
        return unprovenAge;
    }

    int length() {
        return known.length;
    }

    boolean isObserved(int t) {
        return !Double.isNaN(model.values()[t]);
    }

    double at(int t) {
        if (Double.isNaN(known[t])) {
            double baseline = model.baseline(t);
            known[t] = convert(baseline + remainder(t, baseline) - nonWeeklySeasons(t), t);
        }
        return known[t];
    }

    /** Without any season, and never on logs. */
    double level(int t) {
        return moved(model.parts().trend()[t] + remainder(t, model.baseline(t)), t);
    }

    private double remainder(int t, double baseline) {
        double limit = outliers.limit(height(baseline));
        return isObserved(t) ? Quantiles.clamp(model.values()[t] - baseline, -limit, limit) : 0;
    }

    /** The fit in the same terms. */
    double fitted(int t) {
        return convert(model.baseline(t) - nonWeeklySeasons(t), t);
    }

    /** Takes a value without non-weekly seasons, at the level of that index, into the terms of {@link #at}. */
    double convert(double value, int index) {
        return logs == null ? moved(value, index) : logs.log(moved(value, index));
    }

    private double moved(double value, int t) {
        return model.scaled() && logs != null ? logs.origin() + (value - logs.origin()) * later[t] : value + later[t];
    }

    /** Undoes that at today's level. */
    double restore(double converted) {
        return logs == null ? converted : logs.value(converted);
    }

    /** How much a value changes for each unit of {@link #at}. */
    double height(double value) {
        return model.height(value);
    }

    /** Whether a season does not repeat after a week of cycles, as a year of days does not. */
    boolean isNonWeekly(int which) {
        return (long) WEEK * cycle % model.periods()[which] != 0;
    }

    private double nonWeeklySeasons(int t) {
        double sum = 0;
        for (int which = 0; which < model.periods().length; which++) {
            sum += isNonWeekly(which) ? model.parts().seasons()[which][t] : 0;
        }
        return sum;
    }
}
