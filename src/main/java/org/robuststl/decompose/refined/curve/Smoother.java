package org.robuststl.decompose.refined.curve;

import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;

/**
 * Minimises {@code Σ w (z − τ)² + bandwidth⁴ Σ (∇²τ)²}, with τ free to jump at marked buckets.
 *
 * <p>It is solved as a Kalman smoother of a level and a slope, because the backward pass also yields, for every bucket,
 * the exact test of one more jump there (de Jong and Penzer's shock statistic), and the forward pass the likelihood of
 * the bandwidth. Variances are in units of the noise variance at weight 1.
 */
final class Smoother {
    /** The variance of whatever is free. Larger would cost digits in {@link #jumpVariance}; refitting removes its bias. */
    private static final double FREE = 1e4;

    /** The forward pass's common denominator is divided by this before it could overflow. */
    private static final double LARGE = 0x1p200;

    private static final double LN_LARGE = StrictMath.log(LARGE);

    /** The forward pass's estimate of the level, which the backward pass improves. */
    private final double[] level;

    /** Its variance, and its covariance with the slope. The backward pass writes over them once it has read them. */
    private final double[] levelVariance;

    private final double[] covariance;

    /** Until the backward pass has been there: the prediction's error over its variance. */
    private final double[] jumpScore;
    /** The variance of that score. Until the backward pass: the share of the prediction in the estimate. */
    private final double[] jumpInformation;

    /** In the arrays of the variance and the covariance. */
    private final double[] bendScore;

    private final double[] bendInformation;

    Smoother(int n, Arena arena) {
        level = arena.doubles(n);
        levelVariance = arena.doubles(n);
        covariance = arena.doubles(n);
        jumpScore = arena.doubles(n);
        jumpInformation = arena.doubles(n);
        bendScore = levelVariance;
        bendInformation = covariance;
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

    /** {@code z} may be NaN where its weight is 0. */
    static Likelihood likelihood(double[] z, double[] weight, boolean[] jumps, double bandwidth) {
        return filter(z, weight, jumps, bandwidth, null);
    }

    /**
     * The predicted covariance is {@code [a b; b c] / s} with determinant {@code d / s}. In those five the recursion is
     * linear, has no difference to lose digits in, and never waits for a division.
     */
    private static Likelihood filter(
            double[] z, double[] weight, boolean[] jumps, double bandwidth, @Nullable Smoother kept) {
        double bend = 1 / (bandwidth * bandwidth * bandwidth * bandwidth);
        double at = firstWeighted(z, weight);
        double slope = 0;
        double s = 1;
        double a = FREE;
        double b = 0;
        double c = FREE;
        double d = FREE * FREE;
        double sum = 0;
        int rescaled = 0;
        for (int t = 0; t < z.length; t++) {
            if (jumps[t]) {
                a += FREE * s;
                d += FREE * c;
            }
            double next = s + weight[t] * a;
            double inverse = 1 / next;
            double keep = s * inverse;
            double variance = a * inverse;
            double covariance = b * inverse;
            double error = Double.isNaN(z[t]) ? 0 : z[t] - at;
            double pull = weight[t] * error;
            if (kept != null) {
                kept.level[t] = at + variance * pull;
                kept.levelVariance[t] = variance;
                kept.covariance[t] = covariance;
                kept.jumpScore[t] = pull * keep;
                kept.jumpInformation[t] = keep;
            } else {
                sum += pull * keep * error;
            }
            at = at + slope + weight[t] * (variance + covariance) * error;
            slope += covariance * pull;
            double wd = weight[t] * d;
            double bc = b + c;
            a = a + b + bc + wd;
            b = bc + wd;
            c = c + wd + bend * next;
            d += bend * a;
            s = next;
            if (s > LARGE) {
                s *= 1 / LARGE;
                a *= 1 / LARGE;
                b *= 1 / LARGE;
                c *= 1 / LARGE;
                d *= 1 / LARGE;
                rescaled++;
            }
        }
        return new Likelihood(sum, rescaled * LN_LARGE + StrictMath.log(s));
    }

    /** Both passes, after which every accessor holds. */
    void smooth(double[] z, double[] weight, boolean[] jumps, double bandwidth) {
        filter(z, weight, jumps, bandwidth, this);
        passBackward(weight);
    }

    private void passBackward(double[] weight) {
        double r1 = 0;
        double r2 = 0;
        double n11 = 0;
        double n12 = 0;
        double n22 = 0;
        for (int t = level.length - 1; t >= 0; t--) {
            double keep = jumpInformation[t];
            double slopeGain = weight[t] * covariance[t];
            // Multiplied out, so that few operations wait for those of the step before.
            double carried = keep - slopeGain;
            double score = (jumpScore[t] - slopeGain * r2) + carried * r1;
            r2 += r1;
            level[t] += levelVariance[t] * r1 + covariance[t] * r2;
            r1 = score;
            double m12 = n12 + n11;
            double m22 = n22 + n12;
            n11 = (keep * weight[t] + slopeGain * slopeGain * n22)
                    + (carried * carried * n11 - 2 * slopeGain * carried * n12);
            n12 = carried * m12 - slopeGain * m22;
            n22 = m12 + m22;
            jumpScore[t] = r1;
            jumpInformation[t] = n11;
            bendScore[t] = r2;
            bendInformation[t] = n22;
        }
    }

    double level(int t) {
        return level[t];
    }

    /** The fitted size of the jump at a marked bucket. */
    double jump(int t) {
        return FREE * jumpScore[t];
    }

    double jumpVariance(int t) {
        return Math.max(FREE * (1 - FREE * jumpInformation[t]), 1 / FREE);
    }

    /** How much a jump at an unmarked bucket would lower the objective. */
    double gain(int t) {
        return jumpScore[t] * jumpScore[t] / (jumpInformation[t] + 1 / FREE);
    }

    /** Whether that {@link #gain} exceeds a bar, without the division. */
    boolean gains(int t, double bar) {
        return jumpScore[t] * jumpScore[t] > bar * (jumpInformation[t] + 1 / FREE);
    }

    /** The first bucket of {@code [from, to)} that {@link #gains} more than the bar, else {@code to}. */
    int nextGain(int from, int to, double bar) {
        for (int t = from; t < to; t++) {
            if (gains(t, bar)) {
                return t;
            }
        }
        return to;
    }

    /** The size that such a jump would have. */
    double proposedJump(int t) {
        return jumpScore[t] / (jumpInformation[t] + 1 / FREE);
    }

    /** As {@link #gain}, for a change of slope from that bucket on. */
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
