package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.robuststl.support.Arena;

/**
 * The mean shift of each patch over all paths, by the forward-backward algorithm. Where the cheapest path only just wins,
 * the mean is nearer the truth, and does not jump when another path takes the lead.
 */
final class ShiftPosterior {
    /** A shift that costs this much more than the best of its patch counts as costing this much. */
    private static final double LARGEST_EXCESS = 40;

    /** The table has so many likelihoods for each unit of excess. Between them, a line is right to a part in 8,000. */
    private static final int STEPS = 16;

    private static final double[] LIKELIHOODS = IntStream.rangeClosed(0, (int) (LARGEST_EXCESS * STEPS) + 1)
            .mapToDouble(step -> StrictMath.exp(-0.5 * step / STEPS))
            .toArray();

    private ShiftPosterior() {}

    /**
     * Writes the mean of each patch's shift plus the radius. Costs and penalties are twice a negative log of a
     * probability.
     *
     * @param cost by shift, then by patch; it is divided by the inflation
     * @param shiftPenalty for changing to each shift
     * @param changePenalty for any change as each patch begins
     */
    static void means(
            float[][] cost,
            double inflation,
            double[] shiftPenalty,
            double[] changePenalty,
            double[] means,
            Arena arena) {
        int states = cost.length;
        float[][] likelihood = arena.floats(means.length, states);
        float[][] forward = arena.floats(means.length, states);
        double[] entering = arena.doubles(states);
        Arrays.setAll(entering, s -> StrictMath.exp(-shiftPenalty[s] / inflation / 2));
        double[] changing = arena.doubles(means.length);
        Arrays.setAll(changing, patch -> StrictMath.exp(-changePenalty[patch] / 2));
        double[] chance = arena.doubles(states);
        chance[states / 2] = 1;
        for (int patch = 0; patch < means.length; patch++) {
            weigh(cost, patch, inflation, likelihood[patch]);
            stepForward(chance, changing[patch], entering, likelihood[patch], forward[patch]);
        }
        Arrays.fill(chance, 1);
        for (int patch = means.length - 1; patch >= 0; patch--) {
            means[patch] = stepBack(chance, changing[patch], entering, likelihood[patch], forward[patch]);
        }
    }

    /** Takes the chances of the shifts past a patch, and notes them in {@code forward}. */
    private static void stepForward(
            double[] chance, double changing, double[] entering, float[] likelihood, float[] forward) {
        double total = 0;
        for (int s = 0; s < chance.length; s++) {
            chance[s] = (chance[s] + changing * entering[s]) * likelihood[s];
            total += chance[s];
        }
        for (int s = 0; s < chance.length; s++) {
            chance[s] /= total;
            forward[s] = (float) chance[s];
        }
    }

    /** Takes the chances of the later patches back past one, and returns its mean. */
    private static double stepBack(
            double[] chance, double changing, double[] entering, float[] likelihood, float[] forward) {
        double sum = 0;
        double total = 0;
        double entered = 0;
        for (int s = 0; s < chance.length; s++) {
            sum += forward[s] * chance[s] * s;
            total += forward[s] * chance[s];
            chance[s] *= likelihood[s];
            entered += changing * entering[s] * chance[s];
        }
        for (int s = 0; s < chance.length; s++) {
            chance[s] = (chance[s] + entered) / total;
        }
        return sum / total;
    }

    private static void weigh(float[][] cost, int patch, double inflation, float[] likelihood) {
        float least = Float.POSITIVE_INFINITY;
        for (float[] row : cost) {
            least = row[patch] < least ? row[patch] : least;
        }
        for (int s = 0; s < cost.length; s++) {
            double excess = (cost[s][patch] - least) / inflation;
            double steps = STEPS * (excess < LARGEST_EXCESS ? excess : LARGEST_EXCESS);
            int below = (int) steps;
            likelihood[s] =
                    (float) (LIKELIHOODS[below] + (steps - below) * (LIKELIHOODS[below + 1] - LIKELIHOODS[below]));
        }
    }
}
