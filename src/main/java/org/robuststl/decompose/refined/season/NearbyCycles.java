package org.robuststl.decompose.refined.season;

import org.jspecify.annotations.Nullable;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * Follows a season whose shape changes: finds what the nearest other cycles agree on and the template lacks.
 *
 * <p>A slot's own cycle has no say, so how well the result predicts it is a fair test of how far to trust the result.
 */
final class NearbyCycles {

    /** The paper's K. With three on each side, something must happen on four cycles of six to become season. */
    private static final int CYCLES = 3;
    /** The median of the nearby cycles has a noise of about half a sigma, so one this far out is real. */
    private static final double CERTAIN = 2;
    /** The share of such medians that must improve on the template. */
    private static final double RELIABLE = 0.7;
    /** The standard errors by which a gradual change must stand out. */
    private static final double SIGNIFICANT = 4;

    private final int period;
    private final int cycles;
    private final boolean requested;
    private final Arena arena;
    private final double[] agreed;
    private final double[] scratch;

    private NearbyCycles(int n, int period, @Nullable Integer cycles, Arena arena) {
        this.period = period;
        this.cycles = Math.min(cycles == null ? CYCLES : cycles, n / period);
        this.requested = cycles != null;
        this.arena = arena;
        agreed = arena.doubles(n);
        scratch = arena.doubles(2L * this.cycles + 2);
    }

    /** Adds to {@code change} the part of {@code residual} that so many cycles on each side share; null for the default. */
    static void follow(
            double[] residual, int period, @Nullable Integer cycles, NoiseScale noise, double[] change, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            new NearbyCycles(residual.length, period, cycles, arena).follow(residual, noise, change);
        }
    }

    private void follow(double[] residual, NoiseScale noise, double[] change) {
        int n = residual.length;
        arena.spend(n * (30L + 20L * cycles));
        boolean gradual = requested || repeats(residual);
        int whole = n / period;
        for (int t = 0, cycle = 0, phase = 0; t < n; t++, phase++) {
            if (phase == period) {
                phase = 0;
                cycle++;
            }
            if ((t & 0x3FF) == 0) {
                arena.checkCancelled();
            }
            double limit = CERTAIN * 1.5 * noise.local[t];
            boolean wanted = gradual
                    || (t >= period && Math.abs(residual[t - period]) > limit)
                    || (t + period < n && Math.abs(residual[t + period]) > limit);
            int later = Math.min(cycles, whole - cycle - (whole * period + phase < n ? 0 : 1));
            agreed[t] = wanted ? medianOfOthers(residual, t, t - Math.min(2 * cycles - later, cycle) * period) : 0;
        }
        double[] smooth = gradual ? smoothBest(residual, noise) : null;
        double claimed = 0;
        double explained = 0;
        for (int t = 0; t < n; t++) {
            double part = smooth == null ? 0 : smooth[t];
            change[t] += part;
            agreed[t] = Template.beyond(agreed[t] - part, CERTAIN * noise.local[t]);
            if (agreed[t] != 0 && !Double.isNaN(residual[t])) {
                claimed++;
                explained += Math.abs(residual[t] - part - agreed[t]) < Math.abs(residual[t] - part) ? 1 : 0;
            }
        }
        // Where bursts are frequent, nearby cycles also agree by chance, and then they seldom predict the slot itself.
        for (int t = 0; explained >= RELIABLE * claimed && t < n; t++) {
            change[t] += agreed[t];
        }
    }

    /** Whether the residual's sign tends to repeat a cycle later: a quick test that spares the medians. */
    private boolean repeats(double[] residual) {
        int balance = 0;
        for (int t = period; t < residual.length; t++) {
            double product = residual[t] * residual[t - period];
            balance += (product > 0 ? 1 : 0) - (product < 0 ? 1 : 0);
        }
        return balance > SIGNIFICANT / 2 * Math.sqrt(residual.length - period);
    }

    /** Over a window of cycles from slot {@code first} on. The template has a vote too, unless the cycles were asked for. */
    private double medianOfOthers(double[] residual, int t, int first) {
        if (!requested && first + 2L * CYCLES * period < residual.length) {
            double median = medianOfSix(residual, t, first);
            if (!Double.isNaN(median)) {
                return median;
            }
        }
        int count = 0;
        for (int i = 0, other = first; i <= 2 * cycles && other < residual.length; i++, other += period) {
            if (other != t && !Double.isNaN(residual[other])) {
                scratch[count++] = residual[other];
            }
        }
        if (requested) {
            return count == 0 ? 0 : Quantiles.median(scratch, count);
        }
        scratch[count] = 0;
        return count < CYCLES ? 0 : Quantiles.median(scratch, count + 1);
    }

    /** The same for a full window, by a sorting network: selection would mispredict most of its branches. NaN with a gap. */
    private double medianOfSix(double[] residual, int t, int first) {
        double v0 = other(residual, first, t);
        double v1 = other(residual, first + period, t);
        double v2 = other(residual, first + 2 * period, t);
        double v3 = other(residual, first + 3 * period, t);
        double v4 = other(residual, first + 4 * period, t);
        double v5 = other(residual, first + 5 * period, t);
        double lowA = Math.min(v0, v1);
        double highA = Math.max(v0, v1);
        double lowB = Math.min(v3, v4);
        double highB = Math.max(v3, v4);
        double a0 = Math.min(lowA, v2);
        double a1 = Math.max(lowA, Math.min(highA, v2));
        double a2 = Math.max(highA, v2);
        double b0 = Math.min(lowB, v5);
        double b1 = Math.max(lowB, Math.min(highB, v5));
        double b2 = Math.max(highB, v5);
        double third = Math.max(Math.min(a0, b2), Math.max(Math.min(a1, b1), Math.min(a2, b0)));
        double fourth = Math.min(Math.max(a0, b2), Math.min(Math.max(a1, b1), Math.max(a2, b0)));
        return Math.max(third, Math.min(fourth, 0));
    }

    /** The value in a slot, or a cycle later from slot {@code t} on. */
    private double other(double[] residual, int slot, int t) {
        return residual[slot < t ? slot : slot + period];
    }

    /** The moving average of the medians that predicts best, as far as it is trusted; null if none does. */
    private double @Nullable [] smoothBest(double[] residual, NoiseScale noise) {
        double[] sums = arena.doubles(agreed.length + 1L);
        double[] cycleMean = arena.doubles(agreed.length);
        for (int t = 0; t < agreed.length; t++) {
            sums[t + 1] = sums[t] + agreed[t];
        }
        // The mean over a cycle belongs to the trend.
        double perCycle = 1.0 / period;
        for (int t = 0; t < agreed.length; t++) {
            int start = Math.max(0, Math.min(t - period / 2, agreed.length - period));
            cycleMean[t] = (sums[start + period] - sums[start]) * perCycle;
        }
        double bestGain = requested ? Double.NEGATIVE_INFINITY : SIGNIFICANT * SIGNIFICANT;
        double bestTrust = 0;
        int bestRadius = 0;
        for (int radius = 0; radius <= period / 8; radius = radius == 0 ? Math.max(1, period / 128) : 4 * radius) {
            double product = 0;
            double squares = 0;
            for (int t = 0; t < agreed.length; t++) {
                double guess = (average(sums, t, radius) - cycleMean[t]) * noise.precision[t];
                double actual = residual[t] * noise.precision[t];
                if (Math.abs(actual) < 2 * Math.abs(guess) + NoiseScale.OUTLIER) {
                    product += guess * actual;
                    squares += guess * guess;
                }
            }
            double trust = requested ? 1 : product > 0 ? Math.min(1.2, product / squares) : 0;
            double gain = trust * (2 * product - trust * squares);
            if (gain > bestGain) {
                bestGain = gain;
                bestTrust = trust;
                bestRadius = radius;
            }
        }
        if (bestTrust == 0) {
            return null;
        }
        double[] smooth = arena.doubles(agreed.length);
        for (int t = 0; t < smooth.length; t++) {
            smooth[t] = bestTrust * (average(sums, t, bestRadius) - cycleMean[t]);
        }
        return smooth;
    }

    private double average(double[] sums, int t, int radius) {
        int from = Math.max(0, t - radius);
        int to = Math.min(agreed.length, t + radius + 1);
        return (sums[to] - sums[from]) / (to - from);
    }
}
