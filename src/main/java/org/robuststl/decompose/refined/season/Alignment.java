package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.series.Blocks;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Ramp;
import org.robuststl.support.Vectors;

/**
 * Finds how early or late the season runs at each bucket: the non-local part of the season step.
 *
 * <p>The paper matches single values, so any value can find a neighbour that excuses it. Here whole patches are matched,
 * each change of shift pays a penalty, and no shift is allowed at all unless many cycles gain by it.
 */
final class Alignment {
    private static final int PATCHES_PER_CYCLE = 8;
    private static final int SHORTEST_PATCH = 3;
    /**
     * The penalty for a change of shift, before the rarity of the new shift is added: 2 ln of the patches in a cycle.
     */
    private static final double CHANGE_PENALTY = 4.2;
    /** A season shifts when this share of its cycles, and at least two, do. One late day is an anomaly. */
    private static final double RECURRING_SHARE = 0.2;
    /** Differences under this share of the season's range are never evidence of a shift. */
    private static final double RESOLUTION = 1e-3;

    /** Independent noise seldom seems to wander by more than this. */
    private static final double CHANCE_WANDERING = 1.2;

    enum Shifts {
        NONE,
        /** Found by the first search, and moving no value by a sigma: they can neither imitate a step nor blur the template. */
        SLIGHT,
        SOME
    }

    private final int n;
    private final int period;
    private final int radius;
    private final int length;
    private final Blocks cycles;
    private final Blocks blocks;
    private final int patches;
    private final boolean requested;
    private final @Nullable Double givenSpread;
    private final Budget budget;
    private final ShiftCosts costs;
    private final boolean[] changed;
    private final int[] cheapest;
    private final int[] path;
    /** As the path, but the mean over all paths; NaN without shifts. */
    private final double[] meanPath;

    private final double[] changePenalty = new double[PATCHES_PER_CYCLE];
    private final double[] shiftPenalty;
    /** The cost of the cheapest path that ends in each shift. */
    private final double[] total;

    private double spread;

    /** The cycles that gained by shifts in the last search, as a share of those that it takes. */
    private double recurrence;

    /** When {@code requested}, the season may shift whether or not its shifts recur. */
    Alignment(GappedSeries series, int period, int radius, boolean requested, @Nullable Double spread, Arena arena) {
        n = series.length();
        cycles = series.blocks(period);
        this.period = period;
        this.radius = radius;
        this.requested = requested;
        this.givenSpread = spread;
        this.spread = spread == null ? radius / 4.0 : Math.max(1e-6, Math.min(1e6, spread));
        budget = arena;
        length = Math.max(SHORTEST_PATCH, period / PATCHES_PER_CYCLE);
        blocks = series.blocks(length);
        patches = blocks.count();
        long cells = (long) patches * (2 * radius + 1);
        costs = new ShiftCosts(blocks, cycles.lead() - blocks.lead(), radius, arena);
        changed = arena.booleans(cells);
        cheapest = arena.ints(patches);
        path = arena.ints(patches);
        meanPath = arena.doubles(patches);
        shiftPenalty = arena.doubles(2L * radius + 1);
        total = arena.doubles(2L * radius + 1);
        Arrays.fill(changePenalty, CHANGE_PENALTY);
    }

    /**
     * Sets the phase of the template that each bucket of {@code x} shows, and says what shifts there are.
     *
     * @param widen multiplies the noise
     * @param first whether this is the first search; only that can find {@link Shifts#SLIGHT}
     */
    Shifts align(double[] x, double[] shape, NoiseScale noise, double widen, boolean first, int[] phase) {
        budget.spend(40L * n + 10L * patches * radius);
        try (Arena arena = new Arena(budget)) {
            return align(x, shape, noise, widen, first, phase, arena);
        }
    }

    private Shifts align(
            double[] x, double[] shape, NoiseScale noise, double widen, boolean first, int[] phase, Arena arena) {

        Arrays.fill(meanPath, Double.NaN);
        double[] sigma = arena.doubles(n);
        double[] residual = arena.doubles(n);
        double least = RESOLUTION * height(shape);
        widen(noise.local, widen, least, sigma);
        costs.measure(x, shape, sigma, Math.max(widen * noise.sigma(), least), budget);
        // Wandering noise also rewards shifts. What still wanders after shifting is noise, and raises the penalties.
        double inflation = 1;
        for (int attempt = 1; ; attempt++) {
            budget.checkCancelled();
            findPath(inflation);
            double left = 1;
            // Wandering only makes the test for recurring shifts stricter.
            if (requested || shiftsRecur(1)) {
                spreadPath(x, shape, sigma, phase);
                Vectors.subtract(x, Vectors.gather(shape, phase, residual), residual);
                left = Math.max(1, wandering(residual, sigma, arena) / CHANCE_WANDERING);
            }
            // The shortest patches show little of the wandering, as their scatter holds much of it.
            if (!requested && !shiftsRecur(length == SHORTEST_PATCH ? left * left : left)) {
                Arrays.fill(path, radius);
                spreadPath(x, shape, sigma, phase);
                return Shifts.NONE;
            }
            if (left == 1 || attempt == 2) {
                break;
            }
            inflation = left;
        }
        learnPenalties();
        if (first && furthestMove(shape, phase) < noise.measured()) {
            // No other search need follow, so this one's guess at the penalties is corrected here.
            findPath(inflation);
            spreadPath(x, shape, sigma, phase);
            learnPenalties();
            average(inflation, arena);
            return Shifts.SLIGHT;
        }
        average(inflation, arena);
        return Shifts.SOME;
    }

    private void average(double inflation, Arena arena) {
        double[] penalties = arena.doubles(patches);
        Arrays.setAll(penalties, patch -> patch == 0 ? 0 : changePenalty[part(patch)]);
        ShiftPosterior.means(costs.cost, inflation, shiftPenalty, penalties, meanPath, arena);
    }

    /**
     * Adds, times the sign, what the template gains when it is read at the mean shift and not at that of the cheapest path.
     * A gain of more than the noise is left out: half way across an edge is on neither side.
     */
    void addFractions(double[] shape, int[] phase, NoiseScale noise, int sign, double[] target) {
        for (int patch = 0; patch < patches; patch++) {
            double fraction = meanPath[patch] - path[patch];
            if (!(Math.abs(fraction) > 1e-3)) {
                continue;
            }
            int whole = (int) Math.floor(fraction);
            for (int t = blocks.from(patch), end = blocks.from(patch + 1); t < end; t++) {
                if (phase[t] == phase(t + path[patch] - radius)) {
                    int below = Math.floorMod(phase[t] + whole, period);
                    double rise = shape[below + 1 == period ? 0 : below + 1] - shape[below];
                    double gain = shape[below] + (fraction - whole) * rise - shape[phase[t]];
                    target[t] += sign * gain * Ramp.of(Math.abs(gain) * noise.precision[t], 2, 1);
                }
            }
        }
    }

    /** How many times more the means of patches vary than the scatter within them explains, in the median cycle. */
    private double wandering(double[] residual, double[] sigma, Arena arena) {
        double[] between = arena.doubles(cycles.count());
        double[] within = arena.doubles(cycles.count());
        for (int patch = 0; patch < patches; patch++) {
            double sum = 0;
            double squares = 0;
            int count = 0;
            for (int t = blocks.from(patch), end = blocks.from(patch + 1); t < end; t++) {
                if (!Double.isNaN(residual[t])) {
                    double z = Quantiles.clamp(residual[t] / sigma[t], -NoiseScale.OUTLIER, NoiseScale.OUTLIER);
                    sum += z;
                    squares += z * z;
                    count++;
                }
            }
            int cycle = cycles.at(blocks.from(patch));
            between[cycle] += count < 2 ? 0 : sum * sum / count;
            within[cycle] += count < 2 ? 0 : (squares - sum * sum / count) / (count - 1);
        }
        return (Quantiles.median(between, between.length) + 1) / (Quantiles.median(within, within.length) + 1);
    }

    private double furthestMove(double[] shape, int[] phase) {
        double furthest = 0;
        for (int t = 0, punctual = cycles.lead(); t < n; t++) {
            double move = Math.abs(shape[phase[t]] - shape[punctual]);
            furthest = move > furthest ? move : furthest;
            punctual = punctual + 1 == period ? 0 : punctual + 1;
        }
        return furthest;
    }

    private void learnPenalties() {
        if (givenSpread == null) {
            double squares = 0;
            for (int state : path) {
                squares += (double) (state - radius) * (state - radius);
            }
            spread = Math.max(0.7, 1.2 * Math.sqrt(squares / patches));
        }
        learnChangeTimes();
    }

    private static double height(double[] shape) {
        double height = 0;
        for (double value : shape) {
            height = Math.max(height, Math.abs(value - shape[0]));
        }
        return height;
    }

    private static void widen(double[] local, double factor, double least, double[] sigma) {
        for (int t = 0; t < sigma.length; t++) {
            sigma[t] = Math.max(factor * local[t], least);
        }
    }

    /** A season that is early or late by the day changes its shift at night: such times become cheap. */
    private void learnChangeTimes() {
        double[] changes = new double[PATCHES_PER_CYCLE];
        for (int patch = 1; patch < patches; patch++) {
            changes[part(patch)] += path[patch] == path[patch - 1] ? 0 : 1;
        }
        double chances = (double) patches / PATCHES_PER_CYCLE;
        for (int i = 0; i < PATCHES_PER_CYCLE; i++) {
            changePenalty[i] = -2 * StrictMath.log((changes[i] + 0.15) / (chances + 1));
        }
    }

    /** The part of the cycle in which a patch begins. */
    private int part(int patch) {
        return (int) ((long) phase(blocks.from(patch)) * PATCHES_PER_CYCLE / period);
    }

    private int phase(int t) {
        return Math.floorMod(t + cycles.lead(), period);
    }

    /** Whether a search that found no shifts came so close that one with a better trend could. */
    boolean cameClose() {
        return recurrence >= 0.5;
    }

    /** How far most shifts reach. */
    int reach() {
        return (int) Math.min(radius, Math.ceil(1.5 * spread));
    }

    /** What a change to no shift pays for its rarity. Any other pays its square in spreads on top. */
    private double leastShiftPenalty() {
        return 2 * StrictMath.log(1 + 2.5 * spread);
    }

    /** The Viterbi path through the shifts. */
    private void findPath(double inflation) {
        int states = 2 * radius + 1;
        double least = leastShiftPenalty();
        for (int s = 0; s < states; s++) {
            double z = (s - radius) / spread;
            shiftPenalty[s] = inflation * (least + z * z);
            total[s] = s == radius ? 0 : Double.POSITIVE_INFINITY;
        }
        int best = radius;
        for (int patch = 0; patch < patches; patch++) {
            cheapest[patch] = best;
            best = advance(patch, total[best] + (patch == 0 ? 0 : inflation * changePenalty[part(patch)]));
        }
        for (int patch = patches - 1; patch >= 0; patch--) {
            path[patch] = best;
            best = changed[patch * states + best] ? cheapest[patch] : best;
        }
    }

    /** Extends each path by a patch, or replaces it by a change that costs {@code base}; returns the cheapest. */
    private int advance(int patch, double base) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int s = 0; s < total.length; s++) {
            double entering = base + shiftPenalty[s];
            boolean change = entering < total[s];
            double cost = (change ? entering : total[s]) + costs.cost[s][patch];
            changed[patch * total.length + s] = change;
            total[s] = cost;
            if (cost < least) {
                least = cost;
                best = s;
            }
        }
        return best;
    }

    private boolean shiftsRecur(double inflation) {
        double penalty = inflation * (CHANGE_PENALTY + leastShiftPenalty());
        int gaining = 0;
        for (int cycle = 0, patch = 0; patch < patches; cycle++) {
            double gain = 0;
            double misfit = 0;
            for (; patch < patches && blocks.from(patch) < cycles.from(cycle + 1); patch++) {
                gain += costs.cost[radius][patch] - costs.cost[path[patch]][patch];
                misfit += costs.cost[path[patch]][patch] - length;
            }
            gaining += gain > Math.max(misfit, penalty) ? 1 : 0;
        }
        recurrence = gaining / Math.max(2, RECURRING_SHARE * n / period);
        return recurrence >= 1;
    }

    /** Turns the shifts of patches into phases of buckets, moving each change to the bucket where it fits best. */
    private void spreadPath(double[] x, double[] shape, double[] sigma, int[] phase) {
        int from = 0;
        for (int patch = 1; patch <= patches; patch++) {
            if (patch < patches && path[patch] == path[patch - 1]) {
                continue;
            }
            int shift = path[patch - 1] - radius;
            int to = patch == patches
                    ? n
                    : bestChange(x, shape, sigma, from, blocks.from(patch), shift, path[patch] - radius);
            count(phase, from, to, phase(from + shift), period);
            from = to;
        }
    }

    /** Fills {@code phase[from, to)} with the phases from {@code first} on. */
    static void count(int[] phase, int from, int to, int first, int period) {
        for (int t = from, p = first; t < to; t++) {
            phase[t] = p;
            p = p + 1 == period ? 0 : p + 1;
        }
    }

    private int bestChange(double[] x, double[] shape, double[] sigma, int earliest, int around, int shift, int next) {
        int from = Math.max(earliest, around - length);
        int best = from;
        double least = 0;
        double sum = 0;
        int p = phase(from + shift);
        int q = phase(from + next);
        for (int t = from; t < Math.min(n, around + length); t++) {
            if (!Double.isNaN(x[t])) {
                double staying = (x[t] - shape[p]) / sigma[t];
                double changing = (x[t] - shape[q]) / sigma[t];
                sum += Math.min(staying * staying, ShiftCosts.CAP) - Math.min(changing * changing, ShiftCosts.CAP);
            }
            if (sum < least) {
                least = sum;
                best = t + 1;
            }
            p = p + 1 == period ? 0 : p + 1;
            q = q + 1 == period ? 0 : q + 1;
        }
        return best;
    }
}
