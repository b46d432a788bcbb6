package org.robuststl.forecast;

import java.util.Arrays;
import java.util.List;
import org.robuststl.forecast.Member.Profile;
import org.robuststl.support.Arena;

/**
 * Runs every member from the same time of each recent cycle. Its errors give the member's weight at each distance, and
 * the error to expect of the blend. Only the distances that a forecast needs are run, with the same result.
 */
final class BackTest {
    /** The most origins. On M4, 21 beat 14, which beat 7. */
    static final int ORIGINS = 21;

    /** Each origin counts this much less than the next newer one, and this much more if it is the same weekday. */
    private static final double AGEING = 0.95;

    private static final double SAME_WEEKDAY = 3;

    /** The most distances that are tried. They lie closer together near the origin. */
    private static final int DISTANCES = 48;

    /** Errors at up to this many times or this share of a distance count towards it, by the square of their ratio. */
    private static final int NEIGHBOURHOOD = 3;

    /** The most that hindsight is taken to flatter the fit, before it is squared. */
    private static final double MOST_HINDSIGHT = 3;

    /** The error of the blend is pooled over this many distances on each side, which keeps to the time of day. */
    private static final int POOLED = 2;

    private final int cycle;
    private final int[] distances;
    /** By distance, then by member; they add up to 1. */
    private final double[][] weights;
    /** By distance, in the units of the values. */
    private final double[] sigmas;
    /** By distance: the mean {@link History#height} of the values that the errors were made on. */
    private final double[] heights;

    /** @param earliest the first index that may be an origin */
    BackTest(Model model, History history, List<Member> members, int earliest, int horizon, Arena arena) {
        cycle = history.cycle;
        distances = distances(Origin.HORIZON * cycle, arena);
        int needed = index(horizon) + 1;
        int tried = Math.min(
                distances.length,
                Math.max(
                        needed + POOLED,
                        index((int) Math.min(Integer.MAX_VALUE, (long) NEIGHBOURHOOD * distances[needed - 1])) + 1));
        int origins = Math.min(ORIGINS, (model.last() - earliest) / cycle);
        arena.spend(Forecast.WORK_PER_BUCKET * origins * (tried + DISTANCES / 2L));
        // By origin, then by distance and member.
        float[][] errors = arena.floats(origins, tried * members.size());
        float[][] targetHeights = arena.floats(origins, tried);
        double[][] totals = arena.doubles(tried, members.size());
        double[] forecasts = arena.doubles(members.size());
        double[] remainders = arena.doubles(tried);
        double age = 1;
        for (int o = 0; o < origins; o++, age *= AGEING) {
            int index = model.last() - (o + 1) * cycle;
            Origin origin = new Origin(model, history, members, index);
            double weight = age * ((o + 1) % History.WEEK == 0 ? SAME_WEEKDAY : 1);
            for (int d = 0; d < tried && index + distances[d] <= model.last(); d++) {
                if (history.isObserved(index + distances[d])) {
                    origin.forecast(distances[d], forecasts);
                    double target = history.at(index + distances[d]);
                    remainders[d] += weight * Math.abs(target - history.fitted(index + distances[d]));
                    targetHeights[o][d] = (float) history.height(history.restore(target));
                    for (int m = 0; m < forecasts.length; m++) {
                        errors[o][d * forecasts.length + m] = (float) (forecasts[m] - target);
                        totals[d][m] += weight * Math.abs(forecasts[m] - target);
                    }
                }
            }
        }
        weights = arena.doubles(needed, members.size());
        sigmas = arena.doubles(needed);
        heights = arena.doubles(needed);
        double hindsight = 1 + (double) Math.max(cycle, model.longestPeriod()) / history.length();
        for (int d = 0; d < needed; d++) {
            weigh(d, totals, remainders, members, hindsight);
            measure(d, errors, targetHeights);
        }
    }

    private static int[] distances(int furthest, Arena arena) {
        int[] distances = arena.ints(Math.min(DISTANCES, furthest));
        for (int d = 0; d < distances.length; d++) {
            double share = (d + 1.0) / distances.length;
            distances[d] = Math.max(d + 1, (int) Math.round(furthest * share * Math.sqrt(share)));
        }
        return distances;
    }

    /** The first distance tried that is no shorter, or the last. */
    private int index(int distance) {
        int at = Arrays.binarySearch(distances, distance);
        return Math.min(distances.length - 1, at < 0 ? -at - 1 : at);
    }

    /** By the inverse eighth power of the error: a member that errs by a tenth more has half the weight. */
    private void weigh(int d, double[][] totals, double[] remainders, List<Member> members, double hindsight) {
        double[] errors = new double[members.size()];
        double remainder = 0;
        for (int other = 0; other < totals.length; other++) {
            double ratio = (double) Math.min(distances[d], distances[other]) / Math.max(distances[d], distances[other]);
            for (int m = 0; m < errors.length && NEIGHBOURHOOD * ratio >= 1; m++) {
                errors[m] += ratio * ratio * totals[other][m];
            }
            remainder += NEIGHBOURHOOD * ratio >= 1 ? ratio * ratio * remainders[other] : 0;
        }
        // The fit has seen what it is tested on. That flatters it most where it follows more than it can foresee.
        double followed = Math.max(1, Math.min(MOST_HINDSIGHT, errors[0] / (remainder + Double.MIN_NORMAL)));
        double penalty = hindsight * followed * followed;
        for (int m = 0; m < errors.length; m++) {
            errors[m] *= members.get(m).profile() == Profile.FIT ? penalty : 1;
        }
        double least = Arrays.stream(errors).min().orElseThrow();
        double sum = 0;
        for (int m = 0; m < errors.length; m++) {
            // Without a single error to go by, as when only gaps were forecast, the fit stands.
            double share = errors[0] == 0 ? (m == 0 ? 1 : 0) : errors[m] == 0 ? 1 : least / errors[m];
            share *= share;
            share *= share;
            weights[d][m] = share * share;
            sum += weights[d][m];
        }
        for (int m = 0; m < errors.length; m++) {
            weights[d][m] /= sum;
        }
    }

    private void measure(int d, float[][] errors, float[][] targetHeights) {
        double[] weight = weights[d];
        double squares = 0;
        int count = 0;
        for (int o = 0; o < errors.length; o++) {
            for (int near = Math.max(0, d - POOLED); near <= d + POOLED && near < targetHeights[o].length; near++) {
                double error = 0;
                for (int m = 0; m < weight.length; m++) {
                    error += weight[m] * errors[o][near * weight.length + m];
                }
                double height = targetHeights[o][near];
                squares += error * height * error * height;
                heights[d] += height;
                count += height > 0 ? 1 : 0;
            }
        }
        heights[d] /= Math.max(1, count);
        sigmas[d] = Math.sqrt(squares / Math.max(1, count));
    }

    double[] weights(int distance) {
        return weights[index(distance)];
    }

    /** The sigma of the blend's error where it expects that height. Beyond the distances tried, the last cycle repeats. */
    double sigma(int distance, double height) {
        int furthest = distances[distances.length - 1];
        int within = distance <= furthest ? distance : furthest - Math.floorMod(furthest - distance, cycle);
        int d = index(within);
        int nearer = Math.max(0, d - 1);
        double share = (double) (distances[d] - within) / Math.max(1, distances[d] - distances[nearer]);
        return (1 - share) * sigmaAt(d, height) + share * sigmaAt(nearer, height);
    }

    private double sigmaAt(int d, double height) {
        return heights[d] == 0 ? 0 : sigmas[d] * Math.sqrt(Math.max(1, height / heights[d]));
    }
}
