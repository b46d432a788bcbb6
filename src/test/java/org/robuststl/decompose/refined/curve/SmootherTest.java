package org.robuststl.decompose.refined.curve;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.OjAlgo;

class SmootherTest {
    private static final int N = 40;
    private static final double BANDWIDTH = 3;

    private final double[] z = new Random(1).doubles(N).toArray();
    private final double[] weight =
            new Random(2).doubles(N).map(w -> w < 0.2 ? 0 : w).toArray();

    @Test
    void solvesThePenalisedLeastSquaresProblem() {
        OjAlgo.confine();
        R064Store normal = R064Store.FACTORY.make(N, N);
        R064Store target = R064Store.FACTORY.make(N, 1);
        double[] stencil = {1, -2, 1};
        for (int t = 0; t < N; t++) {
            normal.add(t, t, weight[t]);
            target.set(t, 0, weight[t] * z[t]);
            for (int i = 0; t + 2 < N && i < 9; i++) {
                normal.add(t + i / 3, t + i % 3, Math.pow(BANDWIDTH, 4) * stencil[i / 3] * stencil[i % 3]);
            }
        }
        Cholesky<Double> cholesky = Cholesky.R064.make(normal);
        cholesky.decompose(normal);
        MatrixStore<Double> expected = cholesky.getSolution(target);
        Smoother smoother = smoothed(new boolean[N]);
        for (int t = 0; t < N; t++) {
            assertEquals(expected.doubleValue(t), smoother.level(t), 1e-4);
        }
    }

    @Test
    void foretellsWhatAJumpWouldGain() {
        Smoother without = smoothed(new boolean[N]);
        for (int t = 5; t < N - 5; t++) {
            boolean[] jumps = new boolean[N];
            jumps[t] = true;
            Smoother with = smoothed(jumps);
            double gain = squares(new boolean[N]) - squares(jumps);
            assertEquals(gain, without.gain(t), 1e-8);
            assertEquals(gain, with.jump(t) * with.jump(t) / with.jumpVariance(t), 1e-5);
            assertEquals(with.jump(t), without.proposedJump(t), 1e-8);
        }
    }

    /**
     * Far from its start, each bucket adds the log of the steady variance of an error, which is known for this model.
     */
    @Test
    void theLikelihoodOfALongSeriesDoesNotOverflow() {
        // With a bandwidth of 1, that variance is r² for the largest root of r + 1/r = (1 + √17) / 2.
        double half = (1 + Math.sqrt(17)) / 4;
        double root = half + Math.sqrt(half * half - 1);
        assertEquals(2 * Math.log(root), (logDeterminant(6_000) - logDeterminant(1_000)) / 5_000, 1e-9);
    }

    private static double logDeterminant(int n) {
        double[] weights = new double[n];
        Arrays.fill(weights, 1);
        return Smoother.likelihood(new double[n], weights, new boolean[n], 1).logDeterminant();
    }

    @Test
    void aGapIsAValueWithNoWeight() {
        double expected = squares(new boolean[N]);
        Arrays.setAll(z, t -> weight[t] == 0 ? Double.NaN : z[t]);
        assertEquals(expected, squares(new boolean[N]));
    }

    private double squares(boolean[] jumps) {
        return Smoother.likelihood(z, weight, jumps, BANDWIDTH).squares();
    }

    private Smoother smoothed(boolean[] jumps) {
        Smoother smoother = new Smoother(N, new Arena(Budget.UNLIMITED));
        smoother.smooth(z, weight, jumps, BANDWIDTH);
        return smoother;
    }
}
