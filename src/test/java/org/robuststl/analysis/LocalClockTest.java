package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.robuststl.analysis.Cases.SIGMA;
import static org.robuststl.analysis.Cases.add;
import static org.robuststl.analysis.Cases.flagged;
import static org.robuststl.analysis.Cases.periods;
import static org.robuststl.analysis.Cases.tame;
import static org.robuststl.analysis.Cases.values;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.Fit;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.testing.Shape;

class LocalClockTest {
    /** Half-hour buckets, with the clock moved by {@code change} of them at index {@code at}. */
    private static int[] clock(int length, int at, int change) {
        return IntStream.range(0, length).map(t -> t < at ? t : t + change).toArray();
    }

    private static Analysis analyse(double[] y, int[] clock, Integer... periods) {
        Series series = new Series(y, y.length, clock, 48, new int[] {2, 48, 336});
        return Analysis.run(series, Options.of(List.of(periods)), Budget.UNLIMITED);
    }

    private static double[] officeHours(int[] clock) {
        return tame(1, clock.length, t -> 5 * Shape.SQUARE.at(clock[t] % 48 / 48.0));
    }

    @Test
    void daysFollowTheWallClockWhetherGivenOrFound() {
        for (int change : new int[] {2, -2}) {
            int[] clock = clock(576, 292, change);
            double[] y = add(officeHours(clock), 293, 294, 4);
            assertEquals(List.of(293), flagged(analyse(y, clock, 48), y.length));
            assertEquals(List.of(48), periods(analyse(y, clock)));
            assertEquals(List.of(293), flagged(analyse(y, clock), y.length));
        }
    }

    @Test
    void otherPeriodsFollowElapsedTime() {
        int[] clock = clock(576, 292, 2);
        double[] y = tame(2, 576, t -> 5 * Shape.SAWTOOTH.at(t % 10 / 10.0));
        assertEquals(List.of(), flagged(analyse(y, clock, 10), y.length));
        assertEquals(List.of(10), periods(analyse(y, clock)));
        assertEquals(List.of(), flagged(analyse(y, clock), y.length));
    }

    @Test
    void eachOfSeveralPeriodsFollowsItsOwnClock() {
        for (int change : new int[] {2, -2}) {
            int[] clock = clock(960, 484, change);
            double[] days = officeHours(clock);
            double[] y = values(960, t -> days[t] + 3 * Shape.SAWTOOTH.at(t % 7 / 7.0));
            Analysis analysis = analyse(y, clock, 7, 48);
            assertEquals(List.of(), flagged(analysis, y.length));
            assertEquals(analysis.season(0, 70), analysis.season(0, 700), SIGMA);
        }
    }

    @Test
    void eachSeasonTellsTheDetectorItsOwnClock() {
        int[] clock = clock(960, 484, 2);
        double[] y = values(960, t -> (Shape.SQUARE.at(clock[t] % 48 / 48.0) + Shape.SAWTOOTH.at(t % 7 / 7.0)) / 4);
        Series series = new Series(y, y.length, clock, 48, new int[] {48});
        Plan plan = new Plan(new Grid(y, 960, clock, new Arena(Budget.UNLIMITED)), new int[] {7, 48});
        Fit fit = new Decomposer(y, 960, 1e-14, Double.NaN, Options.Method.REFINED, Tuning.AUTO, Budget.UNLIMITED)
                .fit(plan, series);
        assertEquals(900, fit.seasonPlaces()[0][900]);
        assertEquals(902, fit.seasonPlaces()[1][900]);
    }

    @Test
    void aShiftInTheRepeatedHourIsReportedOnce() {
        int[] clock = clock(576, 292, -2);
        assertEquals(List.of(291), flagged(analyse(add(officeHours(clock), 291, 576, 7), clock, 48), 576));
    }

    @Test
    void twoCyclesOfEitherClockAreEnough() {
        int[] autumn = clock(96, 52, -2);
        int[] spring = clock(94, 52, 2);
        assertEquals(
                Analysis.Status.OK, analyse(officeHours(autumn), autumn, 48).status());
        assertEquals(
                Analysis.Status.OK, analyse(officeHours(spring), spring, 48).status());
    }
}
