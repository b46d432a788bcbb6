package org.robuststl.decompose;

import static org.robuststl.decompose.GaussianWeights.NEGLIGIBLE_EXPONENT;
import static org.robuststl.decompose.GaussianWeights.WORK_PER_WEIGHT;
import static org.robuststl.decompose.GaussianWeights.sharpness;

import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/** Step 1: averages each value with neighbours of a similar value, which removes noise but keeps steps and spikes. */
public final class BilateralFilter {
    private BilateralFilter() {}

    /**
     * y'[t] = Σ w y[j] / Σ w over |j - t| ≤ radius, with w = exp(-(j - t)² / 2δd² - (y[j] - y[t])² / 2δi²). NaN stays
     * NaN and carries no weight. A sigma may be anything from 0 to infinity. The result stays reserved in the budget.
     */
    public static double[] apply(double[] y, int radius, double timeSigma, double valueSigma, Budget budget) {
        int n = y.length;
        int reach = (int) Math.min(Math.min(radius, n - 1), timeSigma * Math.sqrt(2 * NEGLIGIBLE_EXPONENT));
        budget.spend((long) n * (reach + 1) * WORK_PER_WEIGHT);
        double[] result = new Arena(budget).doubles(n);
        try (Arena arena = new Arena(budget)) {
            double[] weights = arena.doubles(n);
            double perBucket = sharpness(timeSigma);
            double perUnit = sharpness(valueSigma);
            // Weights are symmetric, so each pair is visited once. Summing differences keeps a flat stretch exactly
            // flat.
            for (int lag = 1; lag <= reach; lag++) {
                budget.checkCancelled();
                double timeExponent = (lag * perBucket) * (lag * perBucket);
                for (int t = lag; t < n; t++) {
                    double difference = y[t] - y[t - lag];
                    double exponent = timeExponent + (difference * perUnit) * (difference * perUnit);
                    if (exponent < NEGLIGIBLE_EXPONENT) {
                        double weight = StrictMath.exp(-exponent);
                        result[t - lag] += weight * difference;
                        result[t] -= weight * difference;
                        weights[t - lag] += weight;
                        weights[t] += weight;
                    }
                }
            }
            for (int t = 0; t < n; t++) {
                result[t] = y[t] + result[t] / (1 + weights[t]);
            }
        }
        return result;
    }
}
