package org.robuststl.decompose.refined;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;
import org.robuststl.testing.Sample;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

/** Which part takes which kind of event. Noise has a sigma of 0.2 throughout. */
class RefinedBehaviourTest {
    private static final int PERIOD = 96;
    private static final int LENGTH = 14 * PERIOD;

    @ParameterizedTest
    @ValueSource(doubles = {1.5, -4, 1e3, 1e9})
    void aStepIsSharpAndFullSized(double size) {
        for (int at : new int[] {6, 500, 777, LENGTH - 6}) {
            Fitted fit = fit(Shape.SINE, t -> t >= at ? size : 0);
            assertArrayEquals(new int[] {at}, fit.stepsAbove(0));
            assertEquals(size, fit.trend()[at] - fit.trend()[at - 1], 0.25);
            assertTrue(IntStream.range(0, LENGTH).allMatch(t -> Math.abs(fit.remainder(t)) < 1));
        }
    }

    @Test
    void driftHasNoSteps() {
        Fitted fit = fit(Shape.SQUARE, t -> 4 * Math.sin(t / 150.0) + t / 100.0);
        assertArrayEquals(new int[0], fit.stepsAbove(0));
    }

    @Test
    void aDiskThatStopsFillingGetsNoStairs() {
        Fitted fit = fit(Shape.SINE, t -> 0.3 * Math.min(t, 800));
        assertArrayEquals(new int[0], fit.stepsAbove(0));
        assertRemainder(fit, 0, LENGTH, 0);
    }

    @Test
    void aChangeInTheNewestFewBucketsStaysInTheRemainder() {
        Fitted fit = fit(Shape.SINE, t -> t >= LENGTH - 4 ? -3 : 0);
        assertRemainder(fit, LENGTH - 4, LENGTH, -3);
        assertArrayEquals(new int[0], fit.stepsAbove(0));
    }

    @Test
    void aBriefOutageStaysInTheRemainderAndDoesNotEcho() {
        Fitted fit = fit(Shape.SINE, t -> t >= 700 && t < 712 ? -3 : 0);
        assertRemainder(fit, 700, 712, -3);
        assertRemainder(fit, 700 + PERIOD, 712 + PERIOD, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aBurstThatHasJustEndedIsNotALevel(int ago) {
        for (int length = 3; length <= 8; length++) {
            int from = LENGTH - ago - length;
            Fitted fit = fit(Shape.SINE, t -> t >= from && t < LENGTH - ago ? 4 : 0);
            assertRemainder(fit, from, LENGTH - ago, 4);
            assertRemainder(fit, LENGTH - ago, LENGTH, 0);
        }
    }

    @Test
    void aStepInEveryCycleIsSeasonOnASlope() {
        Fitted fit = fit(Shape.SINE, t -> 3 * Math.floorDiv(t + 40, PERIOD));
        assertArrayEquals(new int[0], fit.stepsAbove(0));
        assertRemainder(fit, 0, LENGTH, 0);
    }

    @Test
    void aLongFlatOutageIsTwoSteps() {
        assertArrayEquals(
                new int[] {700, 740},
                fit(Shape.SINE, t -> t >= 700 && t < 740 ? -3 : 0).stepsAbove(0));
    }

    @Test
    void routineBurstsAreNotLevels() {
        Fitted fit = fit(Shape.SINE, t -> t % 113 >= 40 && t % 113 < 65 ? 6 + 3 * Math.sin(t) : 0);
        assertArrayEquals(new int[0], fit.stepsAbove(0));
        assertEquals(0, fit.trend()[50], 0.1);
    }

    @Test
    void oneLateCycleOfAPunctualSeasonIsNotAShift() {
        int edge = 9 * PERIOD + 29;
        Fitted fit = fit(Shape.SQUARE, t -> t >= edge && t < edge + 3 ? -4 : 0);
        assertRemainder(fit, edge, edge + 3, -4);
    }

    @Test
    void aJobThatStartsAtADifferentBucketEachNightIsSeason() {
        int[] start = new Random(3).ints(14, 17, 24).toArray();
        Fitted fit = fit(Shape.SINE, t -> t % PERIOD == start[t / PERIOD] ? 5 : 0);
        for (int cycle = 0; cycle < start.length; cycle++) {
            assertEquals(0, fit.remainder(cycle * PERIOD + start[cycle]), 1);
        }
    }

    @Test
    void aNewJobBecomesSeasonOnceItHasRecurred() {
        Fitted fit = fit(Shape.SINE, t -> t >= 9 * PERIOD && t % PERIOD / 3 == 5 ? 5 : 0);
        assertRemainder(fit, 9 * PERIOD + 15, 9 * PERIOD + 18, 5);
        assertRemainder(fit, 13 * PERIOD + 15, 13 * PERIOD + 18, 0);
        assertRemainder(fit, 8 * PERIOD + 15, 8 * PERIOD + 18, 0);
    }

    @Test
    void aGrowingSeasonIsFollowedToItsEnd() {
        Fitted fit = fit(Shape.SINE, t -> 3.0 * t / LENGTH * Shape.SINE.at((double) t / PERIOD));
        assertRemainder(fit, LENGTH - PERIOD, LENGTH, 0);
        assertEquals(0, fit.trend()[LENGTH - 1], 0.15);
    }

    @Test
    void theLongerSeasonKeepsNothingOfTheShorter() {
        Sample sample = Synthetic.of(1, 168 * 6)
                .season(24, Shape.TWO_PEAKS, 2)
                .season(168, Shape.WEEKEND, 1)
                .noise(0.2)
                .build()
                .normalised();
        Decomposition parts = RefinedStl.decompose(sample.values(), sample.periods(), Tuning.AUTO, Budget.UNLIMITED);
        for (int i = 0; i < 2; i++) {
            double size = sample.meanAbsoluteError(sample.seasons()[i], new double[168 * 6]);
            assertEquals(0, sample.meanAbsoluteError(sample.seasons()[i], parts.seasons()[i]), 0.04 * size);
            assertEquals(0, Arrays.stream(parts.seasons()[i]).sum(), 1e-9);
        }
    }

    @Test
    void rareCountsHaveTheirMeanAsTrend() {
        double[] counts =
                new Random(2).doubles(LENGTH).map(u -> u < 0.3 ? 1 : 0).toArray();
        assertEquals(0.3, Fitted.of(counts, Tuning.AUTO, PERIOD).trend()[LENGTH / 2], 0.05);
    }

    private static Fitted fit(Shape shape, IntToDoubleFunction event) {
        double[] values = Synthetic.of(7, LENGTH)
                .season(PERIOD, shape, 2)
                .noise(0.2)
                .build()
                .values();
        Arrays.setAll(values, t -> values[t] + event.applyAsDouble(t));
        return Fitted.of(values, Tuning.AUTO, PERIOD);
    }

    private static void assertRemainder(Fitted fit, int from, int to, double expected) {
        for (int t = from; t < to; t++) {
            assertEquals(expected, fit.remainder(t), 1, "bucket " + t);
        }
    }
}
