package org.robuststl.decompose;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;

class BilateralFilterTest {
    private static final double[] Y = {1, 2, 4, 3, 10};
    private static final double HUGE = Double.POSITIVE_INFINITY;

    @Test
    void followsTheEquation() {
        double[] expected = {1.601621635, 2.245585058, 3.119878818, 3.17193091, 9.960585534};
        assertArrayEquals(expected, filter(Y, 2, 1.5, 2), 1e-9);
    }

    @Test
    void aZeroRadiusOrSigmaChangesNothing() {
        assertArrayEquals(Y, filter(Y, 0, 1, 1));
        assertArrayEquals(Y, filter(Y, 2, 0, 1));
        assertArrayEquals(Y, filter(Y, 2, 1, 0));
        assertArrayEquals(Y, filter(Y, 2, Double.MIN_VALUE, Double.MIN_VALUE));
    }

    @Test
    void hugeSigmasGiveAMovingAverage() {
        assertArrayEquals(new double[] {1.5, 7 / 3.0, 3, 17 / 3.0, 6.5}, filter(Y, 1, HUGE, HUGE), 1e-12);
        assertArrayEquals(new double[] {4, 4, 4, 4, 4}, filter(Y, Integer.MAX_VALUE, HUGE, HUGE), 1e-12);
    }

    @Test
    void aGapStaysAndCarriesNoWeight() {
        double[] y = {1, NaN, 4, 6, NaN};
        assertArrayEquals(new double[] {1, NaN, 5, 5, NaN}, filter(y, 1, HUGE, HUGE), 1e-12);
    }

    @Test
    void keepsStepsAndSpikesExactly() {
        double[] y = {0.1, 0.1, 0.1, 9, 0.1, 0.1, 5.3, 5.3, 5.3};
        assertArrayEquals(y, filter(y, 3, 2, 0.2));
    }

    @Test
    void canBeCancelled() {
        assertThrows(CancellationException.class, () -> BilateralFilter.apply(Y, 3, 2, 1, new Ledger(3)));
    }

    private static double[] filter(double[] y, int radius, double timeSigma, double valueSigma) {
        return BilateralFilter.apply(y, radius, timeSigma, valueSigma, Budget.UNLIMITED);
    }
}
