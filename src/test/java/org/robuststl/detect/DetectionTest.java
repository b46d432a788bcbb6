package org.robuststl.detect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.robuststl.support.Budget;

/** Verdicts on fits that are wrong in a known way. The noise has a sigma of 1. */
class DetectionTest {
    private static final int LENGTH = 2000;
    private static final int AT = 1700;

    /** The trend is flat but for a step of that size into {@link #AT}. */
    private static Detection of(IntToDoubleFunction signal, double step) {
        Random random = new Random(1);
        double[] y = IntStream.range(0, LENGTH)
                .mapToDouble(t -> signal.applyAsDouble(t) + random.nextGaussian())
                .toArray();
        double[] trend =
                IntStream.range(0, LENGTH).mapToDouble(t -> t < AT ? 0 : step).toArray();
        double[] steps = new double[LENGTH];
        steps[AT] = step;
        int[] clock = IntStream.range(0, LENGTH).toArray();
        Fit fit = new Fit(y, trend, trend, steps, LENGTH, new int[0], clock, 1e-9);
        return Detection.run(fit, null, Direction.BOTH, Budget.UNLIMITED);
    }

    @Test
    void aDipIsShownThoughTheValuesAroundItLieAboveTheBaseline() {
        Detection detection = of(t -> 20 * Math.cos(2 * Math.PI * (t - AT) / 400) - (t == AT ? 30 : 0), 0);
        assertEquals(-1, detection.anomaly(AT));
        assertTrue(detection.unusual(AT, AT + 1));
    }

    @Test
    void aStairInTheTrendIsNoLevelShift() {
        assertEquals(30, of(t -> t < AT ? 0 : 30, 30).levelShift(AT));
        assertEquals(
                0, of(t -> Math.max(0, Math.min(30, 15 + 0.5 * (t - AT))), 30).levelShift(AT));
    }
}
