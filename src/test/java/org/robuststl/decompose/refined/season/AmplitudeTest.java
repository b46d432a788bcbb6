package org.robuststl.decompose.refined.season;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AmplitudeTest {
    private final Random random = new Random(1);

    /** Unit noise, on a line through 0 that ends at so many sigmas. */
    private double[] growths(int cycles, double end) {
        double[] growths = new double[cycles];
        Arrays.setAll(growths, c -> end * (2.0 * c / (cycles - 1) - 1) + random.nextGaussian());
        return growths;
    }

    @Test
    void theNoiseOfManyCyclesIsSparedItsLines() {
        for (int trial = 0; trial < 100; trial++) {
            assertTrue(Amplitude.isErratic(growths(336, 0)));
        }
    }

    /** About as little growth as the lines can earn any trust by. */
    @Test
    void growthThatBarelyShowsIsNot() {
        for (int cycles : new int[] {7, 14, 56, 336}) {
            int spared = 0;
            for (int trial = 0; trial < 200; trial++) {
                spared += Amplitude.isErratic(growths(cycles, 1.7)) ? 1 : 0;
            }
            assertTrue(spared <= 10, spared + " of 200 with " + cycles + " cycles");
        }
    }
}
