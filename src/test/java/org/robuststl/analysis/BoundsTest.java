package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.values;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;

class BoundsTest {
    private static final Bounds PERCENT = new Bounds(0, 100, true);
    private static final double THRESHOLD = 4;

    private static Analysis run(double[] y, Bounds bounds, Direction direction) {
        Options options = new Options(
                List.of(24), Options.Method.REFINED, Options.Model.ADDITIVE, 0, THRESHOLD, direction, Tuning.AUTO);
        return Analysis.run(Series.of(y), options, bounds, null, Budget.UNLIMITED);
    }

    /** A load that is cut off at both ends of its daily swing. */
    private static double[] load(long seed, int length) {
        Random random = new Random(seed);
        return values(
                length, t -> PERCENT.clamp(50 + 45 * StrictMath.sin(t * Math.PI / 12) + 5 * random.nextGaussian()));
    }

    private static double lowest(Analysis analysis, int length) {
        return IntStream.range(0, length).mapToDouble(analysis::lower).min().orElseThrow();
    }

    @Test
    void zeroIsTheFloorUnlessAValueIsNegativeOrBoundsAreOff() {
        double[] y = load(1, 240);
        assertEquals(0, lowest(Cases.run(y, 24), y.length));
        assertEquals(0, lowest(run(y, new Bounds(Double.NEGATIVE_INFINITY, 100, true), Direction.BOTH), y.length));
        assertTrue(lowest(run(y, Bounds.NONE, Direction.BOTH), y.length) < -5);
        y[18] = -0.1;
        assertTrue(lowest(Cases.run(y, 24), y.length) < -5);
    }

    @Test
    void aShrinkingCountIsNotForecastBelowZero() {
        double[] y = Cases.tame(1, 400, t -> t < 240 ? 250 - t + Cases.cycle(t, 24) - 20 : Double.NaN);
        Analysis bounded = Cases.run(y, 24);
        assertTrue(IntStream.range(0, y.length).allMatch(t -> bounded.trend(t) >= 0 && bounded.lower(t) >= 0));
        assertTrue(lowest(run(y, Bounds.NONE, Direction.BOTH), y.length) < 0);
    }

    @Test
    void aValueJustBeyondABoundIsAnAnomalyAndPagesOnce() {
        double[] y = load(2, 223);
        y[222] = 100;
        assertEquals(0, run(y, PERCENT, Direction.BOTH).anomaly(222));
        y[222] = 100.5;
        Analysis beyond = run(y, PERCENT, Direction.BOTH);
        assertEquals(1, beyond.anomaly(222));
        assertTrue(beyond.recent(1, AlertOn.UNUSUAL).alert());
        assertEquals(
                100.5,
                beyond.alerts(Minimums.DEFAULT, Budget.UNLIMITED)
                        .events(1, AlertOn.UNUSUAL)
                        .get(0)
                        .value());
        assertEquals(0, run(y, PERCENT, Direction.DOWN).score(222));

        y[198] = 101;
        assertFalse(run(y, PERCENT, Direction.BOTH).recent(1, AlertOn.UNUSUAL).alert(), "it has been further");
    }

    @Test
    void aFloatThatRoundsAcrossABoundDoesNotPage() {
        double[] y = Arrays.stream(load(2, 223))
                .map(percent -> 0.999 * percent / 1000)
                .toArray();
        y[222] = 0.1f;
        Analysis analysis = run(y, new Bounds(0, 0.1, true), Direction.BOTH);
        assertEquals(1, analysis.anomaly(222));
        assertFalse(analysis.recent(1, AlertOn.UNUSUAL).alert());
    }

    @Test
    void everyPromiseHoldsWithinAnyBounds() {
        int breaches = 0;
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed * 7919L);
            boolean logs = random.nextInt(3) == 0;
            boolean paper = random.nextInt(4) == 0;
            double[] y = Arrays.stream(load(seed, 200))
                    .map(x -> random.nextInt(20) == 0 ? Double.NaN : x + 1)
                    .toArray();
            Arrays.fill(y, 170, 200, Double.NaN);
            Bounds bounds = new Bounds(1 + 20 * random.nextInt(3), 101 - 20 * random.nextInt(3), true);
            Direction direction = Direction.values()[random.nextInt(3)];
            Options options = new Options(
                    paper ? List.of(24) : List.of(8, 24),
                    paper ? Options.Method.PAPER : Options.Method.REFINED,
                    logs ? Options.Model.MULTIPLICATIVE : Options.Model.ADDITIVE,
                    20 * random.nextInt(3),
                    THRESHOLD,
                    direction,
                    Tuning.AUTO);
            Analysis analysis = Analysis.run(Series.of(y), options, bounds, null, Budget.UNLIMITED);
            for (int t = 0; t < y.length; t++) {
                String where = "seed " + seed + ", bucket " + t;
                for (double number :
                        new double[] {analysis.trend(t), analysis.baseline(t), analysis.lower(t), analysis.upper(t)}) {
                    assertEquals(0, bounds.side(number), where);
                }
                double season =
                        paper ? analysis.season(0, t) : combine(logs, analysis.season(0, t), analysis.season(1, t));
                assertEquals(analysis.season(t), season, 1e-9, where);
                assertEquals(analysis.baseline(t), combine(logs, analysis.trend(t), analysis.season(t)), 1e-9, where);
                assertEquals(y[t], combine(logs, analysis.baseline(t), analysis.remainder(t)), 1e-9, where);
                assertEquals(
                        y[t] > analysis.upper(t) ? 1 : y[t] < analysis.lower(t) ? -1 : 0, analysis.anomaly(t), where);
                assertEquals(analysis.score(t) > THRESHOLD, analysis.anomaly(t) != 0, where);
                if (direction == Direction.BOTH && bounds.side(y[t]) != 0) {
                    assertEquals(bounds.side(y[t]), analysis.anomaly(t), where);
                    breaches++;
                }
            }
        }
        assertTrue(breaches > 100, breaches + " breaches");
    }

    private static double combine(boolean logs, double a, double b) {
        return logs ? a * b : a + b;
    }
}
