package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.SIGMA;
import static org.robuststl.analysis.Cases.periods;
import static org.robuststl.analysis.Cases.tame;
import static org.robuststl.analysis.Cases.values;

import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.support.Budget;

class CalendarYearTest {
    private static final LocalDate FIRST = LocalDate.of(2010, 3, 4);

    /** In buckets of so many days. */
    private static Analysis analyse(double[] y, int days, Integer... periods) {
        int[] calendar = days == 1 ? new int[] {7, 365} : new int[] {52};
        Series series =
                new Series(y, y.length, null, days == 1 ? 1 : 0, calendar, FIRST.toEpochDay() / days, 365.2425 / days);
        return Analysis.run(series, Options.of(List.of(periods)), Budget.UNLIMITED);
    }

    private static int daysAfterJuly19(LocalDate date) {
        return date.getDayOfYear() - LocalDate.of(date.getYear(), 7, 19).getDayOfYear();
    }

    private static double peak(double days) {
        return 40 * SIGMA * Math.exp(-days * days / 100);
    }

    private static void assertFollows(IntToDoubleFunction truth, Analysis analysis, int length) {
        for (int t = 0; t < length; t++) {
            assertEquals(truth.applyAsDouble(t), analysis.baseline(t), 3 * SIGMA, "bucket " + t);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 8, 12})
    void aPeakOnOneDateIsFollowedThroughWeeks(int years) {
        IntToDoubleFunction truth = t -> 100 + peak(daysAfterJuly19(FIRST.plusWeeks(t)));
        Analysis analysis = analyse(tame(years, 52 * years, truth), 7);
        assertEquals(List.of(52), periods(analysis));
        assertFollows(truth, analysis, 52 * years);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 8, 12})
    void aCycleOfExactly52WeeksStaysThat(int years) {
        IntToDoubleFunction truth = t -> 100 + peak(7 * (t % 52 - 20));
        assertFollows(truth, analyse(tame(years, 52 * years, truth), 7), 52 * years);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 9})
    void aHolidayKeepsItsDateAcrossLeapYears(int years) {
        IntToDoubleFunction truth = t -> FIRST.plusDays(t).toString().endsWith("12-25") ? 90 : 100;
        // In the newest year the alert, which looks back by whole periods, may overrule the fit.
        assertFollows(truth, analyse(tame(years, 365 * years, truth), 1, 365), 365 * (years - 1));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theTrendFollowsAFallAndItsRecovery(int seed) {
        Random random = new Random(seed * 7919L);
        IntToDoubleFunction level = t -> t < 1100 ? 40 : 10 + Math.max(0, t - 1300) / 5.0;
        IntToDoubleFunction truth =
                t -> level.applyAsDouble(t) * (t % 7 < 5 ? 1 : 1.2) * (1 + 0.2 * Math.sin(2 * Math.PI * t / 365.25));
        Analysis analysis =
                analyse(values(1400, t -> truth.applyAsDouble(t) * Math.exp(0.1 * random.nextGaussian())), 1, 7, 365);
        double error = IntStream.range(1100, 1400)
                .mapToDouble(t -> Math.abs(analysis.baseline(t) / truth.applyAsDouble(t) - 1))
                .average()
                .orElseThrow();
        assertTrue(error < 0.05, "error " + error);
    }
}
