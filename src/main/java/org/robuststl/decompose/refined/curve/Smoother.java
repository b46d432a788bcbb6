package org.robuststl.decompose.refined.curve;

import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;

/**
 * Minimises {@code Σ w (z − τ)² + bandwidth⁴ Σ (∇²τ)²}, with τ free to jump at marked slots.
 *
 * <p>It is solved as a Kalman smoother of a level and a slope, because the backward pass also yields, for every slot,
 * the exact test of one more jump there (de Jong and Penzer's shock statistic), and the forward pass the likelihood of
 * the bandwidth. Variances are in units of the noise variance at weight 1.
 */
final class Smoother {
    /** The variance of whatever is free. Larger would cost digits in {@link #jumpVariance}; refitting removes its bias. */
    private static final double FREE = 1e4;

    private static final double LN_2 = StrictMath.log(2);

    /** The forward pass's prediction of the level, which the backward pass improves. */
    private final double[] level;

    private final double[] levelVariance;
    /** Of the predicted level and slope. */
    private final double[] covariance;

    private final double[] jumpScore;
    /** The variance of that score. */
    private final double[] jumpInformation;

    private final double[] bendScore;
    private final double[] bendInformation;

    Smoother(int n, Arena arena) {
        level = arena.doubles(n);
        levelVariance = arena.doubles(n);
        covariance = arena.doubles(n);
        jumpScore = arena.doubles(n);
        jumpInformation = arena.doubles(n);
        bendScore = arena.doubles(n);
        bendInformation = arena.doubles(n);
    }

    /** The likelihood of a bandwidth, from a forward pass that keeps nothing else. */
    record Likelihood(double squares, double logDeterminant) {
        /** Twice its negative log, up to a constant, when the noise has that sigma. */
        double deviance(double sigma) {
            return logDeterminant + squares / (sigma * sigma);
        }

        /** The most likely noise sigma, with that many observations to spare. */
        double sigma(int freedom) {
            return Math.sqrt(squares / Math.max(1, freedom));
        }
    }

    /** {@code z} is finite even where its weight is 0. */
    static Likelihood likelihood(double[] z, double[] weight, boolean[] jumps, double bandwidth) {
        return filter(z, weight, jumps, bandwidth, null);
    }

    private static Likelihood filter(
            double[] z, double[] weight, boolean[] jumps, double bandwidth, @Nullable Smoother kept) {
        double bend = 1 / (bandwidth * bandwidth * bandwidth * bandwidth);
        double at = firstWeighted(z, weight);
        double slope = 0;
        double p11 = FREE;
        double p12 = 0;
        double p22 = FREE;
        double sum = 0;
        double product = 1;
        int exponent = 0;
        for (int t = 0; t < z.length; t++) {
            if (jumps[t]) {
                p11 += FREE;
            }
            double keep = 1 / (1 + weight[t] * p11);
            double precision = weight[t] * keep;
            double error = z[t] - at;
            if (kept != null) {
                kept.level[t] = at;
                kept.levelVariance[t] = p11;
                kept.covariance[t] = p12;
            } else {
                sum += error * error * precision;
                product *= keep;
                if (product < 0x1p-500) {
                    product *= 0x1p500;
                    exponent += 500;
                }
            }
            slope += p12 * precision * error;
            at += p11 * precision * error + slope;
            // All that does not need the division is ready before it ends: that chain is the time of this loop.
            double lost = p12 * p12 * weight[t];
            p11 = (p11 + 2 * p12 - lost) * keep + p22;
            p12 = (p12 - lost) * keep + p22;
            p22 = p22 + bend - lost * keep;
        }
        return new Likelihood(sum, exponent * LN_2 - StrictMath.log(product));
    }

    /** Both passes, after which every accessor holds. */
    void smooth(double[] z, double[] weight, boolean[] jumps, double bandwidth) {
        filter(z, weight, jumps, bandwidth, this);
        double r1 = 0;
        double r2 = 0;
        double n11 = 0;
        double n12 = 0;
        double n22 = 0;
        for (int t = level.length - 1; t >= 0; t--) {
            double keep = 1 / (1 + weight[t] * levelVariance[t]);
            double precision = weight[t] * keep;
            double slopeGain = covariance[t] * precision;
            r2 += r1;
            r1 = precision * (z[t] - level[t]) + keep * r1 - slopeGain * r2;
            n22 += n11 + 2 * n12;
            n12 += n11;
            double cross = keep * n12 - slopeGain * n22;
            n11 = precision + keep * (keep * n11 - slopeGain * n12) - slopeGain * cross;
            n12 = cross;
            level[t] += levelVariance[t] * r1 + covariance[t] * r2;
            jumpScore[t] = r1;
            jumpInformation[t] = n11;
            bendScore[t] = r2;
            bendInformation[t] = n22;
        }
    }

    double level(int t) {
        return level[t];
    }

    /** The fitted size of the jump at a marked slot. */
    double jump(int t) {
        return FREE * jumpScore[t];
    }

    double jumpVariance(int t) {
        return Math.max(FREE * (1 - FREE * jumpInformation[t]), 1 / FREE);
    }

    /** How much a jump at an unmarked slot would lower the objective. */
    double gain(int t) {
        return jumpScore[t] * jumpScore[t] / (jumpInformation[t] + 1 / FREE);
    }

    /** Whether that {@link #gain} exceeds a bar, without the division. */
    boolean gains(int t, double bar) {
        return jumpScore[t] * jumpScore[t] > bar * (jumpInformation[t] + 1 / FREE);
    }

    /** The size that such a jump would have. */
    double proposedJump(int t) {
        return jumpScore[t] / (jumpInformation[t] + 1 / FREE);
    }

    /** As {@link #gain}, for a change of slope from that slot on. */
    double bendGain(int t) {
        return bendScore[t] * proposedBend(t);
    }

    boolean bendGains(int t, double bar) {
        return bendScore[t] * bendScore[t] > bar * (bendInformation[t] + 1 / FREE);
    }

    double proposedBend(int t) {
        return bendScore[t] / (bendInformation[t] + 1 / FREE);
    }

    private static double firstWeighted(double[] z, double[] weight) {
        for (int t = 0; t < z.length; t++) {
            if (weight[t] > 0) {
                return z[t];
            }
        }
        return 0;
    }
}
