package org.robuststl.decompose.refined;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;
import org.robuststl.testing.Sample;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

class RefinedPropertiesTest {
    private static final double[] AWKWARD = {0, 1, -1, 1e-300, Double.MIN_VALUE, 1e-17, 0.5, Double.NaN, Double.NaN};
    private static final double[] SIGMAS = {Double.MIN_VALUE, 1e-9, 0.3, 4, 1e300};

    @ParameterizedTest
    @ValueSource(doubles = {-1, 3e11, 7e-10})
    void unitsDoNotMatter(double scale) {
        for (int seed = 0; seed < 10; seed++) {
            Sample sample = Synthetic.metric(seed, 120, 9).gaps(0.05).build();
            Fitted plain = Fitted.of(sample);
            double[] moved =
                    Arrays.stream(sample.values()).map(v -> (v + 1000) * scale).toArray();
            Fitted scaled = Fitted.of(moved, Tuning.AUTO, 120);
            assertArrayEquals(plain.season(), Fitted.times(scaled.season(), 1 / scale), 1e-5, "seed " + seed);
        }
    }

    @Test
    void aSeriesWithoutNoiseLeavesOnlyItsSpikes() {
        Random random = new Random(5);
        int inexact = 0;
        for (int seed = 0; seed < 150; seed++) {
            int period = 3 + random.nextInt(100);
            int length = period * (5 + random.nextInt(10)) + random.nextInt(period) + 60;
            Sample sample = Synthetic.of(seed, length)
                    .season(period, Shape.values()[random.nextInt(Shape.values().length)], 2)
                    .line(5, random.nextInt(3) * 0.05)
                    .spikes(random.nextInt(3), 4)
                    .build();
            double step = random.nextInt(3) * 2;
            for (int t = 20 + random.nextInt(length - 40); t < length; t++) {
                sample.values()[t] += step;
            }
            Fitted fit = Fitted.of(sample);
            boolean exact =
                    IntStream.range(0, length).allMatch(t -> Math.abs(sample.spikes()[t] - fit.remainder(t)) < 1e-3);
            inexact += exact ? 0 : 1;
        }
        // One of these has its step just before an edge of the season, and is read as a shifted cycle.
        assertTrue(inexact <= 1, inexact + " series are inexact");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
    void everyParameterTakesEffect(int which) {
        double[] v = {1e4, 500, 1, 0, 0.2, 0.05, 2, 1, 0.5, 1, 0};
        Double[] set = new Double[v.length];
        set[which] = v[which];
        double[] values = Synthetic.metric(1, 240, 8).build().values();
        Fitted plain = Fitted.of(values, Tuning.AUTO, 240);
        Fitted tuned = Fitted.of(values, tuning(set), 240);
        assertFalse(IntStream.range(0, values.length).allMatch(t -> plain.remainder(t) == tuned.remainder(t)));
    }

    @Test
    void anyValuesAndSettingsGiveBoundedParts() {
        Random random = new Random(9);
        for (int trial = 0; trial < 3000; trial++) {
            int length = 2 + random.nextInt(random.nextBoolean() ? 20 : 300);
            double[] values = new double[length];
            double change = random.nextDouble();
            double noise = random.nextInt(3) == 0 ? Math.pow(10, -random.nextInt(20)) : 0;
            double level = 0;
            for (int t = 0; t < length; t++) {
                level = random.nextDouble() < change * change ? AWKWARD[random.nextInt(AWKWARD.length)] : level;
                boolean end = t == 0 || t == length - 1;
                values[t] = (end && Double.isNaN(level) ? 0 : level) + noise * random.nextGaussian();
            }
            int[] periods = length < 4
                    ? new int[0]
                    : random.ints(random.nextInt(3), 2, length / 2 + 1)
                            .distinct()
                            .sorted()
                            .toArray();
            Double[] set = new Double[11];
            for (int i = 0; trial % 2 == 1 && i < set.length; i++) {
                boolean count = i == 2 || i == 3 || i == 6 || i == 9;
                double value = count ? 1 + random.nextInt(9) : SIGMAS[random.nextInt(SIGMAS.length)];
                set[i] = random.nextInt(3) == 0 ? value : null;
            }
            Fitted fit = Fitted.of(values, tuning(set), periods);
            for (int t = 0; t < length; t++) {
                assertTrue(Math.abs(fit.trend()[t]) + Math.abs(fit.season()[t]) < 1e4, "trial " + trial);
            }
        }
    }

    @Test
    void memoryIsReservedFirstAndGrowsWithTheLengthAlone() {
        for (int[] periods : new int[][] {{}, {2}, {7}, {288}, {10_080}, {288, 2016}}) {
            double[] y = Synthetic.metric(1, 288, 70).build().normalised().values();
            RefinedStl.decompose(y, periods, Tuning.AUTO, Budget.UNLIMITED);
            Ledger ledger = new Ledger();
            RefinedStl.decompose(y, periods, Tuning.AUTO, ledger);
            String name = Arrays.toString(periods);
            assertEquals(0, ledger.unannouncedBytes(), 4096, name);
            assertEquals((2.0 + periods.length) * Double.BYTES * y.length, ledger.heldBytes(), 200, name);
            assertTrue(ledger.peakBytes() < 380L * y.length, name + " takes " + ledger.peakBytes() / y.length);
        }
    }

    @Test
    void cancellationEndsTheFit() {
        double[] y = Synthetic.metric(1, 288, 7).build().normalised().values();
        Ledger ledger = new Ledger(10);
        assertThrows(CancellationException.class, () -> RefinedStl.decompose(y, new int[] {288}, Tuning.AUTO, ledger));
        assertEquals(10, ledger.checks());
    }

    private static Tuning tuning(Double[] v) {
        return new Tuning(
                v[0], v[1], count(v[2]), count(v[3]), v[4], v[5], count(v[6]), v[7], v[8], count(v[9]), v[10]);
    }

    private static Integer count(Double value) {
        return value == null ? null : value.intValue();
    }
}
