package org.robuststl.decompose.refined.trend;

import org.robuststl.decompose.refined.curve.SteppedCurve;
import org.robuststl.decompose.refined.curve.Steps;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.NoiseScale;
import org.robuststl.series.Wandering;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Ramp;

/** Lets a step that does not stand out from the series' own moves fade out, rather than come and go between runs. */
final class StepShrinkage {
    /** A step fades in between these scores, as multiples of the root of its penalty. */
    private static final double DROPPED = 0.65;

    private static final double WHOLE = 1.05;

    /** The factor on the score while a season that runs early or late may still look like wandering. */
    private static final double EARLY_FACTOR = 1.3;

    /** The moves at a step's phase are measured over so many values, in so many cycles on each side. */
    private static final int WINDOW = 3;

    private static final int CYCLES = 12;

    private static final int FEWEST_CYCLES = 7;

    /** They count as far as they exceed this many times the moves at all phases, which chance seldom does. */
    private static final double BY_CHANCE = 2;

    private static final int SAMPLE = 400;

    private final double[] y;
    private final GappedSeries z;
    private final NoiseScale noise;
    private final int period;
    private final Wandering wandering;
    private final double[] scratch;
    private final double typicalMove;

    private StepShrinkage(double[] y, GappedSeries z, SteppedCurve curve, NoiseScale noise, int period, Arena arena) {
        this.y = y;
        this.z = z;
        this.noise = noise;
        this.period = period;
        wandering = new Wandering(z.with(level(z.values(), curve, noise, arena.doubles(z.length()))), arena);
        int[] sample = period == 0 ? new int[0] : z.sample(SAMPLE, arena);
        scratch = arena.doubles(Math.max(sample.length, 2 * CYCLES));
        int count = noteMoves(sample);
        typicalMove = count == 0 ? 0 : spread(count);
    }

    /** Writes the values less the steps, with outliers cut. */
    private static double[] level(double[] z, SteppedCurve curve, NoiseScale noise, double[] level) {
        double stairs = 0;
        for (int t = 0; t < level.length; t++) {
            double reach = NoiseScale.OUTLIER * noise.local[t];
            stairs += curve.steps.size[t];
            level[t] = curve.fit[t] - stairs + Quantiles.clamp(z[t] - curve.fit[t], -reach, reach);
        }
        return level;
    }

    private int noteMoves(int[] sample) {
        int count = 0;
        for (int t : sample) {
            count = noteMove(z.values(), t, count);
        }
        return count;
    }

    /**
     * Shrinks the weak steps of a curve that was fitted to {@code z}, which is {@code y} less its seasons; see
     * {@link Steps#shrink}.
     *
     * @param period the one whose phases may move more than others, or 0
     * @param early whether shifts of the seasons may be unresolved
     * @param shifting whether there are any, which move edges by their own amount in each cycle
     */
    static void shrink(
            double[] y,
            GappedSeries z,
            SteppedCurve curve,
            NoiseScale noise,
            int period,
            double penalty,
            boolean early,
            boolean shifting,
            Budget budget) {
        Steps steps = curve.steps;
        if (steps.count() == 0) {
            return;
        }
        try (Arena arena = new Arena(budget)) {
            StepShrinkage shrinkage = new StepShrinkage(y, z, curve, noise, early || shifting ? 0 : period, arena);
            double[] shares = arena.doubles(steps.count());
            double unit = Math.sqrt(penalty);
            for (int k = 0; k < shares.length; k++) {
                shares[k] = Ramp.of(shrinkage.score(steps, k, early, WHOLE * unit) / unit, DROPPED, WHOLE);
            }
            steps.shrink(shares);
        }
    }

    private double score(Steps steps, int k, boolean early, double enough) {
        int t = steps.index(k);
        int at = z.rank(t);
        int before = at - z.rank(steps.index(k - 1));
        int after = z.rank(steps.index(k + 1)) - at;
        if (before == 0 || after == 0) {
            return 0;
        }
        double size = steps.size[t];
        if (early) {
            return EARLY_FACTOR * wandering.score(at, size, before, after, noise.sigma(), 1, enough / EARLY_FACTOR);
        }
        double score = wandering.score(at, size, before, after, noise.sigma(), noise.local[t] / noise.sigma(), enough);
        // A step may be put at either end of a rise.
        double atPhase = Math.max(moveAtPhase(t), Math.max(moveAtPhase(t - 2), moveAtPhase(t + 2)));
        double excess = atPhase * atPhase - BY_CHANCE * BY_CHANCE * typicalMove * typicalMove;
        return excess > 0 ? Math.min(score, Math.abs(size) / Math.sqrt(excess)) : score;
    }

    /** The sigma of the moves at the same time in other cycles. Where each day rises by its own amount, that is no step. */
    private double moveAtPhase(int t) {
        int count = 0;
        for (int cycle = 1; period > 0 && cycle <= CYCLES; cycle++) {
            count = noteMove(y, t + (long) cycle * period, noteMove(y, t - (long) cycle * period, count));
        }
        return count < FEWEST_CYCLES ? 0 : spread(count);
    }

    private double spread(int count) {
        double usual = Quantiles.median(scratch, count);
        for (int i = 0; i < count; i++) {
            scratch[i] = Math.abs(scratch[i] - usual);
        }
        return GappedSeries.madSigma(scratch, count);
    }

    /** Writes the move into an index after so many others, if it is known, and returns the new count. */
    private int noteMove(double[] values, long index, int count) {
        if (index < WINDOW || index + WINDOW > z.length()) {
            return count;
        }
        double sum = 0;
        for (int t = (int) index; t < index + WINDOW; t++) {
            sum += values[t] - values[t - WINDOW];
        }
        scratch[count] = sum / WINDOW;
        return Double.isNaN(sum) ? count : count + 1;
    }
}
