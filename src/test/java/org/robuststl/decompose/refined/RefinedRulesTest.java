package org.robuststl.decompose.refined;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.robuststl.decompose.Tuning;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

/** What the special rules earn. Each limit lies between the figure with its rule and the figure without. */
class RefinedRulesTest {
    private static final int SEEDS = 40;

    private static void assertMeanErrorBelow(double limit, IntFunction<Synthetic> kind) {
        double error = IntStream.range(0, SEEDS)
                .mapToObj(seed -> kind.apply(seed).build())
                .mapToDouble(sample -> {
                    Fitted fit = Fitted.of(sample);
                    return sample.meanAbsoluteError(sample.trend(), fit.trend())
                            + sample.meanAbsoluteError(sample.season(), fit.season());
                })
                .average()
                .orElseThrow();
        assertTrue(error < limit, "error " + error);
    }

    private static int steps(Synthetic background, int period, IntToDoubleFunction added) {
        double[] y = background.build().values();
        Arrays.setAll(y, t -> y[t] + added.applyAsDouble(t));
        return Fitted.of(y, Tuning.AUTO, period).stepsAbove(0).length;
    }

    /** Both {@code Alignment.learnChangeTimes} and {@code Pass.ShiftAllowance}. */
    @Test
    void shiftsAreToldFromSteps() {
        assertMeanErrorBelow(
                0.122,
                seed -> Synthetic.of(seed, 750)
                        .season(50, Shape.TWO_PEAKS, 2, 2)
                        .steps(10, 2.5)
                        .spikes(14, 3.5)
                        .noise(0.3));
    }

    /** {@code Shifts.SLIGHT} and the tolerance of the second pass. */
    @Test
    void aSeasonThatShiftsSlightlyMostlySettlesInTwoPasses() {
        Tuning twoPasses = new Tuning(null, null, null, null, null, null, null, null, null, 2, null);
        long settled = IntStream.range(0, 10)
                .mapToObj(seed -> Synthetic.of(seed, 4032)
                        .season(288, Shape.SINE, 2, 4)
                        .drift(1)
                        .steps(4, 2.5)
                        .noise(0.3)
                        .build()
                        .values())
                .filter(y -> Arrays.equals(
                        Fitted.of(y, Tuning.AUTO, 288).trend(),
                        Fitted.of(y, twoPasses, 288).trend()))
                .count();
        assertTrue(settled >= 8, settled + " of 10");
    }

    /** The limit of {@code Shifts.SLIGHT}. */
    @Test
    void largerShiftsGetFurtherPasses() {
        assertMeanErrorBelow(
                0.065,
                seed -> Synthetic.of(seed, 750)
                        .season(50, Shape.SINE, 2, 3)
                        .steps(10, 2.5)
                        .spikes(14, 3.5)
                        .noise(0.1));
    }

    /** The tolerance of the passes after the second. About one series in five is still moving when the second's would stop it. */
    @Test
    void aJobThatRunsLateOrEarlyIsFittedToTheEnd() {
        Tuning looser = new Tuning(null, null, null, null, null, null, null, null, null, null, 0.15);
        double gain = IntStream.range(0, SEEDS / 2)
                .mapToObj(seed -> Synthetic.of(seed, 7 * 1440)
                        .drift(1)
                        .steps(4, 2.5)
                        .spikes(8, 4)
                        .season(1440, Shape.PULSE, 2, 15)
                        .noise(Math.sqrt(0.1))
                        .build())
                .mapToDouble(sample -> sample.meanAbsoluteError(
                                sample.season(),
                                Fitted.of(sample.values(), looser, 1440).season())
                        - sample.meanAbsoluteError(
                                sample.season(), Fitted.of(sample).season()))
                .sum();
        assertTrue(gain > 0.002, "gain " + gain);
    }

    /** {@code Template.dropCancelledEdges}. */
    @Test
    void aStepInOneOfTwoCyclesIsNoEdgeOfTheSeason() {
        assertMeanErrorBelow(
                0.14,
                seed -> Synthetic.of(seed, 120)
                        .season(48, Shape.SINE, 2)
                        .steps(2, 3)
                        .noise(0.2));
    }

    /** {@code Trend.isSmooth}. */
    @Test
    void aTrendWithoutNoiseMayTurnWithinACycle() {
        assertMeanErrorBelow(
                1.16,
                seed -> Synthetic.of(seed, 336)
                        .season(48, Shape.SINE, 2)
                        .drift(30)
                        .noise(0.01));
    }

    /** {@code Sharpness}. */
    @Test
    void steepGrowthUnderASeasonGetsFewStairs() {
        int stairs = IntStream.range(0, 5)
                .map(seed -> steps(
                        Synthetic.of(seed, 672).season(48, Shape.SINE, 2).noise(0.1), 48, t -> Math.exp(t / 120.0)))
                .sum();
        assertTrue(stairs < 40, stairs + " stairs");
    }

    /** {@code Steps.dropPremature}. */
    @Test
    void aStepDoesNotComeEarlyToMakeALevelOfFourBuckets() {
        for (int seed = 0; seed < SEEDS; seed++) {
            assertEquals(
                    0, steps(Synthetic.of(seed, 336).season(24, Shape.SINE, 2).noise(0.2), 24, t -> t < 332 ? 0 : -4));
        }
    }
}
