package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.add;
import static org.robuststl.analysis.Cases.cycle;
import static org.robuststl.analysis.Cases.run;
import static org.robuststl.analysis.Cases.shifts;
import static org.robuststl.analysis.Cases.tame;
import static org.robuststl.analysis.Cases.values;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevelShiftTest {
    private static double[] noisy(long seed, int length, double sigma, IntToDoubleFunction level) {
        Random random = new Random(seed * 7919);
        return values(length, t -> level.applyAsDouble(t) + sigma * random.nextGaussian());
    }

    private static void assertOneShift(double[] y, Analysis analysis, int at, int slack) {
        List<Integer> found = shifts(analysis, y.length);
        assertEquals(1, found.size(), found::toString);
        assertEquals(at, found.get(0), slack);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aSmallStepThatLastsIsReported(int seed) {
        double[] flat = noisy(seed, 600, 1, t -> t < 350 ? 50 : 51.5);
        assertOneShift(flat, run(flat), 350, 12);
        double[] daily = noisy(seed, 4032, 1, t -> 4 * cycle(t, 288) - (t < 3000 ? 0 : 1.5));
        assertOneShift(daily, run(daily, 288), 3000, 12);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aCurveIsNoStaircase(int seed) {
        Random random = new Random(seed);
        double[] growing = new double[800];
        double rate = 1;
        for (int t = 1; t < growing.length; t++) {
            rate += 0.05 * random.nextGaussian() * (random.nextInt(20) == 0 ? 4 : 1);
            growing[t] = growing[t - 1] + rate;
        }
        for (IntToDoubleFunction curve : List.<IntToDoubleFunction>of(
                t -> growing[t], t -> Math.exp(t / 130.0), t -> 100 / (1 + Math.exp((400 - t) / 25.0)))) {
            assertEquals(List.of(), shifts(run(noisy(seed, 800, 0.02, curve)), 800));
            double[] stepped = add(noisy(seed, 800, 0.02, curve), 600, 800, 8);
            assertOneShift(stepped, run(stepped), 600, 0);
        }
    }

    @Test
    void aParabolaWithoutNoiseIsFollowedToItsEnds() {
        double[] y = values(800, t -> t * t / 1e4);
        Analysis analysis = run(y);
        assertTrue(IntStream.range(0, 800).allMatch(t -> Math.abs(analysis.remainder(t)) < 0.005));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aStepAmongManyGapsIsFound(int seed) {
        Random random = new Random(-seed);
        double[] y = noisy(seed, 10_000, 1, t -> random.nextInt(33) > 0 ? Double.NaN : t < 6000 ? 50 : 54);
        assertOneShift(y, run(y), 6000, 200);
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 96})
    void weekendsAreNoShiftsWhenOnlyTheDayIsGiven(int day) {
        double[] y = tame(day, 28 * day, t -> cycle(t, day) - (t / day % 7 >= 5 ? 4 : 0));
        assertEquals(List.of(), shifts(run(y, day), y.length));
        int wednesday = 16 * day + day / 2;
        double[] stepped = add(y, wednesday, y.length, -4);
        assertOneShift(stepped, run(stepped, day), wednesday, 0);
    }

    @Test
    void wanderingIsSeldomAShift() {
        int found = 0;
        for (int seed = 0; seed < 20; seed++) {
            double[] y = noisy(seed, 800, 1, t -> 0);
            for (int t = 1; t < y.length; t++) {
                y[t] += 0.9 * y[t - 1];
            }
            found += shifts(run(y), y.length).size();
        }
        assertTrue(found <= 2, found + " shifts");
    }
}
