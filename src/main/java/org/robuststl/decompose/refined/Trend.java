package org.robuststl.decompose.refined;

import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;

/** The trend step: steps and smooth drift, fitted to the values less their seasons. */
final class Trend {
    static final int BYTES_PER_SLOT =
            SteppedCurve.BYTES_PER_SLOT + Bandwidth.BYTES_PER_BLOCK + OutlierScreen.BYTES_PER_SLOT + 2 * Double.BYTES;

    /** The least bandwidth, in spans. It halves a wave of 1.5 spans, about as classic STL's trend window does. */
    private static final double SUPPLEST = 1.5 / (2 * Math.PI);
    /** Added to 2 ln N, the largest gain that noise alone is expected to offer a step. */
    private static final double LAMBDA1 = 8;

    private static final int FIRST_ROUNDS = 10;
    private static final int LATER_ROUNDS = 4;
    private static final int WORK_PER_SLOT = 50;

    private final SteppedCurve curve;
    private final OutlierScreen screen;
    private final double[] weight;
    private final double[] work;
    private final double least;
    private final double price;
    private final @Nullable Double lambda2;
    private final Budget budget;
    private boolean first = true;

    /** {@code span} is the length of time within which movement is not trend: the longest period, if there is one. */
    Trend(double[] y, int span, int shortSpan, Tuning tuning, Budget budget) {
        Double lambda1 = tuning.lambda1();
        this.budget = budget;
        lambda2 = tuning.lambda2();
        least = SUPPLEST * span;
        price = 2 * StrictMath.log(y.length) + (lambda1 == null ? LAMBDA1 : lambda1);
        double bandwidth = lambda2 == null ? least : least * Math.sqrt(1 + lambda2);
        curve = new SteppedCurve(y.length, Math.max(2, span / 6), bandwidth, 3, OutlierScreen.SHORTEST_LEVEL, budget);
        screen = new OutlierScreen(y, span, shortSpan / 4);
        weight = new double[y.length];
        work = new double[y.length];
    }

    double[] values() {
        return curve.fit;
    }

    double[] steps() {
        return curve.size;
    }

    void fit(double[] z, Noise noise) {
        budget.spend((long) WORK_PER_SLOT * z.length);
        // Medians are biased on a slope, so the screen sees the values less the drift known so far.
        double stairs = 0;
        for (int t = 0; t < z.length; t++) {
            stairs += curve.size[t];
            work[t] = z[t] - (curve.fit[t] - stairs);
        }
        screen.weigh(work, noise, weight);
        for (int round = first ? FIRST_ROUNDS : LATER_ROUNDS; ; round--) {
            curve.refit(z, weight);
            for (int t = 0; t < z.length; t++) {
                work[t] = z[t] - curve.fit[t];
            }
            double variance = noise.sigma() * noise.sigma() * noise.inflation(work, (int) least);
            if (round == 0 || !curve.reviseSteps(z, weight, price * variance, noise.local)) {
                break;
            }
        }
        first = false;
        for (int t = 0; t < z.length; t++) {
            weight[t] = Math.abs(work[t]) <= Noise.OUTLIER * noise.local[t] ? noise.weight(t) : 0;
        }
        if (lambda2 == null) {
            curve.chooseBandwidth(z, weight, least, noise.sigma(), true);
        }
        curve.refit(z, weight);
    }
}
