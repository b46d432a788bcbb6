package org.robuststl.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;

class FactorTest {
    @Test
    void solvesEverySmallShape() {
        for (int lag = 2; lag <= 48; lag++) {
            for (int size = 2; size <= 12 * lag; size += 1 + lag / 2 + size / 8) {
                assertSolves(size, lag);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"7001, 100", "2900, 1440", "3000, 7", "4000, 200"})
    void solvesLargeShapes(int size, int lag) {
        assertSolves(size, lag);
    }

    @Test
    void aPivotThatOjAlgoRefusesIsStillFactorised() {
        int size = 5000;
        Arena arena = new Arena(Budget.UNLIMITED);
        LaggedMatrix matrix = LaggedMatrix.zero(size, 7, arena);
        Arrays.fill(matrix.diagonal(), 1);
        matrix.first()[1] = 1;
        double[] x = new double[size];
        Arrays.fill(x, 2);
        Factor factor = new ShortLagFactor(new Fronts(size, 7, arena), 7, arena);
        factor.factorise(matrix);
        factor.solve(x);
        assertArrayEquals(new double[] {2, 2}, new double[] {x[0] + x[1], x[size - 1]}, 1e-9);
    }

    @Test
    void theFactorIsFarSmallerThanABand() {
        Fronts fronts = new Fronts(288 * 210, 288, new Arena(Budget.UNLIMITED));
        assertTrue(fronts.factorLength < 288L * 210 * 288 / 3, fronts.factorLength + " entries");
    }

    @Test
    void oneFactorisationChecksForCancellationThroughout() {
        int size = 150 * 100;
        Arena unlimited = new Arena(Budget.UNLIMITED);
        LaggedMatrix matrix = matrix(size, 150, new Random(1), unlimited);
        Fronts fronts = new Fronts(size, 150, unlimited);
        Ledger whole = new Ledger();
        new FrontalCholesky(fronts, new Arena(whole)).factorise(matrix);
        assertTrue(fronts.multiplications / whole.checks() < 1_000_000, whole.checks() + " checks");
        FrontalCholesky cancelled = new FrontalCholesky(fronts, new Arena(new Ledger(whole.checks())));
        assertThrows(CancellationException.class, () -> cancelled.factorise(matrix));
    }

    /** Factorises twice, because the second must not see what the first left behind. */
    private static void assertSolves(int size, int lag) {
        Random random = new Random(1000L * size + lag);
        Arena arena = new Arena(Budget.UNLIMITED);
        Fronts fronts = new Fronts(size, lag, arena);
        assertSolves(new FrontalCholesky(fronts, arena), size, lag, random, arena);
        if (lag <= ShortLagFactor.LONGEST_LAG) {
            assertSolves(new ShortLagFactor(fronts, lag, arena), size, lag, random, arena);
        }
    }

    private static void assertSolves(Factor cholesky, int size, int lag, Random random, Arena arena) {
        for (int round = 0; round < 2; round++) {
            LaggedMatrix matrix = matrix(size, lag, random, arena);
            double[] x = random.doubles(size, -1, 1).toArray();
            double[] b = new double[size];
            Arrays.setAll(b, t -> matrix.diagonal()[t] * x[t]);
            addBand(matrix.first(), 1, x, b);
            addBand(matrix.second(), 2, x, b);
            addBand(matrix.lagged(), lag, x, b);
            cholesky.factorise(matrix);
            cholesky.solve(b);
            assertArrayEquals(x, b, 1e-10, "size " + size + ", lag " + lag);
        }
    }

    /** Positive definite, since the diagonal outweighs the six other entries of a row. */
    private static LaggedMatrix matrix(int size, int lag, Random random, Arena arena) {
        LaggedMatrix matrix = LaggedMatrix.zero(size, lag, arena);
        Arrays.setAll(matrix.diagonal(), t -> 6 + random.nextDouble());
        Arrays.setAll(matrix.first(), t -> random.nextDouble(-1, 1));
        Arrays.setAll(matrix.second(), t -> random.nextDouble(-1, 1));
        Arrays.setAll(matrix.lagged(), t -> random.nextDouble(-1, 1));
        return matrix;
    }

    private static void addBand(double[] band, int offset, double[] x, double[] product) {
        for (int t = offset; t < x.length; t++) {
            product[t] += band[t] * x[t - offset];
            product[t - offset] += band[t] * x[t];
        }
    }
}
