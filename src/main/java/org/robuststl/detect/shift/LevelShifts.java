package org.robuststl.detect.shift;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.series.FittedSeries;
import org.robuststl.series.Wandering;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/** Picks, from the steps of the trend, those that are changes of level: shown by the values, rare for the series, and no weekend. */
@Internal
public final class LevelShifts {
    /** Steps the same way and at most this many observations apart are one change. */
    private static final int NEAR = 2;

    private static final int SHORTEST_WINDOW = 8;

    /** A step under this share of the threshold, about a sigma by default, is not worth a report however certain. */
    private static final double SMALLEST = 0.23;

    /** The share of a step that the values must show right across it. Along a curve they show none. */
    private static final double SHOWN = 0.25;

    /** The share of the threshold by which a small step must exceed the usual moves. The fit has shrunk weak ones. */
    private static final double STANDS_OUT = 0.7;

    /** The share of a step that the mean of a cycle must keep. The cycle is the first period of at least so many buckets. */
    private static final double LASTING = 0.5;

    private static final int SHORTEST_CYCLE = 24;

    /** A step of this many thresholds counts even if drift soon takes it back, as after a restart. */
    private static final double VERY_LARGE = 2;

    /** The most values behind the level on either side of a change in another week. */
    private static final int LONGEST_WINDOW = 128;

    /** A day's season leaves the week to the trend. */
    private static final int DAYS_IN_WEEK = 7;

    /** The weeks on each side in which a change is looked for again. */
    private static final int WEEKS = 3;

    private final FittedSeries fit;
    private final int[] observed;
    private final double[] sigma;
    private final double threshold;
    private final Arena arena;

    private final double[] scratch = new double[LONGEST_WINDOW];
    private @Nullable Wandering wandering;
    private double typicalSigma;

    private LevelShifts(FittedSeries fit, double[] sigma, double threshold, Arena arena) {
        this.fit = fit;
        this.arena = arena;
        observed = fit.series().indices();
        this.sigma = sigma;
        this.threshold = threshold;
    }

    /** The signed size of each shift on its first bucket, and 0 elsewhere, in an array of {@code result}. */
    public static double[] of(FittedSeries fit, double[] sigma, double threshold, Arena result) {
        double[] shifts = result.doubles(fit.size());
        try (Arena arena = new Arena(result)) {
            new LevelShifts(fit, sigma, threshold, arena).find(shifts);
        }
        return shifts;
    }

    private void find(double[] shifts) {
        for (int first = lasting(0, 1), last; first < observed.length; first = last + lasting(last, 1)) {
            double size = step(first);
            last = first;
            for (int i = first + 1; i < observed.length && i <= last + NEAR && step(i) * size >= 0; i++) {
                size += step(i);
                last = step(i) == 0 ? last : i;
            }
            if (counts(first, last, size) && !comesWeekly(first, last, size)) {
                double band = threshold * sigma[observed[first - 1]];
                shifts[observed[start(first, size, Math.min(Math.abs(size) / 4, band / 2))]] = size;
            }
        }
    }

    private boolean counts(int first, int last, double size) {
        double sigmas = Math.abs(size) / sigma[observed[first - 1]];
        // A step as large as an anomaly has left the remainder: however short, it would vanish if unreported.
        if (sigmas > threshold) {
            return isShown(first, last, size) && (sigmas > VERY_LARGE * threshold || lasts(first, last, size));
        }
        if (sigmas < SMALLEST * threshold || !lasts(first, last, size)) {
            return false;
        }
        int before = lasting(first, -1);
        int after = lasting(last, 1) + last - first;
        double bar = STANDS_OUT * threshold;
        return wandering()
                        .score(first, size, before, after, typicalSigma, sigma[observed[first - 1]] / typicalSigma, bar)
                > bar;
    }

    /** Whether the means of a cycle on either side show the change, as far as they reach without another as large. */
    private boolean lasts(int first, int last, double size) {
        int cycle = Arrays.stream(fit.periods())
                .filter(period -> period >= SHORTEST_CYCLE)
                .findFirst()
                .orElse(0);
        return cycle == 0 || (meanLevel(last, 1, cycle, size) - meanLevel(first - 1, -1, cycle, size)) / size > LASTING;
    }

    /** Of the values less their seasons, from an observation on in that direction, with outliers cut to that size. */
    private double meanLevel(int from, int way, int cycle, double size) {
        double reach = Math.abs(size);
        double sum = 0;
        int count = 0;
        for (int i = from; i >= 0 && i < observed.length && Math.abs(observed[i] - observed[from]) < cycle; i += way) {
            if (i != from && Math.abs(step(way > 0 ? i : i + 1)) > reach / 2) {
                break;
            }
            sum += fit.trend()[observed[i]] + Quantiles.clamp(remainder(i), -2 * reach, 2 * reach);
            count++;
        }
        return sum / count;
    }

    /** Whether the values jump where the trend does, rather than the remainder jumping back. */
    private boolean isShown(int first, int last, double size) {
        return (nearRemainder(last, 1) - nearRemainder(first - 1, -1)) / size > SHOWN - 1;
    }

    private double nearRemainder(int from, int way) {
        return Quantiles.medianOfThree(remainder(from), remainder(from + way), remainder(from + 2 * way));
    }

    /** The observations from a step to the next one that way, or to the end. */
    private int lasting(int from, int way) {
        int at = from + way;
        while (at > 0 && at < observed.length && step(at) == 0) {
            at += way;
        }
        return Math.abs(at - from);
    }

    /** Of the values less seasons and steps, with outliers cut. */
    private Wandering wandering() {
        if (wandering == null) {
            double[] level = arena.doubles(fit.size());
            typicalSigma = writeLevel(level);
            wandering = new Wandering(fit.series().with(level), arena);
        }
        return wandering;
    }

    /** Returns the harmonic mean of the sigmas. */
    private double writeLevel(double[] level) {
        double stairs = 0;
        double precision = 0;
        for (int t : observed) {
            double band = threshold * sigma[t];
            stairs += fit.steps()[t];
            level[t] = fit.trend()[t] - stairs + Quantiles.clamp(fit.remainder(t), -band, band);
            precision += 1 / sigma[t];
        }
        return observed.length / precision;
    }

    /** Whether most of the nearest other weeks have half of this change or more at the same time. */
    private boolean comesWeekly(int first, int last, double size) {
        for (int period : fit.periods()) {
            int votes = 0;
            for (int week = -WEEKS; week <= WEEKS; week++) {
                long lag = (long) week * DAYS_IN_WEEK * period;
                int window = Math.min(LONGEST_WINDOW, Math.max(Math.min(period, SHORTEST_WINDOW), period / 2));
                int before = observationAt(observed[first] + lag - period / 4);
                int after = observationAt(observed[last] + lag + period / 4);
                if (week != 0 && before >= window && after + window <= observed.length) {
                    votes += (level(after, window) - level(before - window, window)) / size > 0.5 ? 1 : -1;
                }
            }
            if (votes > 0) {
                return true;
            }
        }
        return false;
    }

    /** The first observation at or after an index. */
    private int observationAt(long index) {
        int at = Arrays.binarySearch(observed, (int) Math.max(0, Math.min(index, fit.size())));
        return at < 0 ? -at - 1 : at;
    }

    /** The median of so many values less their seasons. */
    private double level(int from, int count) {
        for (int k = 0; k < count; k++) {
            scratch[k] = fit.trend()[observed[from + k]] + remainder(from + k);
        }
        return Quantiles.median(scratch, count);
    }

    /** Skips the slight steps that may lead a change, and a value that the trend left behind on the old level. */
    private int start(int first, double size, double slight) {
        int at = first;
        double sum = step(at);
        while (Math.abs(sum) < slight) {
            sum += step(++at);
        }
        return at + 1 < observed.length && remainder(at) / size <= -0.5 ? at + 1 : at;
    }

    /** Beyond either end, that of the end. */
    private double remainder(int observation) {
        return fit.remainder(observed[Math.max(0, Math.min(observed.length - 1, observation))]);
    }

    private double step(int observation) {
        return fit.steps()[observed[observation]];
    }
}
