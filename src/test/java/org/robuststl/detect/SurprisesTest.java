package org.robuststl.detect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/** Each rule on a pair of series that differ only in what it looks at. The noise has a sigma of 1, but spares the end. */
class SurprisesTest {
    private static final int DAY = 288;
    private static final int LENGTH = 14 * DAY;
    private static final int LAST = LENGTH - 1;
    private static final int AT = LENGTH - 6;

    static IntStream seeds() {
        return IntStream.range(0, 3);
    }

    private static Surprises of(int seed, int length, IntToDoubleFunction signal, int... periods) {
        return Surprises.of(fit(seed, length, signal, periods), 1e-9, Budget.UNLIMITED);
    }

    private static Fit fit(int seed, int length, IntToDoubleFunction signal, int... periods) {
        Random random = new Random(seed * 7919L);
        double[] y = IntStream.range(0, length)
                .mapToDouble(t -> signal.applyAsDouble(t) + (t < length - 8 ? 1 : 0.01) * random.nextGaussian())
                .toArray();
        double[] flat = new double[length];
        int[] places = IntStream.range(0, length).toArray();
        return new Fit(y, flat, flat, flat, length, periods, places, 1e-9);
    }

    private static double excess(int seed, int slot, IntToDoubleFunction signal, int... periods) {
        return of(seed, LENGTH, signal, periods).excess(slot);
    }

    private static void assertCountsMore(double factor, double more, double less) {
        assertTrue(more > 1 && more > factor * less, more + " against " + less);
    }

    private static double spike(int t, int at, double size) {
        return t == at ? size : 0;
    }

    /** Three values of 20, so many apart, but not in the last two days. */
    private static double bursts(int t, int apart) {
        return t % apart >= apart - 3 && t < AT - 2 * DAY ? 20 : 0;
    }

    private static double ramp(int t, int from, int to, double size) {
        return size * Math.max(0, Math.min(1, (double) (t - from) / (to - from)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aFallCountsMoreThanARise(int seed) {
        IntToDoubleFunction rise = t -> bursts(t, 200) + (t >= AT ? 150 : 0);
        assertCountsMore(1.15, excess(seed, AT, t -> -rise.applyAsDouble(t)), excess(seed, AT, rise));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whatAChartWouldHideCountsLess(int seed) {
        IntToDoubleFunction day = t -> Math.sin(2 * Math.PI * t / DAY);
        assertCountsMore(
                1.2,
                excess(seed, AT, t -> day.applyAsDouble(t) + spike(t, AT, 30), DAY),
                excess(seed, AT, t -> 500 * day.applyAsDouble(t) + spike(t, AT, 30), DAY));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aChangeThatIsUndoneOrTooNewToTellCountsMoreThanAStep(int seed) {
        double step = excess(seed, AT, t -> t >= AT ? 20 : 0);
        assertCountsMore(1.5, excess(seed, AT, t -> spike(t, AT, 20)), step);
        assertCountsMore(1.5, excess(seed, LAST, t -> spike(t, LAST, 20)), step);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whatCameAWeekBeforeCountsLess(int seed) {
        assertCountsMore(
                1.2,
                excess(seed, AT, t -> spike(t, AT, 30) + spike(t, AT - 6 * DAY, 30), DAY),
                excess(seed, AT, t -> spike(t, AT, 30) + spike(t, AT - 7 * DAY, 30), DAY));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whatHasHappenedLatelyCountsLess(int seed) {
        IntToDoubleFunction lately = t -> t % 90 == 0 && t > AT - 500 && t < AT - 50 ? 20 : 0;
        assertCountsMore(
                1.5,
                excess(seed, AT, t -> spike(t, AT, 30) + lately.applyAsDouble(t + 1980)),
                excess(seed, AT, t -> spike(t, AT, 30) + lately.applyAsDouble(t)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aJumpOfAWhileAgoCountsLessThanARamp(int seed) {
        assertCountsMore(
                1.4,
                excess(seed, LAST, t -> ramp(t, LAST - 28, LAST - 8, 12)),
                excess(seed, LAST, t -> t >= LAST - 18 ? 12 : 0));
    }

    /** The weight of a rise by 10 over a forecast, to that value. The long-run level is 0. */
    private static double weightOfRiseTo(int seed, double value) {
        Arena arena = new Arena(Budget.UNLIMITED);
        Adjusted series = new Adjusted(fit(seed, LENGTH, t -> spike(t, LAST, value)), arena);
        double[] forecast = new double[LENGTH];
        double[] errors = new double[LENGTH];
        forecast[LAST] = value - 10;
        errors[LAST] = 10;
        return new Evidence(series, new Levels(series.values, arena), forecast, errors, new Precedents(series, errors))
                .weigh(LAST, 1, Lead.LONG, 10, 1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aDriftBackToTheLongRunLevelCountsLess(int seed) {
        assertCountsMore(3, weightOfRiseTo(seed, 10), weightOfRiseTo(seed, 0));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSmallDriftIsFoundByBeingRareAndStillGrowing(int seed) {
        assertTrue(excess(seed, LAST, t -> ramp(t, LAST - 12, LAST, 3.2)) > 1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aHeavyTailMovesTheLimitOut(int seed) {
        assertEquals(0, excess(seed, AT, t -> bursts(t, 48) + (t >= AT ? 95 : 0)));
        assertTrue(excess(seed, AT, t -> bursts(t, 200) + (t >= AT ? 95 : 0)) > 1, "when bursts are few");
        Surprises farBeyondTheRecord = of(seed, LENGTH, t -> bursts(t, 48) + (t >= AT ? 125 : 0));
        assertEquals(Lead.NEXT, farBeyondTheRecord.lead(AT));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aShortHistoryLeavesRoomUpToItsRecord(int seed) {
        IntToDoubleFunction twice = t -> spike(t, 30, 10) + spike(t, 60, 10);
        Surprises young = of(seed, 150, t -> twice.applyAsDouble(t) + spike(t, 149, 11));
        assertCountsMore(1.3, excess(seed, LAST, t -> twice.applyAsDouble(t) + spike(t, LAST, 11)), young.excess(149));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSurpriseMustStandClearOfTheRoutineSizeAndAStepWellClear(int seed) {
        assertEquals(0, excess(seed, AT, t -> bursts(t, 200) + spike(t, AT, 27)));
        assertTrue(excess(seed, AT, t -> bursts(t, 200) + spike(t, AT, 45)) > 1);
        assertEquals(0, excess(seed, AT, t -> bursts(t, 200) + (t >= AT ? 45 : 0)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSpikeIsNoSurpriseOnceItIsOver(int seed) {
        assertEquals(0, excess(seed, AT + 1, t -> spike(t, AT, 200)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void withTwoWeeksLastWeeksOutageHasNoEcho(int seed) {
        int then = AT - 7 * DAY;
        assertEquals(0, excess(seed, AT, t -> t >= then && t < then + 3 ? -90 : 0, DAY, 7 * DAY));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSilentNightPromisesLittle(int seed) {
        Random random = new Random(seed);
        double[] day = IntStream.range(0, LENGTH)
                .mapToDouble(t -> Math.abs(t % DAY - DAY / 2) < DAY / 4 ? 1000 * random.nextGaussian() : 0)
                .toArray();
        assertEquals(0, excess(seed, AT, t -> day[t] + spike(t, AT, 100), DAY));
        assertTrue(excess(seed, AT, t -> day[t] + spike(t, AT, 1500), DAY) > 1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aNoisyPhaseNeedsMoreOfItsOwnSigmas(int seed) {
        Random random = new Random(seed + 50);
        double[] night = IntStream.range(0, LENGTH)
                .mapToDouble(t -> (t + 36) % DAY < 72 && t < LENGTH - 8 ? 3 * random.nextGaussian() : 0)
                .toArray();
        assertEquals(0, excess(seed, AT, t -> night[t] + spike(t, AT, 16.5), DAY));
        assertTrue(excess(seed, AT, t -> night[t] + spike(t, AT, 28), DAY) > 1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aFallToAFixedValueIsNotAlsoStuck(int seed) {
        for (double value : new double[] {0.5, -40}) {
            Fit fit = fit(seed, 300, t -> 0);
            Arrays.fill(fit.values(), 288, 300, value);
            assertEquals(value > 0, Surprises.of(fit, 1e-9, Budget.UNLIMITED).stuck(299));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSpikeDuringAnOutageIsNoRecovery(int seed) {
        IntToDoubleFunction outage = t -> t >= AT - DAY ? -40 : 0;
        assertTrue(excess(seed, AT, t -> outage.applyAsDouble(t) + spike(t, AT, 35)) > 1);
        assertEquals(0, excess(seed, AT, t -> outage.applyAsDouble(t) + (t >= AT ? 35 : 0)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anOutageThatIsOverExcusesNoRise(int seed) {
        IntToDoubleFunction outage = t -> t >= LAST - 300 && t < LAST - 100 ? -80 : 0;
        assertTrue(excess(seed, LAST, t -> outage.applyAsDouble(t) + spike(t, LAST, 30)) > 1);
    }
}
