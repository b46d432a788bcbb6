package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.SIGMA;
import static org.robuststl.analysis.Cases.add;
import static org.robuststl.analysis.Cases.cycle;
import static org.robuststl.analysis.Cases.flagged;
import static org.robuststl.analysis.Cases.options;
import static org.robuststl.analysis.Cases.run;
import static org.robuststl.analysis.Cases.seasonal;
import static org.robuststl.analysis.Cases.tame;
import static org.robuststl.analysis.Cases.values;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.robuststl.detect.AlertOn;

class ForecastTest {
    private static double[] only(double[] y, int from, int to) {
        return values(y.length, t -> t >= from && t < to ? y[t] : Double.NaN);
    }

    private static double meanError(Analysis analysis, int from, int to, IntToDoubleFunction truth) {
        return IntStream.range(from, to)
                .mapToDouble(t -> Math.abs(analysis.baseline(t) - truth.applyAsDouble(t)))
                .average()
                .orElseThrow();
    }

    @Test
    void anExactRampContinuesBothWays() {
        IntToDoubleFunction truth = t -> 0.25 * t + cycle(t, 24);
        Analysis analysis = run(only(values(600, truth), 103, 350), 24);
        assertEquals(0, meanError(analysis, 0, 600, truth), 0.01);
        assertEquals(Double.NaN, analysis.score(599));
        assertEquals(0, analysis.anomaly(599));
    }

    @Test
    void aRecentStepIsNoSlope() {
        for (int seed = 0; seed < 5; seed++) {
            Analysis analysis = run(only(add(seasonal(seed, 24, 18), 310, 432, 8), 0, 336), 24);
            assertEquals(0, meanError(analysis, 336, 432, t -> 8 + cycle(t, 24)), 0.6 * SIGMA);
        }
    }

    @Test
    void aNewSlopeGoesOnButNotForEver() {
        double[] y = tame(1, 2000, t -> cycle(t, 24) + 0.05 * Math.max(0, t - 260));
        Analysis analysis = run(only(y, 0, 336), 24);
        assertEquals(0.05 * 72, analysis.trend(407) - analysis.trend(335), 0.6);
        assertTrue(analysis.trend(1999) - analysis.trend(1927) < 0.6);
    }

    @Test
    void theBandWidensWithDistanceOnlyIfTheTrendWanders() {
        Analysis steady = run(only(seasonal(2, 24, 24), 0, 480), 24);
        Analysis wandering = run(only(tame(2, 576, t -> cycle(t, 24) + 3 * Math.sin(t / 25.0)), 0, 480), 24);
        assertEquals(1, width(steady, 528) / width(steady, 480), 0.25);
        assertTrue(width(wandering, 528) > 2 * width(wandering, 480));
    }

    private static double width(Analysis analysis, int t) {
        return analysis.upper(t) - analysis.lower(t);
    }

    private static Analysis holdOut(double[] y, int buckets) {
        return run(y, options(24, Options.Method.REFINED, Options.Model.ADDITIVE, buckets));
    }

    @Test
    void aWeekendIsForeseenWhenOnlyTheDayIsGiven() {
        IntToDoubleFunction truth = t -> cycle(t, 24) - (t / 24 % 7 >= 5 ? 4 : 0);
        for (int seed = 0; seed < 5; seed++) {
            assertEquals(0, meanError(holdOut(tame(seed, 672, truth), 48), 624, 672, truth), SIGMA);
        }
    }

    @Test
    void anIncidentOnTheLastDayDoesNotEcho() {
        for (int seed = 0; seed < 5; seed++) {
            Analysis analysis = holdOut(add(seasonal(seed, 24, 22), 465, 468, 1000), 48);
            assertEquals(0, meanError(analysis, 489, 492, t -> cycle(t, 24)), 2 * SIGMA);
        }
    }

    @Test
    void aYoungStepIsExpectedAtFirstAndEitherOutcomeIsInTheBand() {
        for (int seed = 0; seed < 5; seed++) {
            for (int end : new int[] {480, 528}) {
                Analysis analysis = holdOut(add(seasonal(seed, 24, 22), 468, end, 7 * SIGMA), 48);
                assertEquals(7 * SIGMA + cycle(480, 24), analysis.baseline(480), 1.5 * SIGMA);
                assertTrue(IntStream.range(492, 528).allMatch(t -> analysis.anomaly(t) == 0), "seed " + seed);
            }
        }
    }

    @Test
    void theBandHoldsOnDaysThatTheFitHasNotSeen() {
        int flagged = 0;
        for (int seed = 0; seed < 20; seed++) {
            // Each day has a size of its own, which a fit can follow and a forecast cannot know.
            double[] sizes = new Random(seed).doubles(30, 2, 6).toArray();
            double[] y = values(720, t -> 10 + sizes[t / 24] * (1 - Math.cos(2 * Math.PI * t / 24)));
            Analysis analysis = holdOut(y, 48);
            flagged += IntStream.range(672, 720)
                    .map(t -> Math.abs(analysis.anomaly(t)))
                    .sum();
            assertEquals(1, holdOut(add(y, 700, 701, 25), 48).anomaly(700));
        }
        assertTrue(flagged <= 0.01 * 20 * 48, flagged + " flagged");
    }

    @Test
    void aLongerHorizonLeavesTheNearerForecastsAsTheyAre() {
        for (int period : new int[] {24, 288}) {
            double[] y = only(seasonal(4, period, 18), 0, 14 * period);
            Analysis far = run(y, period);
            for (int horizon : new int[] {1, 5, period}) {
                int t = 14 * period + horizon - 1;
                Analysis near = run(Arrays.copyOf(y, t + 1), period);
                assertEquals(far.baseline(t), near.baseline(t));
                assertEquals(far.trend(t), near.trend(t));
            }
        }
    }

    @Test
    void theHoldoutIsJudgedButChangesNothing() {
        double[] y = seasonal(3, 24, 14);
        Options options = options(24, Options.Method.REFINED, Options.Model.ADDITIVE, 60);
        Analysis calm = run(y, options);
        Analysis broken = run(add(y, 276, 336, -5), options);
        assertEquals(List.of(), flagged(calm, y.length));
        for (int t = 0; t < y.length; t++) {
            assertEquals(calm.baseline(t), broken.baseline(t));
            assertEquals(calm.upper(t), broken.upper(t));
            assertEquals(t < 276 ? 0 : -1, broken.anomaly(t));
        }
        assertTrue(broken.recent(1, AlertOn.UNUSUAL).alert());
        assertTrue(run(Arrays.copyOf(y, 100), options).reason().contains("[holdout]"));
    }
}
