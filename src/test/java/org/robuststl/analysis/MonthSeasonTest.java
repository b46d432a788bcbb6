package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.detect.AlertOn;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;

class MonthSeasonTest {
    private static final LocalDateTime START = LocalDate.of(2023, 10, 17).atStartOfDay();
    private static final double NOISE = 30;
    private static final int SEEDS = 3;

    private static final Map<String, ToDoubleFunction<LocalDateTime>> SHAPES = Map.of(
            "first", time -> time.getDayOfMonth() == 1 ? 800 : 0,
            "first and last", time -> time.getDayOfMonth() == 1 || daysLeft(time) == 0 ? 800 : 0,
            "pay day and closing", time -> time.getDayOfMonth() == 28 || daysLeft(time) == 0 ? 800 : 0,
            "last three", time -> daysLeft(time) < 3 ? 300 * (3 - daysLeft(time)) : 0,
            "month to date", time -> 60.0 * time.getDayOfMonth(),
            "dip on the 15th", time -> time.getDayOfMonth() == 15 ? -400 : 0);

    private static int daysLeft(LocalDateTime time) {
        return time.toLocalDate().lengthOfMonth() - time.getDayOfMonth();
    }

    private static int dayOf(String date) {
        return (int) (LocalDate.parse(date).toEpochDay() - START.toLocalDate().toEpochDay());
    }

    /** A working week with this on top, in so many buckets a day. */
    private static double[] truth(int days, int day, ToDoubleFunction<LocalDateTime> extra) {
        return Cases.values(days * day, t -> {
            LocalDateTime time = START.plusHours(24L * t / day);
            return (time.getDayOfWeek().getValue() > 5 ? 700 : 1000) + extra.applyAsDouble(time);
        });
    }

    private static double[] noisy(double[] truth, long seed) {
        Random random = new Random(seed * 7919);
        return Arrays.stream(truth).map(x -> x + NOISE * random.nextGaussian()).toArray();
    }

    private static Analysis run(double[] y, int day, boolean given, Options options, Budget budget) {
        int[] calendar = day == 1 ? new int[] {7, 365} : new int[] {day, 7 * day};
        Months months = new Months(START.plusMinutes(720 / day), given);
        return Analysis.run(new Series(y, y.length, null, day, calendar), options, Bounds.DEFAULT, months, budget);
    }

    private static Analysis run(double[] y, int day, boolean given, Integer... periods) {
        return run(y, day, given, Options.of(List.of(periods)), Budget.UNLIMITED);
    }

    private static boolean hasMonth(Analysis analysis) {
        return IntStream.range(0, analysis.periods().size()).anyMatch(analysis::isMonth);
    }

    private static double worstError(Analysis analysis, double[] truth, int from) {
        return IntStream.range(from, truth.length)
                .mapToDouble(t -> Math.abs(analysis.baseline(t) - truth[t]))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "first",
                "first and last",
                "pay day and closing",
                "last three",
                "month to date",
                "dip on the 15th"
            })
    void daysLineUpInMonthsOfAnyLengthAndAreForecast(String shape) {
        double[] truth = truth(dayOf("2025-03-05"), 1, SHAPES.get(shape));
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] y = noisy(truth, seed);
            Arrays.fill(y, dayOf("2025-01-25"), y.length, Double.NaN);
            for (Analysis analysis : List.of(run(y, 1, true, 7), run(y, 1, false))) {
                assertEquals(List.of(7, 30), Cases.periods(analysis), "seed " + seed);
                assertTrue(analysis.isMonth(1) && analysis.periods().get(1).strength() > 0.7);
                assertEquals(0, worstError(analysis, truth, 0), 3.5 * NOISE, "seed " + seed);
                for (int t = 0; t < y.length; t++) {
                    assertEquals(
                            analysis.baseline(t),
                            analysis.trend(t) + analysis.season(0, t) + analysis.season(1, t),
                            1e-9);
                }
            }
        }
    }

    @Test
    void theJobIsRoutineAndItsAbsenceIsNot() {
        for (int seed = 0; seed < SEEDS; seed++) {
            for (String last : List.of("2024-04-30", "2024-05-01", "2024-08-31")) {
                double[] y = noisy(truth(dayOf(last) + 1, 1, SHAPES.get("first and last")), seed);
                assertFalse(run(y, 1, false).recent(1, AlertOn.UNUSUAL).alert(), last);
                y[y.length - 1] -= 800;
                assertTrue(run(y, 1, false).recent(1, AlertOn.UNUSUAL).alert(), last);
            }
        }
    }

    @Test
    void aJobOfOneHourKeepsItsHour() {
        double[] truth = truth(200, 24, time -> daysLeft(time) == 0 && time.getHour() == 22 ? 500 : 0);
        Analysis analysis = run(noisy(truth, 1), 24, false);
        assertTrue(hasMonth(analysis));
        assertEquals(0, worstError(analysis, truth, 0), 3.5 * NOISE);
    }

    @Test
    void aJobGrowsWithTheLevel() {
        double[] steady = truth(dayOf("2024-11-02"), 1, SHAPES.get("first"));
        double[] truth = Cases.values(steady.length, t -> steady[t] * (1 + t / 200.0));
        int last = truth.length - 1;
        Analysis analysis = run(noisy(truth, 1), 1, true, 7);
        assertEquals(truth[last], analysis.baseline(last), 0.04 * truth[last]);
    }

    @Test
    void twoMonthsAreEnoughAndASpikeInOneHasNoEcho() {
        double[] truth = truth(62, 1, SHAPES.get("first"));
        double[] y = noisy(truth, 1);
        y[5] += 900;
        assertEquals(0, worstError(run(y, 1, true, 7), truth, 0), 4 * NOISE);
        Analysis young = run(Arrays.copyOf(y, 58), 1, true, 7);
        assertEquals(Analysis.Status.INSUFFICIENT_DATA, young.status());
        assertTrue(young.reason().contains("58 days, but two cycles of [1M] take 59"), young.reason());
    }

    @Test
    void theMonthAloneLeavesOtherPeriodsOutUnderEitherMethodAndModel() {
        double[] truth = Cases.values(400, t -> 1000 + SHAPES.get("first").applyAsDouble(START.plusDays(t)));
        for (Options.Method method : Options.Method.values()) {
            for (Options.Model model : Options.Model.values()) {
                Analysis analysis = run(noisy(truth, 1), 1, true, Cases.options(0, method, model, 0), Budget.UNLIMITED);
                assertEquals(List.of(30), Cases.periods(analysis));
                assertEquals(0, worstError(analysis, truth, 0), 3.5 * NOISE, method + " " + model);
            }
        }
    }

    @Test
    void noMonthIsFoundInNoiseWanderOrBursts() {
        int found = 0;
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed * 7919L);
            double[] y = noisy(truth(150 + 10 * seed, 1, time -> random.nextInt(15) == 0 ? 500 : 0), seed);
            double wander = 0;
            for (int t = 0; t < y.length; t++) {
                wander = 0.9 * wander + seed % 3 * NOISE * random.nextGaussian();
                y[t] += wander;
            }
            found += hasMonth(run(y, 1, false)) ? 1 : 0;
        }
        assertEquals(0, found);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 15, 28, 30})
    void aFixedCycleIsNotTakenForTheMonth(int period) {
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] y = noisy(Cases.values(240, t -> 1000 + 400 * StrictMath.sin(2 * Math.PI * t / period)), seed);
            Analysis analysis = run(y, 1, false);
            assertFalse(hasMonth(analysis), "seed " + seed);
        }
    }

    @Test
    void onlyTheEffectsStayReserved() {
        // With an effect, the fit that lacks the month would hold incidents that the other does not.
        double[] y = noisy(truth(200, 24, time -> 0), 1);
        Ledger with = Ledger.withWorkLimit(Long.MAX_VALUE);
        Ledger without = Ledger.withWorkLimit(Long.MAX_VALUE);
        run(y, 24, true, Options.of(List.of(168)), with);
        run(y, 24, false, Options.of(List.of(168)), without);
        assertEquals((double) Double.BYTES * y.length, (double) (with.heldBytes() - without.heldBytes()), y.length);
    }
}
