package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.flagged;
import static org.robuststl.analysis.Cases.run;
import static org.robuststl.analysis.Cases.shifts;
import static org.robuststl.analysis.Cases.values;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.support.Budget;

/** The past holds still, on series that wander as real metrics do. */
class SteadinessTest {
    private static final int SEEDS = 12;
    private static final int SLIDES = 3;

    /** Days of uneven height, noise that remembers and has heavy tails, a spike, and one real step in the middle. */
    private static double[] metric(int seed, int day, int length) {
        Random random = new Random(seed * 7919L + day);
        double[] heights = random.doubles(length / day + 1, 8, 12).toArray();
        double memory = 1 - 8.0 / day;
        double[] y = new double[length];
        double wander = 0;
        for (int t = 0; t < length; t++) {
            wander = memory * wander + Math.sqrt(1 - memory * memory) * random.nextGaussian();
            double noise = 0.4 * random.nextGaussian() * (random.nextInt(30) == 0 ? 3 : 1);
            double hump = Math.pow(Math.sin(Math.PI * t / day), 2);
            y[t] = 50 + heights[t / day] * hump + wander + noise + (t < length / 2 ? 0 : 12);
        }
        y[length / 3] += 20;
        return y;
    }

    private static Analysis window(double[] y, int day, long epoch, int from, int length) {
        double[] seen = Arrays.copyOfRange(y, from, from + length);
        Series series = new Series(seen, length, null, day, new int[] {day, 7 * day}, epoch + from, 0);
        return Analysis.run(series, Options.of(List.of()), Budget.UNLIMITED);
    }

    /** The mean move of the baseline in sigmas, away from both ends. */
    private static double move(Analysis older, Analysis newer, int slide, int length) {
        return IntStream.range(length / 10, length - length / 10)
                .mapToDouble(t -> 4.5
                        * Math.abs(newer.baseline(t) - older.baseline(t + slide))
                        / (newer.upper(t) - newer.baseline(t)))
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 96})
    void aWindowThatSlidesKeepsItsBaselineAndItsEvents(int day) {
        int length = 20 * day;
        double moved = 0;
        int falseShifts = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] y = metric(seed, day, length + SLIDES);
            long epoch = new Random(seed).nextInt();
            Analysis older = window(y, day, epoch, 0, length);
            for (int from = 1; from <= SLIDES; from++) {
                Analysis newer = window(y, day, epoch, from, length);
                moved += move(older, newer, 1, length) / (SEEDS * SLIDES);
                List<Integer> shifts = shifts(newer, length);
                assertTrue(shifts.contains(y.length / 2 - from), "seed " + seed);
                falseShifts += shifts.size() - 1;
                assertTrue(flagged(newer, length).contains(y.length / 3 - from), "seed " + seed);
                older = newer;
            }
        }
        assertTrue(moved < 0.02, moved + " sigmas");
        assertTrue(falseShifts <= SEEDS * SLIDES / 6, falseShifts + " false shifts");
    }

    @Test
    void roundingDoesNotMoveTheFit() {
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] y = metric(seed, 48, 960);
            Random random = new Random(seed);
            double[] rounded = values(y.length, t -> y[t] * (1 + 1e-12 * random.nextGaussian()));
            assertEquals(0, move(window(y, 48, 0, 0, 960), window(rounded, 48, 0, 0, 960), 0, 960), 1e-6);
        }
    }

    @Test
    void aTallerDayIsSeldomALevelShift() {
        int found = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            double[] heights = random.doubles(28, 2, 16).toArray();
            double[] y = values(28 * 24, t -> {
                double warmth = t % 24 < 4 ? t % 24 / 4.0 : Math.exp((4 - t % 24) / 7.0);
                return 30 + heights[t / 24] * warmth + 0.1 * random.nextGaussian();
            });
            found += shifts(run(y, 24), y.length).size();
        }
        assertTrue(found <= SEEDS / 6, found + " shifts");
    }
}
