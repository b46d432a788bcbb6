package org.robuststl.decompose.paper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.robuststl.support.Budget;

class TrendStepsTest {
    @Test
    void gathersASmearedJumpWhereHalfOfItIsDone() {
        double[] trend = {0, 0, 0, 0, 1, 5, 5, 6, 6, 6, 6, 6};
        assertArrayEquals(new double[] {0, 0, 0, 0, 0, 6, 0, 0, 0, 0, 0, 0}, steps(trend, trend));
    }

    @Test
    void keepsOppositeJumpsApart() {
        double[] trend = {0, 0, 0, 0, 4, 4, 1, 1, 1, 1};
        assertArrayEquals(new double[] {0, 0, 0, 0, 4, 0, -3, 0, 0, 0}, steps(trend, trend));
    }

    @Test
    void leavesOutDriftAndJumpsWithinTheNoise() {
        double[] trend = {0, 3, 6, 9, 17, 20, 23, 26, 29, 32.5, 35.5, 38.5};
        assertArrayEquals(new double[] {0, 0, 0, 0, 5, 0, 0, 0, 0, 0, 0, 0}, steps(trend, trend));
    }

    @Test
    void aJumpInAGapStandsOnTheFirstBucketAfterIt() {
        double[] trend = {0, 0, 0, 1, 2, 3, 4, 4, 4, 4};
        double[] y = trend.clone();
        Arrays.fill(y, 3, 7, Double.NaN);
        assertArrayEquals(new double[] {0, 0, 0, 0, 0, 0, 0, 4, 0, 0}, steps(y, trend));
    }

    private static double[] steps(double[] y, double[] trend) {
        return TrendSteps.find(y, trend, 0.5, Budget.UNLIMITED);
    }
}
