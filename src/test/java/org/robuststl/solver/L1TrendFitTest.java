package org.robuststl.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.testing.Ledger;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;
import org.robuststl.testing.TrendProblem;

class L1TrendFitTest {
    @Test
    void objectiveEqualsTheOracles() {
        double[] lambdas = {0, 0.01, 0.4, 1, 1.5, 3, 10, 300};
        Random random = new Random(1);
        for (int seed = 0; seed < 64; seed++) {
            int lag = seed % 8 == 0 ? 0 : seed % 8 == 1 ? 33 + random.nextInt(4) : 2 + random.nextInt(14);
            double[] y = Synthetic.of(seed, 2 * lag + 6 + random.nextInt(40))
                    .season(Math.max(lag, 2), Shape.values()[seed % Shape.values().length], 1)
                    .drift(seed % 3)
                    .steps(2, 3)
                    .spikes(2, 4)
                    .noise(seed % 5 == 0 ? 0 : 0.3)
                    .gaps(seed % 3 == 1 ? 0.3 : 0)
                    .build()
                    .values();
            TrendProblem problem = TrendProblem.of(y, lag, lambdas[random.nextInt(7)], lambdas[random.nextInt(8)]);
            double optimum = problem.optimum();
            assertEquals(
                    optimum, problem.objective(problem.solve(Budget.UNLIMITED)), 2e-6 * optimum + 1e-8, "seed " + seed);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-310, 1e-9, 1, 1e300})
    void findsAStepAtAnyScale(double size) {
        double[] y = {0, 0, 0, 0, 0, 0, 0, size, size, size, size, size, size, size};
        double[] x = TrendProblem.of(y, 4, 1.5, 0.4).solve(Budget.UNLIMITED);
        for (int t = 0; t < y.length; t++) {
            assertEquals(y[t] / size, (x[t] - x[0]) / size, 1e-5);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e6, 1e10})
    void aHugeStepCostsTheRestNoAccuracy(double size) {
        double[] y =
                Synthetic.of(1, 480).season(24, Shape.SINE, 3).noise(1).build().values();
        // Once a step is far above the noise, making it larger only adds its own penalties to the optimum.
        TrendProblem modest = TrendProblem.of(stepped(y, 100), 24, 4, 0.4);
        double optimum = modest.objective(L1TrendFit.solve(modest.target(), 24, 4, 0.4, 1, Budget.UNLIMITED));
        TrendProblem huge = TrendProblem.of(stepped(y, 100 + size), 24, 4, 0.4);
        double[] x = L1TrendFit.solve(huge.target(), 24, 4, 0.4, 1, Budget.UNLIMITED);
        assertEquals(optimum, modest.objective(stepped(x, -size)), 1e-4 * optimum);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e8, Double.MAX_VALUE})
    void aHugeLambda2GivesTheLineOfTheMedianSlope(double lambda2) {
        double[] y = Synthetic.metric(1, 48, 100).line(0, 0.01).build().values();
        TrendProblem problem = TrendProblem.of(Arrays.copyOf(y, y.length - 1), 48, 0, lambda2);
        double[] differences = Arrays.copyOfRange(problem.target(), 48, y.length - 1);
        double slope = Quantiles.median(differences, differences.length) / 48;
        double[] x = problem.solve(Budget.UNLIMITED);
        for (int t = 0; t < x.length; t++) {
            assertEquals(slope * t, x[t] - x[0], 1e-3);
        }
    }

    @Test
    void aHugeLambda1GivesAConstant() {
        double[] y = {5, 1, 9, 3, 4};
        assertArrayEquals(
                new double[5], TrendProblem.of(y, 2, Double.MAX_VALUE, 0).solve(Budget.UNLIMITED));
        double[] medians = {4, 4, 4, 4, 4};
        assertArrayEquals(medians, TrendProblem.of(y, 0, Double.MAX_VALUE, 0).solve(Budget.UNLIMITED), 1e-4);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1e-300, 1e-300", "0, 1e-7", "0.01, 1e-4"})
    void tinyPenaltiesFitEveryRowWithoutStalling(double lambda1, double lambda2) {
        double[] y = Synthetic.metric(3, 188, 20).gaps(0.05).build().values();
        Ledger usual = new Ledger();
        TrendProblem.of(y, 188, 10, 0.5).solve(usual);
        Ledger tiny = new Ledger();
        double[] x = TrendProblem.of(y, 188, lambda1, lambda2).solve(tiny);
        assertEquals(0, TrendProblem.of(y, 188, 0, 0).objective(x), 1e-5);
        assertTrue(tiny.work() < 5 * usual.work(), tiny.work() + " against " + usual.work());
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "4, 1e-7", "8, 1e-7"})
    void aTinyLambda2StillPicksTheSmoothestFitOverManyCycles(int period, double lambda1) {
        double[] y = Synthetic.of(period, 3000)
                .drift(2)
                .steps(2, 100)
                .gaps(0.5)
                .outage(1000, 900)
                .build()
                .values();
        TrendProblem problem = TrendProblem.of(y, period, lambda1, 1e-4);
        // While every row is fitted exactly, the optimum depends on the ratio of the penalties alone.
        double[] smoothest = TrendProblem.of(y, period, 100 * lambda1, 1e-2).solve(Budget.UNLIMITED);
        double objective = problem.objective(problem.solve(Budget.UNLIMITED));
        assertTrue(
                objective < (1 + 1e-5) * problem.objective(smoothest),
                objective + " against " + problem.objective(smoothest));
    }

    @Test
    void stopsAtEveryCheckAndKeepsOnlyItsResultReserved() {
        TrendProblem problem =
                TrendProblem.of(Synthetic.metric(1, 12, 6).build().values(), 12, 3, 0.5);
        Ledger whole = new Ledger();
        problem.solve(whole);
        assertTrue(whole.checks() > 20, whole.checks() + " checks");
        for (int check = 1; check <= whole.checks(); check++) {
            Ledger ledger = new Ledger(check);
            assertThrows(CancellationException.class, () -> problem.solve(ledger));
            assertEquals(72 * Double.BYTES, ledger.heldBytes(), 32);
        }
    }

    @Test
    void tooMuchWorkIsRefusedBeforeTheFactorIsAllocated() {
        TrendProblem problem =
                TrendProblem.of(Synthetic.metric(1, 288, 210).build().values(), 288, 10, 0.5);
        Ledger ledger = Ledger.withWorkLimit(1_000_000_000);
        assertThrows(CancellationException.class, () -> problem.solve(ledger));
        assertTrue(ledger.peakBytes() < 250L * 288 * 210, ledger.peakBytes() + " bytes");
    }

    private static double[] stepped(double[] y, double size) {
        double[] stepped = new double[y.length];
        Arrays.setAll(stepped, t -> y[t] + (t < 200 ? 0 : size));
        return stepped;
    }
}
