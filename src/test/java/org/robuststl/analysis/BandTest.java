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
import static org.robuststl.analysis.Cases.shifts;
import static org.robuststl.analysis.Cases.tame;
import static org.robuststl.analysis.Cases.values;
import static org.robuststl.analysis.Watch.poisson;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;

/** Anomalies and level shifts, from raw values. */
class BandTest {
    private static final int SEEDS = Integer.getInteger("seeds", 4);

    private static void assertFinds(Analysis analysis, int length, int index, double shareElsewhere) {
        List<Integer> flagged = flagged(analysis, length);
        assertTrue(flagged.contains(index), "scored " + analysis.score(index));
        assertTrue(flagged.size() - 1 <= shareElsewhere * length, flagged.toString());
    }

    @Test
    void noiseFreeSeriesRaiseNothing() {
        List<IntToDoubleFunction> shapes =
                List.of(t -> 0, t -> 0.1, t -> 0.7 * t, t -> 1e9 + 0.001 * t, t -> cycle(t, 12), t ->
                        (float) (cycle(t, 12) + 0.1 * t));
        for (Options.Method method : Options.Method.values()) {
            for (IntToDoubleFunction shape : shapes) {
                Analysis analysis = run(values(120, shape), options(12, method, Options.Model.ADDITIVE, 0));
                assertEquals(List.of(), flagged(analysis, 120), method + " " + shapes.indexOf(shape));
            }
        }
    }

    @Test
    void rareEventsStandOutOfSilenceAndOfAnExactPattern() {
        assertEquals(
                List.of(30, 77, 150), flagged(run(values(200, t -> t == 30 || t == 77 || t == 150 ? 1 : 0), 20), 200));
        assertEquals(List.of(104), flagged(run(values(200, t -> t % 20 == 4 && t != 104 ? 1 : 0), 20), 200));
    }

    @Test
    void aSteepRampHidesNoSpike() {
        assertEquals(List.of(300), flagged(run(add(tame(1, 480, t -> 100.0 * t), 300, 301, 10 * SIGMA), 24), 480));
    }

    @Test
    void spikesAreFlaggedAtBothEndsAndNothingElseIs() {
        for (int seed = 0; seed < SEEDS; seed++) {
            for (int period : new int[] {7, 24, 96}) {
                double[] y = seasonal(seed, period, 16);
                y[0] += 6;
                y[y.length - 1] -= 6;
                assertEquals(List.of(0, y.length - 1), flagged(run(y, period), y.length), "seed " + seed);
            }
        }
    }

    @Test
    void aLastingChangeIsOneShiftOfItsFullSize() {
        for (int seed = 0; seed < SEEDS; seed++) {
            for (double size : new double[] {-2.5, 40, 1e6, -1e9}) {
                Analysis analysis = run(add(seasonal(seed, 24, 14), 190 + seed, 336, size), 24);
                assertEquals(List.of(190 + seed), flagged(analysis, 336), "size " + size);
                assertEquals(size, analysis.levelShift(190 + seed), SIGMA);
            }
        }
    }

    @Test
    void driftIsNoShift() {
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] y = tame(seed, 672, t -> cycle(t, 24) + 0.02 * t + 4 * Math.sin(t / 70.0));
            assertEquals(List.of(), shifts(run(y, 24), y.length), "seed " + seed);
        }
    }

    @Test
    void theSpreadFollowsTheLevel() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[] y =
                    values(960, t -> poisson(random, 4 + 1500 * Math.pow(Math.max(0, Math.sin(t * Math.PI / 30)), 3)));
            y[705] += 40;
            assertFinds(run(y, 60), y.length, 705, 0.005);
        }
    }

    @Test
    void theSpreadFollowsTheTimeOfDay() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[] y = values(960, t -> random.nextGaussian() * (t % 48 < 16 ? 8 : 1));
            y[700] = 12;
            assertFinds(run(y, 48), y.length, 700, 0.005);
        }
    }

    @Test
    void lastingNoiseBecomesNormalAndLeavesTheQuietPastSensitive() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[] y = values(1200, t -> random.nextGaussian() * (t < 700 ? 1 : 6));
            y[300] = 12;
            Analysis analysis = run(y, 24);
            assertEquals(1, analysis.anomaly(300));
            assertEquals(0, analysis.recent(250, AlertOn.ANY).anomalies());
        }
    }

    @Test
    void aHeavyTailWidensOnlyItsOwnSide() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[] y = values(2000, t -> 50 + Math.exp(1.2 * random.nextGaussian()));
            y[900] = 38;
            Analysis analysis = run(y);
            assertFinds(analysis, y.length, 900, 0.012);
            assertTrue(analysis.upper(5) - analysis.baseline(5) > 2 * (analysis.baseline(5) - analysis.lower(5)));
        }
    }

    private static double width(Analysis analysis, int t) {
        return analysis.upper(t) - analysis.baseline(t);
    }

    @Test
    void yesterdaysIncidentDoesNotWidenTodaysBand() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[] y = values(864, t -> cycle(t, 288) + random.nextGaussian() * (t >= 380 && t < 420 ? 20 : 1));
            Analysis analysis = run(y, 288);
            assertTrue(
                    width(analysis, 688) < 1.3 * width(analysis, 780),
                    width(analysis, 688) + " " + width(analysis, 780));
        }
    }

    @Test
    void aFewLongIncidentsAreNoHeavyTail() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[] y = values(
                    1440,
                    t -> cycle(t, 144)
                            + 0.5 * random.nextDouble()
                            + (t % 500 >= 300 && t % 500 < 320 ? 20 + 40 * random.nextDouble() : 0));
            assertTrue(width(run(y, 144), 1400) < 2, "seed " + seed);
        }
    }

    @Test
    void burstsThatIgnoreTheNoiseGetOneCeiling() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[] y = values(
                    2400,
                    t -> random.nextGaussian() * (t % 48 < 40 ? 1 : 0.1)
                            + (random.nextInt(14) == 0 ? 30 + 9 * random.nextDouble() : 0));
            Analysis analysis = run(y, 48);
            assertEquals(width(analysis, 20), width(analysis, 44), 3, "seed " + seed);
        }
    }

    @Test
    void sparseCountsAndFlickeringGaugesAreOrdinary() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            List<IntToDoubleFunction> kinds = List.of(
                    t -> poisson(random, 0.05),
                    t -> poisson(random, 0.5),
                    t -> poisson(random, t % 48 < 30 ? 0.02 : 3),
                    t -> Math.rint(40 + 0.25 * random.nextGaussian()));
            for (IntToDoubleFunction kind : kinds) {
                assertFinds(run(add(values(960, kind), 500, 501, 9), 48), 960, 500, 0.01);
            }
        }
    }

    @Test
    void thresholdAndDirectionChooseWhatCounts() {
        double[] y = add(add(add(seasonal(1, 24, 14), 50, 51, 3), 100, 101, -9), 200, 336, -5);
        BiFunction<Double, Direction, Analysis> judge = (threshold, direction) -> run(
                y,
                new Options(
                        List.of(24),
                        Options.Method.REFINED,
                        Options.Model.ADDITIVE,
                        0,
                        threshold,
                        direction,
                        Tuning.AUTO));
        assertEquals(List.of(50, 100, 200), flagged(judge.apply(null, Direction.BOTH), 336));
        assertEquals(List.of(50), flagged(judge.apply(null, Direction.UP), 336));
        assertEquals(List.of(100, 200), flagged(judge.apply(null, Direction.DOWN), 336));
        assertEquals(List.of(100, 200), flagged(judge.apply(18.0, Direction.BOTH), 336));
        assertEquals(List.of(), flagged(judge.apply(100.0, Direction.BOTH), 336));
        assertEquals(
                judge.apply(null, Direction.BOTH).score(50),
                judge.apply(100.0, Direction.UP).score(50));
        assertEquals(0, judge.apply(null, Direction.UP).score(100));
    }
}
