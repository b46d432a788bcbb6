package org.robuststl.decompose.refined.curve;

import java.util.Arrays;
import org.robuststl.support.Arena;

/**
 * Chooses the {@link Smoother}'s bandwidth by likelihood. It looks at block means, which is cheaper and keeps noise that
 * is correlated within a block from passing for drift.
 */
final class Bandwidth {
    private final int block;
    private final double[] mean;
    private final double[] weight;
    private final boolean[] jumps;
    private final Smoother smoother;
    private int freedom;

    Bandwidth(int n, int block, Arena arena) {
        int blocks = (n + block - 1) / block;
        this.block = block;
        mean = arena.doubles(blocks);
        weight = arena.doubles(blocks);
        jumps = arena.booleans(blocks);
        smoother = new Smoother(blocks, arena);
    }

    /** Takes a series from which the known sizes of its jumps are already subtracted. */
    void load(double[] z, double[] slotWeight, boolean[] slotJumps) {
        Arrays.fill(jumps, false);
        freedom = -2;
        for (int b = 0; b < mean.length; b++) {
            double sum = 0;
            double total = 0;
            for (int t = b * block; t < Math.min(z.length, (b + 1) * block); t++) {
                sum += slotWeight[t] * z[t];
                total += slotWeight[t];
                if (slotJumps[t]) {
                    jumps[Math.min(mean.length - 1, (t + block / 2) / block)] = true;
                    freedom--;
                }
            }
            mean[b] = total > 0 ? sum / total : 0;
            weight[b] = total / block;
            freedom += total > 0 ? 1 : 0;
        }
    }

    /**
     * Walks downhill from {@code start} by factors of two, then interpolates.
     *
     * @param sigma the noise of one slot, which is the least that a block can have
     * @param correlated whether blocks may be noisier than that implies
     */
    double choose(double start, double least, double sigma, boolean correlated) {
        double most = Math.max(least, (double) mean.length * block);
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

    private double deviance(double bandwidth, double sigma, boolean correlated) {
        smoother.filter(mean, weight, jumps, bandwidth / block);
        double white = sigma / Math.sqrt(block);
        double noise = correlated ? Math.max(white, smoother.sigma(freedom)) : white;
        return smoother.deviance(noise) + 2 * Math.max(1, freedom) * StrictMath.log(noise / white);
    }
}
