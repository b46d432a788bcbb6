package org.robuststl.decompose.paper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.decompose.BilateralFilter;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.PaperStl;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.testing.Ledger;
import org.robuststl.testing.Sample;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;
import org.robuststl.testing.TrendProblem;

class PaperStlTest {
    @Test
    void onePassIsThePapersFourSteps() {
        double[] y =
                Arrays.copyOf(Synthetic.metric(1, 10, 8).build().normalised().values(), 75);
        Decomposition fit = decompose(y, 10, new Tuning(3.0, 0.5, 2, 1, 1.0, 0.1, 2, 1.5, 0.05, 1, null));
        double[] denoised = BilateralFilter.apply(y, 2, 1.5, 0.05, Budget.UNLIMITED);
        TrendProblem problem = TrendProblem.of(denoised, 10, 3, 0.5);
        assertEquals(1, problem.objective(fit.trend()) / problem.optimum(), 2e-6);
        double[] season = new double[y.length];
        SeasonalFilter.apply(
                minus(denoised, fit.trend()), 10, 2, new FilterWindow(1, 1, 0.1), season, Budget.UNLIMITED);
        assertArrayEquals(season, fit.seasons()[0], 1e-12);
        assertEquals(0, Arrays.stream(fit.seasons()[0], 0, 70).sum(), 1e-12);
    }

    @ParameterizedTest
    @CsvSource({"7, 52", "24, 21", "144, 14"})
    void thePartsAreTheTrueOnesAndLeaveTheNoise(int period, int cycles) {
        for (int seed = 0; seed < 3; seed++) {
            Sample sample =
                    Synthetic.metric(seed, period, cycles).gaps(0.05 * seed).build();
            Decomposition fit = decompose(sample.values(), period, Tuning.AUTO);
            assertEquals(0, sample.meanAbsoluteError(sample.trend(), fit.trend()), 0.2);
            assertEquals(0, sample.meanAbsoluteError(sample.season(), fit.seasons()[0]), 0.2);
            assertEquals(0.3, spread(remainder(sample.values(), fit)), 0.08);
        }
    }

    @ParameterizedTest
    @CsvSource({"1e-9, 0", "-0.37, 0", "1e-3, 0.9"})
    void scaleAndOffsetDoNotMatter(double scale, double offset) {
        for (int seed = 0; seed < 3; seed++) {
            double[] y = Synthetic.metric(seed, 24, 12)
                    .gaps(0.05)
                    .build()
                    .normalised()
                    .values();
            Decomposition plain = decompose(y, 24, Tuning.AUTO);
            Decomposition moved =
                    decompose(Arrays.stream(y).map(v -> scale * v + offset).toArray(), 24, Tuning.AUTO);
            assertArrayEquals(
                    plain.trend(),
                    Arrays.stream(moved.trend()).map(v -> (v - offset) / scale).toArray(),
                    1e-5);
            assertArrayEquals(
                    plain.seasons()[0],
                    Arrays.stream(moved.seasons()[0]).map(v -> v / scale).toArray(),
                    1e-5);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "24, 200, 1e6",
        "24, 200, 1e10",
        "24, 15, 1e6",
        "24, 325, 1e6",
        "2, 101, 1e6",
        "100, 130, -1e6",
        "0, 200, 1e6"
    })
    void aHugeStepStaysOutOfTheRemainder(int period, int at, double size) {
        double[] y = Synthetic.of(1, 336)
                .season(Math.max(period, 2), Shape.SINE, period == 0 ? 0 : 5)
                .noise(1)
                .build()
                .values();
        double unit = 2 * Math.abs(size);
        Arrays.setAll(y, t -> (y[t] + (t < at ? 0 : size)) / unit);
        Decomposition fit = decompose(y, period, Tuning.AUTO);
        assertArrayEquals(new double[y.length], remainder(y, fit), 5 / unit);
        assertEquals(size / unit, fit.steps()[at], 5 / unit);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, 0",
        "0, 0, 0.001",
        "2, 0.3, 0",
        "3, 0.3, 0.001",
        "24, 0, 0",
        "24, 0, -0.001",
        "24, 0.3, 0",
        "50, 0.3, 0.001"
    })
    void noiseFreeSeriesAreFittedExactly(int period, double amplitude, double slope) {
        Sample sample = Synthetic.of(1, 251)
                .season(Math.max(period, 2), Shape.TWO_PEAKS, amplitude)
                .line(0.1, slope)
                .build();
        Decomposition fit = decompose(sample.values(), period, Tuning.AUTO);
        assertArrayEquals(sample.trend(), fit.trend(), 1e-12);
        assertArrayEquals(new double[251], remainder(sample.values(), fit), 1e-12);
        assertArrayEquals(new double[251], fit.steps());
        assertEquals(period == 0 ? 0 : 1, fit.seasons().length);
    }

    @Test
    void withoutNoiseStepsAndSpikesAreToldApartExactly() {
        for (int seed = 0; seed < 5; seed++) {
            double[] y = Synthetic.of(seed, 240)
                    .season(12, Shape.values()[seed], 0.1)
                    .build()
                    .values();
            double[] steps = new double[240];
            double[] spikes = new double[240];
            steps[100 + seed] = 0.2;
            spikes[0] = 0.5;
            spikes[55] = -0.5;
            spikes[239] = 0.5;
            int at = 100 + seed;
            Arrays.setAll(y, t -> y[t] + spikes[t] + (t < at ? 0 : 0.2));
            Decomposition fit = decompose(y, 12, Tuning.AUTO);
            assertArrayEquals(spikes, remainder(y, fit), 1e-10);
            assertArrayEquals(steps, fit.steps(), 1e-10);
        }
    }

    @Test
    void aStepInAShortSeriesIsNoSlope() {
        double[] y = IntStream.range(0, 54).mapToDouble(t -> t < 27 ? 0 : 1).toArray();
        assertArrayEquals(y, decompose(y, 24, Tuning.AUTO).trend(), 1e-10);
    }

    @Test
    void furtherPassesEatNeitherNoiseNorSpikes() {
        Sample sample = Synthetic.of(1, 720)
                .season(24, Shape.SINE, 1)
                .steps(3, 3)
                .spikes(15, 5)
                .noise(0.3)
                .build();
        double[] y = sample.values();
        Decomposition once = decompose(y, 24, tuning(Map.of("maxIterations", 1.0)));
        Decomposition twice = decompose(y, 24, tuning(Map.of("maxIterations", 2.0)));
        Decomposition often = decompose(y, 24, tuning(Map.of("maxIterations", 20.0, "tolerance", 0.0)));
        assertEquals(
                sample.spikeShareKept(once.trend(), once.seasons()[0]),
                sample.spikeShareKept(often.trend(), often.seasons()[0]),
                0.02);
        assertEquals(1, spread(remainder(y, often)) / spread(remainder(y, twice)), 0.05);
        assertEquals(0.3, spread(remainder(y, often)), 0.05);
    }

    @Test
    void aSecondPassSharpensASteepSeason() {
        double before = 0;
        double after = 0;
        for (int seed = 0; seed < 5; seed++) {
            Sample sample = Synthetic.of(seed, 144)
                    .season(12, Shape.TWO_PEAKS, 2)
                    .noise(0.3)
                    .build();
            Decomposition once = decompose(sample.values(), 12, tuning(Map.of("maxIterations", 1.0)));
            Decomposition twice = decompose(sample.values(), 12, Tuning.AUTO);
            before += sample.meanSquaredError(sample.season(), once.seasons()[0]);
            after += sample.meanSquaredError(sample.season(), twice.seasons()[0]);
        }
        assertTrue(after < 0.7 * before, after + " against " + before);
    }

    @ParameterizedTest
    @CsvSource({
        "lambda1, 5",
        "lambda2, 3",
        "seasonCycles, 1",
        "seasonRadius, 2",
        "seasonTimeSigma, 1",
        "seasonValueSigma, 1",
        "denoiseRadius, 0",
        "denoiseTimeSigma, 4",
        "denoiseValueSigma, 1",
        "maxIterations, 4",
        "tolerance, 0.001"
    })
    void everyParameterTakesEffectOnItsOwn(String name, double value) {
        double[] y = Synthetic.metric(1, 12, 20).build().normalised().values();
        double[] usual = remainder(y, decompose(y, 12, Tuning.AUTO));
        assertFalse(Arrays.equals(usual, remainder(y, decompose(y, 12, tuning(Map.of(name, value))))));
    }

    @Test
    void anySettingsOnAnySeriesGiveFiniteParts() {
        double[] reals = {0, Double.MIN_VALUE, 1e-12, 0.5, 3, 1e9, Double.MAX_VALUE};
        double[] values = {0, 1, -1, 1e-15, Double.MIN_VALUE, Double.NaN, Double.NaN, 0.5};
        Random random = new Random(1);
        for (int trial = 0; trial < 600; trial++) {
            int period = trial % 6 == 0 ? 0 : 2 + random.nextInt(12);
            double[] y = new double[Math.max(2, 2 * period) + random.nextInt(3) * random.nextInt(25)];
            int kinds = 1 + random.nextInt(values.length);
            int first = random.nextInt(values.length);
            Arrays.setAll(y, t -> values[(first + random.nextInt(kinds)) % values.length]);
            y[0] = values[random.nextInt(5)];
            y[y.length - 1] = values[random.nextInt(5)];
            Map<String, Double> given = new HashMap<>();
            for (var component : Tuning.class.getRecordComponents()) {
                if (random.nextBoolean()) {
                    given.put(component.getName(), reals[random.nextInt(reals.length)]);
                }
            }
            given.computeIfPresent("seasonCycles", (name, value) -> Math.max(1, value));
            given.computeIfPresent("maxIterations", (name, value) -> Math.max(1, Math.min(5, value)));
            Decomposition fit = decompose(y, period, tuning(given));
            for (double[] part :
                    new double[][] {fit.trend(), fit.steps(), period == 0 ? fit.trend() : fit.seasons()[0]}) {
                assertTrue(Arrays.stream(part).allMatch(v -> Math.abs(v) < 1000), "trial " + trial + ": " + given);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 7, 120, 1440})
    void memoryIsReservedFirstAndOnlyTheResultStaysReserved(int period) {
        double[] y = Synthetic.metric(1, 120, 40).build().normalised().values();

        // Loading the classes allocates too.
        PaperStl.decompose(Arrays.copyOf(y, 300), 24, Tuning.AUTO, new Ledger());
        Ledger ledger = new Ledger();
        Decomposition fit = PaperStl.decompose(y, period, Tuning.AUTO, ledger);
        long unannounced = ledger.unannouncedBytes();
        assertTrue(unannounced < 4096, unannounced + " bytes were allocated before they were reserved");
        assertEquals((2L + fit.seasons().length) * Double.BYTES * y.length, ledger.heldBytes(), 100);
    }

    private static Decomposition decompose(double[] y, int period, Tuning tuning) {
        return PaperStl.decompose(y, period, tuning, Budget.UNLIMITED);
    }

    private static Tuning tuning(Map<String, Double> given) {
        return new Tuning(
                given.get("lambda1"),
                given.get("lambda2"),
                whole(given.get("seasonCycles")),
                whole(given.get("seasonRadius")),
                given.get("seasonTimeSigma"),
                given.get("seasonValueSigma"),
                whole(given.get("denoiseRadius")),
                given.get("denoiseTimeSigma"),
                given.get("denoiseValueSigma"),
                whole(given.get("maxIterations")),
                given.get("tolerance"));
    }

    private static Integer whole(Double value) {
        return value == null ? null : value.intValue();
    }

    private static double[] remainder(double[] y, Decomposition fit) {
        double[] detrended = minus(y, fit.trend());
        return fit.seasons().length == 0 ? detrended : minus(detrended, fit.seasons()[0]);
    }

    private static double[] minus(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(t -> a[t] - b[t]).toArray();
    }

    private static double spread(double[] remainder) {
        double[] sizes =
                Arrays.stream(remainder).filter(Double::isFinite).map(Math::abs).toArray();
        return Quantiles.MAD_TO_SIGMA * Quantiles.median(sizes, sizes.length);
    }
}
