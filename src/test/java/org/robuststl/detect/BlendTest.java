package org.robuststl.detect;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

class BlendTest {
    private final double[] steps = new double[4_000];

    BlendTest() {
        Random random = new Random(1);
        Arrays.setAll(steps, i -> random.nextGaussian());
    }

    private static double[] shares(double[] values) {
        return new Blend(new Levels(values, new Arena(Budget.UNLIMITED)), values, 1, values.length, 1e-9).shares;
    }

    @Test
    void aRandomWalkKeepsMuchOfEveryChange() {
        Arrays.setAll(steps, i -> steps[i] + (i == 0 ? 0 : steps[i - 1]));
        double[] shares = shares(steps);
        assertTrue(Arrays.stream(shares).allMatch(share -> share > 0.4), Arrays.toString(shares));
    }

    @Test
    void whiteNoiseKeepsNextToNothingOfItsNewestValue() {
        assertEquals(0, shares(steps)[0], 0.1);
    }

    @Test
    void solvesFromTheLowerTriangle() {
        double[][] lower = {{4, 0, 0}, {1, 3, 0}, {-2, 1, 5}};
        assertArrayEquals(new double[] {1, -2, 3}, Blend.solve(lower, new double[] {-4, -2, 11}), 1e-12);
    }
}
