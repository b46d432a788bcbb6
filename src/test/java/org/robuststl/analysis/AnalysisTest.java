package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.SIGMA;
import static org.robuststl.analysis.Cases.add;
import static org.robuststl.analysis.Cases.cycle;
import static org.robuststl.analysis.Cases.flagged;
import static org.robuststl.analysis.Cases.options;
import static org.robuststl.analysis.Cases.periods;
import static org.robuststl.analysis.Cases.run;
import static org.robuststl.analysis.Cases.seasonal;
import static org.robuststl.analysis.Cases.tame;
import static org.robuststl.analysis.Cases.values;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

class AnalysisTest {
    @Test
    void twoCyclesAreEnoughAndOneBucketLessIsNot() {
        for (Options.Method method : Options.Method.values()) {
            for (int period : new int[] {2, 3, 7, 24, 100}) {
                double[] y = seasonal(period, period, 2);
                Options options = options(period, method, Options.Model.ADDITIVE, 0);
                Analysis enough = run(y, options);
                assertEquals(Analysis.Status.OK, enough.status());
                assertNull(enough.reason());
                y[0] = Double.NaN;
                Analysis tooShort = run(y, options);
                assertEquals(Analysis.Status.INSUFFICIENT_DATA, tooShort.status());
                assertTrue(tooShort.reason().contains(" " + 2 * period + ";"), tooShort.reason());
                assertEquals(List.of(), tooShort.periods());
                assertEquals(Double.NaN, tooShort.trend(1));
                assertEquals(new Analysis.Recent(false, 0, 0, 0, Double.NaN), tooShort.recent(1, AlertOn.ANY));
            }
        }
    }

    @Test
    void aStrayOldValueMakesNoSecondCycle() {
        double[] y = seasonal(1, 24, 10);
        Arrays.fill(y, 1, 220, Double.NaN);
        assertTrue(run(y, 24).reason().contains("too many gaps"));
    }

    @Test
    void aMetricSampledLessOftenThanItsBucketsIsDecomposed() {
        double[] y = tame(1, 600, t -> t % 5 == 0 ? cycle(t, 120) : Double.NaN);
        assertEquals(cycle(300, 120), run(y, 120).baseline(300), 3 * SIGMA);
    }

    @Test
    void recentCountsBackFromTheLastCompleteBucket() {
        double[] y = add(seasonal(2, 24, 10), 230, 231, 9);
        Arrays.fill(y, 233, 240, Double.NaN);
        Analysis analysis =
                Analysis.run(new Series(y, 235, null, 0, new int[0]), Options.of(List.of(24)), Budget.UNLIMITED);
        assertEquals(new Analysis.Recent(true, 1, 0, 2, analysis.score(230)), analysis.recent(5, AlertOn.UNUSUAL));
        assertFalse(analysis.recent(4, AlertOn.ANY).alert());
        assertEquals(new Analysis.Recent(false, 0, 0, 2, Double.NaN), analysis.recent(2, AlertOn.ANY));
        assertEquals(67, analysis.recent(300, AlertOn.ANY).missing());
        assertTrue(analysis.recent(Integer.MAX_VALUE, AlertOn.UNUSUAL).alert());
    }

    @Test
    void unitsDoNotMatter() {
        double[] y = Synthetic.metric(3, 48, 12).build().values();
        // Under the default threshold an incident marks buckets too, and how severe it is depends on the metric's zero.
        Options options = new Options(
                List.of(48), Options.Method.REFINED, Options.Model.ADDITIVE, 0, 4.6, Direction.BOTH, Tuning.AUTO);
        Analysis plain = run(y, options);
        for (double[] change : new double[][] {{1e12, 0}, {1e-9, 0}, {1, 1e9}, {-1, 0}, {1e307, 0}, {1e-312, 0}}) {
            Analysis moved = run(values(y.length, t -> y[t] * change[0] + change[1]), options);
            double[] errors = values(y.length, t -> Math.abs(moved.remainder(t) / change[0] - plain.remainder(t)));
            assertEquals(0, Arrays.stream(errors).average().orElseThrow(), 0.02 * SIGMA, Arrays.toString(change));
            assertEquals(flagged(plain, y.length), flagged(moved, y.length), Arrays.toString(change));
        }
    }

    @Test
    void oneWildValueHidesNothingElse() {
        for (double wild : new double[] {1e9, 1e20, 1e300, -Double.MAX_VALUE}) {
            double[] y = add(seasonal(4, 24, 14), 200, 201, 10 * SIGMA);
            y[100] = wild;
            y[50] = Double.POSITIVE_INFINITY;
            Analysis analysis = run(y, 24);
            assertEquals(List.of(100, 200), flagged(analysis, y.length), "with " + wild);
            assertEquals(cycle(100, 24), analysis.baseline(100), 2 * SIGMA);
            assertEquals(wild, analysis.remainder(100), Math.abs(wild) * 1e-6);
            assertEquals(Double.NaN, analysis.remainder(50));
        }
    }

    @Test
    void multiplicativePartsAreFactorsAndShiftsAreInTheMetricsUnits() {
        double[] logs = tame(5, 480, t -> cycle(t, 24) + (t < 300 ? 0 : 10 * Math.log(2)));
        double[] y = values(480, t -> 50 * Math.exp(logs[t] / 10 - 2));
        Options options = options(24, Options.Method.REFINED, Options.Model.MULTIPLICATIVE, 0);
        Analysis analysis = run(y, options);
        for (int t = 0; t < y.length; t++) {
            assertEquals(y[t], analysis.trend(t) * analysis.season(t) * analysis.remainder(t), 1e-9);
        }
        assertEquals(List.of(300), flagged(analysis, y.length));
        assertEquals(analysis.trend(299), analysis.levelShift(300), 2);
        y[7] = 0;
        assertEquals(Analysis.Status.NON_POSITIVE_VALUES, run(y, options).status());
        assertTrue(run(y, options).reason().contains("1 bucket at or below zero"));
    }

    @Test
    void strengthIsTheShareOfVarianceThatASeasonExplains() {
        double[] y = Synthetic.of(6, 1680)
                .season(24, Shape.SINE, Math.sqrt(2))
                .noise(1)
                .spikes(5, 100)
                .build()
                .values();
        assertEquals(0.5, run(y, 24).periods().get(0).strength(), 0.06);
        assertEquals(0, run(y, 17).periods().get(0).strength(), 0.06);
        assertEquals(0, run(new double[96], 24).periods().get(0).strength());
    }

    @Test
    void thePapersMethodTakesTheOneBestPeriod() {
        double[] y = Synthetic.of(7, 168 * 6)
                .season(24, Shape.SINE, 2)
                .season(168, Shape.WEEKEND, 1)
                .noise(SIGMA)
                .build()
                .values();
        assertEquals(List.of(24, 168), periods(run(y)));
        assertEquals(List.of(168), periods(run(y, options(0, Options.Method.PAPER, Options.Model.ADDITIVE, 0))));
    }
}
