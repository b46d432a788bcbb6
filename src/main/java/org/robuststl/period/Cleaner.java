package org.robuststl.period;

import java.util.Arrays;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * Splits a series into a local level and deviations from it, and cuts outliers and steps down to size. It treats every
 * bucket alike, so what repeats still repeats, and a season made of nothing but edges or spikes survives.
 */
final class Cleaner {
    /** The quantile that counts as typical of the moves or deviations that are not zero. */
    private static final double TYPICAL = 0.85;
    /** In typical deviations: about four sigmas of normal noise. */
    private static final double OUTLIER = 2.7;
    /** In typical moves: about three sigmas of normal noise. */
    private static final double JUMP = 1.5;
    /** In jumps. An edge loses nothing by being cut to this, and a few huge steps cannot pass for a season. */
    private static final double LARGEST_EDGE = 4;
    /** Values are capped beyond this quantile at either end, by the distance between the two. */
    private static final double TAIL = 0.1;
    /** Medians of three at strides 1, 3 and 9 keep a step sharp and ignore bursts of up to nine buckets. */
    private static final int WIDEST_STRIDE = 9;
    /** A jump that is undone within this many values is a burst. */
    private static final int LONGEST_BURST = 40;
    /** Rounding error of values that are at most 1. */
    private static final double ROUNDING = 1e-15;
    /** A ramp stored as floats wobbles, periodically, by up to this share of its rise. */
    private static final double RAMP_ROUNDING = 3e-7;

    private final int length;
    /** The index of each observed value. The other arrays are indexed like this one. */
    private final int[] observed;

    private final double[] values;
    private final double[] level;
    private final double[] deviations;
    private final double negligible;
    private boolean mostlyStill;
    private double jump;
    private double outlying;
    private double noiseVariance;
    private double effectiveSize;

    Cleaner(double[] y, Arena arena) {
        length = y.length;
        observed = GappedSeries.of(y, arena).indices();
        int n = observed.length;
        values = arena.doubles(n);
        level = arena.doubles(n);
        deviations = arena.doubles(n);
        try (Arena passing = new Arena(arena)) {
            double[] scratch = passing.doubles(n);
            double slope = steadySlope(y, scratch);
            negligible = ROUNDING + RAMP_ROUNDING * Math.abs(slope) * length;
            for (int i = 0; i < n; i++) {
                values[i] = y[observed[i]] - slope * observed[i];
            }
            if (n >= 4) {
                capTails(scratch);
                measureMoves(scratch);
                split(scratch);
            }
        }
    }

    /** The median rise if nearly all moves go one way, as on a ramp or a counter, and otherwise 0. */
    private double steadySlope(double[] y, double[] scratch) {
        int count = observed.length - 1;
        int net = 0;
        for (int i = 0; i < count; i++) {
            scratch[i] = y[observed[i + 1]] - y[observed[i]];
            net += (int) Math.signum(scratch[i]);
        }
        if (count < 1 || 2 * Math.abs(net) <= count) {
            return 0;
        }
        for (int i = 0; i < count; i++) {
            scratch[i] /= observed[i + 1] - observed[i];
        }
        return Quantiles.median(scratch, count);
    }

    /** Flattens what is rare and extreme, however long it lasts. */
    private void capTails(double[] scratch) {
        System.arraycopy(values, 0, scratch, 0, values.length);
        int n = values.length;
        int top = (int) Math.ceil((1 - TAIL) * (n - 1));
        double high = Quantiles.select(scratch, n, top);
        double low = Quantiles.select(scratch, top + 1, n - 1 - top);
        double reach = high - low > negligible ? 1.5 * (high - low) : Double.POSITIVE_INFINITY;
        double middle = (low + high) / 2;
        for (int i = 0; i < values.length; i++) {
            level[i] = Math.abs(values[i] - middle) <= reach ? values[i] : middle + within(values[i] - middle, reach);
        }
    }

    private void measureMoves(double[] scratch) {
        int moves = 0;
        int runs = 0;
        int moved = 0;
        for (int i = 1; i < level.length; i++) {
            scratch[moves] = Math.abs(level[i] - level[i - 1]);
            int moving = scratch[moves] > negligible ? 1 : 0;
            moves += moving;
            runs += moving & ~moved;
            moved = moving;
        }
        effectiveSize = runs + (double) (moves - runs) * moves / level.length;
        mostlyStill = moves < (1 - TYPICAL) * level.length;
        jump = JUMP * typical(scratch, moves);
    }

    private void split(double[] scratch) {
        int n = level.length;
        System.arraycopy(level, 0, deviations, 0, n);
        filterLevel(1, scratch);
        level[0] = level[1];
        level[n - 1] = level[n - 2];
        for (int i = 0; i < n; i++) {
            deviations[i] = level[i] + within(deviations[i] - level[i], jump);
        }
        // The ends stay unfiltered, so they must be a small part of the series.
        for (int stride = 3; stride <= WIDEST_STRIDE && 16 * stride <= n; stride *= 3) {
            filterLevel(stride, scratch);
        }
        int count = 0;
        for (int i = 0; i < n; i++) {
            deviations[i] -= level[i];
            scratch[count] = Math.abs(deviations[i]);
            count += scratch[count] > negligible ? 1 : 0;
        }
        double limit = Math.max(jump, OUTLIER * typical(scratch, count));
        outlying = mostlyStill ? negligible : limit;
        double squares = 0;
        for (int i = 0; i < n; i++) {
            deviations[i] = within(deviations[i], limit);
            squares += deviations[i] * deviations[i];
        }
        noiseVariance = squares / n;
        // The level of a steep season moves in fits and starts, which are not steps.
        count = 0;
        for (int i = 1; i < n; i++) {
            scratch[count] = Math.abs(level[i] - level[i - 1]);
            count += scratch[count] > negligible ? 1 : 0;
        }
        jump = count < (1 - TYPICAL) * n ? jump : Math.max(jump, 2 * typical(scratch, count));
    }

    private void filterLevel(int stride, double[] scratch) {
        int n = level.length;
        System.arraycopy(level, 0, scratch, 0, n);
        for (int i = stride; i < n - stride; i++) {
            level[i] = Quantiles.medianOfThree(scratch[i - stride], scratch[i + stride], scratch[i]);
        }
    }

    private static double typical(double[] sizes, int count) {
        return count == 0 ? 0 : Quantiles.select(sizes, count, (int) (TYPICAL * (count - 1)));
    }

    private static double within(double value, double limit) {
        return Math.abs(value) <= limit ? value : Math.copySign(limit, value);
    }

    /** The effective sample size: every value of a noisy series, but only the blips of a flat one. */
    double effectiveSize() {
        return effectiveSize;
    }

    /** The variance around the local level. */
    double noiseVariance() {
        return noiseVariance;
    }

    /** For each bucket, how many times too large a move in that direction (1 or -1) is that starts there, else 0. */
    double[] onsets(int direction, Arena arena) {
        double[] sizes = arena.doubles(length);
        boolean running = false;
        for (int i = 1; i < values.length; i++) {
            double size = direction * (values[i] - level[i - 1]);
            // The first value after a gap says when the data came back, not when the metric moved.
            if (size > outlying && !running && observed[i] - observed[i - 1] <= 2) {
                sizes[observed[i]] = size / outlying;
            }
            running = size > outlying;
        }
        return sizes;
    }

    /** The median size of the level's sudden moves, or 0 if there are fewer than so many. */
    double medianJump(int fewest, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            double[] sizes = arena.doubles(level.length);
            int count = 0;
            for (int i = 1; i < level.length; i++) {
                if (Math.abs(level[i] - level[i - 1]) > allowed(jump, i)) {
                    sizes[count++] = Math.abs(level[i] - level[i - 1]);
                }
            }
            return count < fewest ? 0 : Quantiles.select(sizes, count, (count - 1) / 2);
        }
    }

    /** The cleaned series, with its gaps. A step is cut to the given size, or to a few times the noise if larger. */
    double[] series(double step, Arena arena) {
        double limit = Math.max(jump, Math.min(step, LARGEST_EDGE * jump));
        double[] series = arena.doubles(length);
        Arrays.fill(series, Double.NaN);
        double removed = 0;
        int i = 0;
        while (i < observed.length) {
            double rise = i == 0 ? 0 : level[i] - level[i - 1];
            double most = i == 0 ? 0 : allowed(limit, i);
            if (Math.abs(rise) > most) {
                int back = endOfBurst(i, most);
                removed += back > i ? 0 : rise - within(rise, most);
                for (double base = level[i - 1]; i < back; i++) {
                    series[observed[i]] = base + within(level[i] - base, most) - removed + deviations[i];
                }
            }
            series[observed[i]] = level[i] - removed + deviations[i];
            i++;
        }
        return series;
    }

    /** Where the level comes back after a jump, or the jump's own index if it does not, or goes much further first. */
    private int endOfBurst(int jumpAt, double most) {
        double furthest = 1.5 * Math.abs(level[jumpAt] - level[jumpAt - 1]);
        for (int i = jumpAt + 1; i < level.length && i < jumpAt + LONGEST_BURST; i++) {
            double away = Math.abs(level[i] - level[jumpAt - 1]);
            if (away <= most || away > furthest) {
                return away <= most ? i : jumpAt;
            }
        }
        return jumpAt;
    }

    /** A metric wanders further during a gap. */
    private double allowed(double limit, int i) {
        int apart = observed[i] - observed[i - 1];
        return apart == 1 ? limit : limit * Math.sqrt(apart);
    }

    /** Takes the steps out of one of its series, and says how many there were. */
    int removeSteps(double[] series, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            return StepRemover.remove(series, observed, level, negligible, arena);
        }
    }
}
