package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.SIGMA;
import static org.robuststl.analysis.Cases.tame;
import static org.robuststl.analysis.Cases.values;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;

/** What a forecast makes of slopes. Shapes are functions of the days since the forecast's origin. */
class GrowthTest {
    private static final int HOURS = 24;
    private static final int MONTH = 28 * HOURS;

    /** From the values before {@code origin}, with the periods found and a 95% band. */
    private static Analysis forecast(double[] y, int origin, int day) {
        double[] past = values(y.length, t -> t < origin ? y[t] : Double.NaN);
        Options options = new Options(
                List.of(), Options.Method.REFINED, Options.Model.ADDITIVE, 0, 1.96, Direction.BOTH, Tuning.AUTO);
        return Analysis.run(new Series(past, y.length, null, day, new int[] {day, 7 * day}), options, Budget.UNLIMITED);
    }

    private static double wave(double days) {
        return Math.sin(2 * Math.PI * days);
    }

    private static double part(double days) {
        return days - Math.floor(days);
    }

    private static double range(int from, int to, IntToDoubleFunction value) {
        double[] all = IntStream.range(from, to).mapToDouble(value).sorted().toArray();
        return all[all.length - 1] - all[0];
    }

    private static int reaches(double limit, int from, int to, IntToDoubleFunction value) {
        return IntStream.range(from, to)
                        .filter(t -> value.applyAsDouble(t) >= limit)
                        .findFirst()
                        .orElse(Integer.MAX_VALUE)
                - from;
    }

    private static Arguments shape(String name, DoubleUnaryOperator used) {
        return Arguments.of(name, used);
    }

    static Stream<Arguments> filling() {
        return Stream.of(
                shape("steadily", d -> 70 + 2 * d),
                shape("for ten days", d -> 65 + 1.5 * Math.max(0, d + 10) + wave(d)),
                shape("for three days", d -> 50 + 4 * Math.max(0, d + 3) + wave(d)),
                shape("for eight hours", d -> 40 + 72 * Math.max(0, d + 1.0 / 3)),
                shape("faster than before", d -> 60 + 0.3 * d + 2 * Math.max(0, d + 4)),
                shape("in daily lumps", d -> 70 + 2 * Math.floor(d + 0.4)),
                shape("in lumps, for five days", d -> 55 + 3 * Math.max(0, Math.floor(d + 5.4))),
                shape("though emptied nightly", d -> 65 + d + 15 * part(d)),
                shape("after one clean-up", d -> 70 + 2 * d + (d < -3 ? 25 : 0)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("filling")
    void aDiskIsDueWhenItFillsAndItsFreeSpaceWhenItRunsOut(String name, DoubleUnaryOperator used) {
        for (int day : new int[] {HOURS, 288}) {
            int origin = 14 * day;
            IntToDoubleFunction truth = t -> used.applyAsDouble((t + 1.0 - origin) / day);
            double[] y = tame(day, 2 * origin, truth);
            int due = reaches(90, origin, y.length, truth);
            assertEquals(due, reaches(90, origin, y.length, forecast(y, origin, day)::baseline), 0.25 * due);
            Analysis free = forecast(values(y.length, t -> 90 - y[t]), origin, day);
            assertEquals(due, reaches(0, origin, y.length, t -> -free.baseline(t)), 0.25 * due);
        }
    }

    static Stream<Arguments> staying() {
        return Stream.of(
                shape("emptied nightly", d -> 60 + 25 * part(d)),
                shape("stopped growing", d -> 70 + 2 * Math.min(d, -4)),
                shape("a step hours ago", d -> d > -0.3 ? 70 : 50),
                shape("a step days ago", d -> d > -6 ? 70 : 50),
                shape("two steps", d -> d > -0.15 ? 70 : d > -0.4 ? 60 : 50),
                shape("a step that took three hours", d -> 50 + 20 * Math.max(0, Math.min(1, 8 * (d + 0.3)))),
                shape("an outage", d -> d > -0.2 ? 0.8 : 60 + 20 * wave(d)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("staying")
    void whatIsNoSlopeIsNotCarriedOn(String name, DoubleUnaryOperator level) {
        for (int day : new int[] {HOURS, 288}) {
            int origin = 14 * day;
            double[] y = tame(day, 21 * day, t -> level.applyAsDouble((t + 1.0 - origin) / day));
            Analysis analysis = forecast(y, origin, day);
            assertEquals(analysis.trend(17 * day), analysis.trend(20 * day), 1);
        }
    }

    @Test
    void cleanUpsThatRecurAreTakenOffTheSlope() {
        for (int seed = 0; seed < 5; seed++) {
            double[] cleanUps =
                    new Random(seed).doubles(30, 4 * HOURS, 8 * HOURS).toArray();
            Arrays.parallelPrefix(cleanUps, Double::sum);
            double[] y = tame(seed, 2 * MONTH, t -> {
                double cleaned =
                        Arrays.stream(cleanUps).filter(at -> at <= t).max().orElse(0);
                return 40 + (2 * t - 1.3 * cleaned) / HOURS;
            });
            Analysis analysis = forecast(y, MONTH, HOURS);
            // It fills by 2 a day, and by 0.7 after the clean-ups, of which a month holds only three to five.
            double daily = (analysis.trend(2 * MONTH - 1) - analysis.trend(42 * HOURS)) / 14;
            assertEquals(0, Math.log(daily / 0.7), Math.log(1.5), "seed " + seed);
        }
    }

    @Test
    void wildValuesAndGapsDoNotHideASlope() {
        double[] y = tame(1, 2 * MONTH, t -> t % 50 > 44 ? Double.NaN : 50 + 0.05 * Math.max(0, t - 500));
        y[100] = y[560] = y[620] = 1e4;
        assertEquals(50 + 0.05 * 400, forecast(y, MONTH, HOURS).baseline(900), 1.5);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void peaksGrowWithTheLevelOnlyIfTheyHave(boolean proportional) {
        IntToDoubleFunction truth = t -> {
            double growth = 1 + t / 1200.0;
            double swing = (t / HOURS % 7 >= 5 ? 5 : 10) * (1 + wave((double) t / HOURS));
            return 20 * growth + swing * (proportional ? growth : 1);
        };
        int end = 2 * MONTH;
        Analysis analysis = forecast(tame(2, end, truth), MONTH, HOURS);
        assertEquals(1, range(end - 168, end, analysis::baseline) / range(end - 168, end, truth), 0.1);
    }

    @Test
    void theDailySeasonRepeatsDailyAndThePartsAddUp() {
        Random random = new Random(3);
        double[] y = values(MONTH + 336, t -> (t / HOURS % 7 >= 5 ? 0.3 : 1) * (1 + 0.8 * wave((double) t / HOURS)));
        Arrays.setAll(y, t -> (t == 0 ? 50 : y[t - 1]) + y[t] * (0.5 + random.nextDouble()) / 27);
        Analysis analysis = forecast(y, MONTH, HOURS);
        assertEquals(List.of(HOURS, 168), Cases.periods(analysis));
        double swing = range(MONTH - 168, MONTH, t -> analysis.season(0, t));
        for (int t = MONTH + HOURS; t < y.length; t++) {
            assertEquals(analysis.season(0, t - HOURS), analysis.season(0, t), 0.05 * swing);
            assertEquals(analysis.baseline(t), analysis.trend(t) + analysis.season(0, t) + analysis.season(1, t), 1e-9);
            assertTrue(analysis.trend(t) > analysis.trend(t - 1));
        }
    }

    @Test
    void theBandOfARandomWalkWidensSmoothlyAndHoldsAtEveryDistance() {
        int[] distances = {1, 10, 100, 300};
        int[] inside = new int[distances.length];
        for (int seed = 0; seed < 100; seed++) {
            double[] y = new double[600];
            Random random = new Random(7919L * seed);
            Arrays.setAll(y, t -> t == 0 ? 1000 : y[t - 1] + 0.2 + random.nextGaussian());
            Analysis analysis = forecast(y, 300, HOURS);
            IntToDoubleFunction width = t -> analysis.upper(t) - analysis.lower(t);
            for (int t = 301; t < y.length && analysis.periods().isEmpty(); t++) {
                assertTrue(width.applyAsDouble(t) >= width.applyAsDouble(t - 1) - 1e-9, "seed " + seed);
            }
            for (int d = 0; d < distances.length; d++) {
                int t = 299 + distances[d];
                inside[d] += y[t] >= analysis.lower(t) && y[t] <= analysis.upper(t) ? 1 : 0;
            }
        }
        assertTrue(Arrays.stream(inside).allMatch(count -> count >= 87), Arrays.toString(inside));
    }

    @Test
    void theBandOfAStraightLineStaysNarrow() {
        Analysis analysis = forecast(tame(4, 2 * MONTH, t -> 50 + 0.05 * t), MONTH, HOURS);
        assertEquals(2 * 1.96 * SIGMA, analysis.upper(2 * MONTH - 1) - analysis.lower(2 * MONTH - 1), 2 * SIGMA);
    }
}
