package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.add;
import static org.robuststl.analysis.Cases.values;
import static org.robuststl.analysis.Watch.daylight;
import static org.robuststl.analysis.Watch.poisson;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;

/** Healthy metrics that look odd. Each stays quiet, and most show that a real fault would still page. */
class QuietTest {
    private static final int DAY = 96;
    private static final int TODAY = 14 * DAY;

    static IntStream seeds() {
        return OutageTest.seeds();
    }

    private static void assertAtMost(int most, List<Integer> pages) {
        assertTrue(pages.size() <= most, "pages at " + pages);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theReturnToNormalIsNoIncident(int seed) {
        for (int length : new int[] {12, 40, 3 * DAY}) {
            for (int side : new int[] {-1, 1}) {
                Random random = new Random(seed * 7919L);
                double[] y = values(19 * DAY, t -> poisson(random, 90));
                int end = TODAY + length;
                Watch watch = Watch.over(add(y, TODAY, end, side * 75), DAY);
                assertTrue(watch.alerts(TODAY + 2));
                Direction other = side > 0 ? Direction.DOWN : Direction.UP;
                assertEquals(List.of(), watch.only(other).recent(8).pages(end, end + 48), length + " " + other);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anOutageHasNoEchoTheNextDay(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(16 * DAY, t -> 80 + 60 * daylight(t, DAY) + 3 * random.nextGaussian());
        Arrays.fill(y, TODAY + 40, TODAY + 60, 0);
        assertEquals(List.of(), Watch.over(y, DAY).pages(TODAY + DAY + 30, TODAY + DAY + 72));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aJobMayKeepLooseTime(int seed) {
        Watch watch = Watch.over(OutageTest.nightly(seed, 22), 288).recent(12);
        long paged = IntStream.range(14, 22)
                .filter(day -> watch.alerts(288 * day + 46))
                .count();
        assertTrue(paged <= 1, paged + " of 8 nights");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aNewJobIsRoutineOnItsFourthNight(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(
                19 * DAY,
                t -> 40 + 30 * daylight(t, DAY) + (t > TODAY && t % DAY == 10 ? 50 : 0) + random.nextGaussian());
        Watch watch = Watch.over(y, DAY);
        assertTrue(watch.alerts(TODAY + 11));
        assertFalse(watch.alerts(TODAY + 3 * DAY + 11));
    }

    /** One error among one or two requests is as rare as an incident, so about one night a week pages. */
    @Test
    void aRateOverThinNightsSeldomPagesAndStillDoesByDay() {
        int fault = 21 * DAY + DAY / 2;
        int pages = 0;
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed * 7919L);
            double[] y = values(fault + 2, t -> {
                double requests = poisson(random, 5 + 700 * Math.pow(daylight(t, DAY), 2));
                return Math.min(requests, poisson(random, requests * (t < fault ? 0.01 : 0.1))) / requests;
            });
            Watch watch = Watch.over(y, DAY).only(Direction.UP);
            pages += watch.recent(24).pages(TODAY, TODAY + 7 * DAY).size();
            assertTrue(watch.alerts(fault + 1), "seed " + seed);
        }
        assertTrue(pages <= 12, pages + " pages in 8 weeks");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void strayErrorsAreQuietAndABurstPages(int seed) {
        for (double rate : new double[] {0.015, 0.1, 1.5}) {
            Random random = new Random(seed * 7919L);
            double[] y = values(20 * DAY, t -> poisson(random, rate));
            assertAtMost(1, Watch.over(y, DAY).recent(48).pages(TODAY, y.length));
            assertTrue(Watch.over(add(y, y.length - 2, y.length, 12), DAY).alerts(y.length - 1));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noiseThatRisesForGoodPagesAndThenIsNormal(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(18 * DAY, t -> 90 + 40 * daylight(t, DAY) + (t < TODAY ? 2 : 8) * random.nextGaussian());
        Watch watch = Watch.over(y, DAY).recent(16);
        assertFalse(watch.pages(TODAY, TODAY + DAY).isEmpty());
        assertAtMost(1, watch.pages(TODAY + 2 * DAY, y.length));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void quietWeekendsDoNotPageWithTwoWeeksOfHistory(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(
                22 * DAY,
                t -> (100 + 700 * daylight(t, DAY) * (t / DAY % 7 < 5 ? 1 : 0.35))
                        * (1 + 0.03 * random.nextGaussian()));
        assertEquals(List.of(), Watch.over(y, DAY).recent(12).pages(19 * DAY, y.length));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theDayAfterAHolidayIsOrdinary(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(
                44 * 48,
                t -> (100 + 900 * daylight(t, 48) * (t / 48 % 7 < 5 && t / 48 != 42 ? 1 : 0.3))
                        * (1 + 0.04 * random.nextGaussian()));
        for (int newest = 43 * 48 + 6; newest < y.length; newest += 6) {
            Series seen = new Series(Arrays.copyOf(y, newest), newest, null, 48, new int[] {48, 336});
            Analysis analysis = Analysis.run(seen, Options.of(List.of()), Budget.UNLIMITED);
            assertFalse(analysis.recent(6, AlertOn.UNUSUAL).alert(), "paged at " + newest);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aNewHostLearnsItsDayWithoutPaging(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(3 * 288, t -> 15 + 60 * daylight(t + 97 * seed, 288) + 2 * random.nextGaussian());
        assertAtMost(1, Watch.over(y, 288).recent(8).pages(0, y.length));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aMetricThatRestsAtItsCeilingIsNotStuck(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(16 * DAY, t -> Math.min(100, 30 + 80 * daylight(t, DAY) + 3 * random.nextGaussian()));
        assertEquals(List.of(), Watch.over(y, DAY).recent(12).pages(TODAY, y.length));
    }
}
