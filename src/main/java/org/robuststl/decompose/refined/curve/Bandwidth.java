package org.robuststl.decompose.refined.curve;

import java.util.Arrays;
import org.robuststl.series.Blocks;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/**
 * Chooses the {@link Smoother}'s bandwidth by likelihood. It looks at block means, which is cheaper and keeps noise that
 * is correlated within a block from passing for drift.
 */
final class Bandwidth {
    /** A hidden jump is sought at this many times the chosen bandwidth. */
    private static final double STIFFER = 4;

    /** The share of its penalty that it pays here, as the likelihood has charged the rest for a jump of any size. */
    private static final double HIDDEN_PENALTY = 0.15;

    /** What each doubling of the bandwidth adds to the deviance, in noise that wanders. */
    private static final double DOUBLING_PENALTY = 4;

    private static final int WORK_PER_BLOCK = 10;

    private final Blocks blocks;
    private final int block;
    private final double[] mean;
    private final double[] weight;
    private final boolean[] jumps;
    private final Budget budget;
    private int freedom;

    Bandwidth(Blocks blocks, Arena arena) {
        this.blocks = blocks;
        block = blocks.width();
        mean = arena.doubles(blocks.count());
        weight = arena.doubles(blocks.count());
        jumps = arena.booleans(blocks.count());
        budget = arena;
    }

    /** Takes a series from which the known sizes of its jumps are already subtracted. */
    void load(double[] z, double[] bucketWeight, Steps steps) {
        Arrays.fill(jumps, false);
        freedom = -2;
        for (int k = 0; k < steps.count(); k++) {
            if (steps.marked[steps.index(k)]) {
                jumps[Math.min(mean.length - 1, blocks.at(steps.index(k) + block / 2))] = true;
                freedom--;
            }
        }
        for (int b = 0; b < mean.length; b++) {
            double sum = 0;
            double total = 0;
            for (int t = blocks.from(b), end = blocks.from(b + 1); t < end; t++) {
                sum += Double.isNaN(z[t]) ? 0 : bucketWeight[t] * z[t];
                total += bucketWeight[t];
            }
            mean[b] = total > 0 ? sum / total : 0;
            weight[b] = total / block;
            freedom += total > 0 ? 1 : 0;
        }
    }

    /**
     * The geometric mean of the bandwidths from {@code least} up, each weighed by its likelihood. The likeliest alone would
     * jump from one peak to another. Blocks may be noisier than {@code sigma} implies.
     *
     * @param wandering from 0 to 1. Noise that wanders says little about the bandwidth, and then narrow ones are preferred.
     */
    double expected(double least, double sigma, double wandering) {
        double best = Double.POSITIVE_INFINITY;
        double sum = 0;
        double total = 0;
        for (int doublings = 0; doublings == 0 || Math.scalb(least, doublings - 1) < blocks.length(); doublings++) {
            double deviance =
                    deviance(Math.scalb(least, doublings), sigma, true) + DOUBLING_PENALTY * wandering * doublings;
            double rescale = StrictMath.exp(Math.min(0, deviance - best) / 2);
            best = Math.min(best, deviance);
            double likelihood = StrictMath.exp((best - deviance) / 2);
            sum = sum * rescale + likelihood * doublings;
            total = total * rescale + likelihood;
        }
        return total > 0 ? least * StrictMath.pow(2, sum / total) : least;
    }

    /**
     * Walks downhill from {@code start} by factors of two, then interpolates.
     *
     * @param sigma the noise of one value, which is the least that a block can have
     * @param correlated whether blocks may be noisier than that implies
     */
    double likeliest(double start, double least, double sigma, boolean correlated) {
        double most = Math.max(least, blocks.length());
        double at = Math.max(least, Math.min(most, start));
        double here = deviance(at, sigma, correlated);
        double below = deviance(at / 2, sigma, correlated);
        double above = deviance(at * 2, sigma, correlated);
        while (above < here && above <= below && at < most) {
            at *= 2;
            below = here;
            here = above;
            above = deviance(at * 2, sigma, correlated);
        }
        while (below < here && at > least) {
            at /= 2;
            above = here;
            here = below;
            below = deviance(at / 2, sigma, correlated);
        }
        if (here < below && here < above) {
            at *= StrictMath.pow(2, 0.5 * (below - above) / (below - 2 * here + above));
        }
        return Math.max(least, Math.min(most, at));
    }

    /**
     * A narrow bandwidth follows a small step, which then seems not worth its penalty, and so keeps the bandwidth
     * narrow. Returns a wider one if that, with one more jump, is more likely by the penalty; else {@code chosen}.
     */
    double allowingOneJump(double chosen, double sigma, double penalty) {
        double stiff = STIFFER * chosen;
        int best = likeliestJump(stiff, penalty * sigma * sigma / block);
        if (freedom < 2 || best < 0) {
            return chosen;
        }
        double without = deviance(chosen, sigma, true);
        jumps[best] = true;
        freedom--;
        double wider = expected(chosen, sigma, 0);
        double with = deviance(wider, sigma, true);
        jumps[best] = false;
        freedom++;
        return with + HIDDEN_PENALTY * penalty < without ? wider : chosen;
    }

    /** The block at which one more jump gains most, if more than the bar; else -1. */
    private int likeliestJump(double bandwidth, double bar) {
        budget.spend(2L * WORK_PER_BLOCK * mean.length);
        try (Arena arena = new Arena(budget)) {
            Smoother smoother = new Smoother(mean.length, arena);
            smoother.smooth(mean, weight, jumps, bandwidth / block);
            int best = -1;
            for (int b = 1; b < mean.length; b++) {
                best = !jumps[b] && smoother.gains(b, best < 0 ? bar : smoother.gain(best)) ? b : best;
            }
            return best;
        }
    }

    private double deviance(double bandwidth, double sigma, boolean correlated) {
        budget.spend((long) WORK_PER_BLOCK * mean.length);
        Smoother.Likelihood likelihood = Smoother.likelihood(mean, weight, jumps, bandwidth / block);
        double white = sigma / Math.sqrt(block);
        double noise = correlated ? Math.max(white, likelihood.sigma(freedom)) : white;
        return likelihood.deviance(noise) + 2 * Math.max(1, freedom) * StrictMath.log(noise / white);
    }
}
