package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.cycle;
import static org.robuststl.analysis.Cases.values;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;

class AnalysisFuzzTest {
    private static final double[] AWKWARD = {
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        Double.MAX_VALUE,
        -Double.MAX_VALUE,
        Double.MIN_VALUE,
        Double.MIN_NORMAL,
        1e308,
        1e300,
        1e-300,
        1e9,
        1,
        0,
        -0.0
    };

    private static final double[] SETTINGS = {0, 1e-300, 1e-3, 0.5, 3, 1e3, 1e300};
    /** Most series are short. The longest have the history for every horizon of the alert, and for three years of days. */
    private static final int[] LONGEST = {120, 120, 120, 120, 120, 120, 120, 120, 120, 120, 700, 2400};

    private static final LocalDateTime START = LocalDateTime.of(2023, 1, 1, 1, 0);

    /** Stops a computation that runs away. */
    private static final long WORK_LIMIT = 9_999_999_999L;

    private int decomposed;

    @Test
    void everyPromiseHoldsOnAnySeries() {
        int runs = Integer.getInteger("fuzz.runs", 600);
        List<Executable> seeds = IntStream.range(0, runs)
                .<Executable>mapToObj(seed -> () -> check(seed))
                .toList();
        assertAll(seeds);
        assertTrue(decomposed > runs / 3, decomposed + " decomposed");
    }

    @Test
    void aValueAtTheLimitIsNotBelowItsBand() {
        // On logs, under a threshold of next to nothing.
        Options options = new Options(
                List.of(),
                Options.Method.REFINED,
                Options.Model.MULTIPLICATIVE,
                0,
                1e-300,
                Direction.BOTH,
                Tuning.AUTO);
        for (int length = 8; length <= 40; length++) {
            double[] y = values(length, t -> t % 5 == 3 ? 1e300 : Double.MAX_VALUE);
            Analysis analysis = Analysis.run(Series.of(y), options, Budget.UNLIMITED);
            for (int t = 0; t < length; t++) {
                checkBucket(analysis, options, y[t], t, "length " + length + ", bucket " + t);
            }
        }
    }

    private void check(int seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        Series series = series(random);
        Options options = question(random);
        Bounds bounds = bounds(random, options);
        Months months = months(random);
        Ledger ledger = Ledger.withWorkLimit(WORK_LIMIT);
        String where = "seed " + seed;
        Analysis analysis = assertDoesNotThrow(() -> Analysis.run(series, options, bounds, months, ledger), where);
        assertEquals(analysis.status() == Analysis.Status.OK, analysis.reason() == null, where);
        assertTrue(ledger.heldBytes() <= 200L * series.values().length + 1024, where + " holds " + ledger.heldBytes());
        if (analysis.status() == Analysis.Status.OK) {
            decomposed++;
            analysis.periods().forEach(period -> assertTrue(period.strength() >= 0 && period.strength() <= 1, where));
            for (int t = 0; t < series.values().length; t++) {
                checkBucket(analysis, options, series.values()[t], t, where + ", bucket " + t);
                assertTrue(analysis.baseline(t) >= bounds.min() && analysis.baseline(t) <= bounds.max(), where);
            }
        }
        // The ledger overwrites each array that is given back, so reading one afterwards would change the numbers.
        assertArrayEquals(
                numbers(Analysis.run(series, options, bounds, months, Budget.UNLIMITED), series),
                numbers(analysis, series),
                where);
        int recent = 1 + random.nextInt(300);
        Analysis.Recent any = analysis.recent(recent, AlertOn.ANY);
        boolean pages = analysis.recent(recent, AlertOn.UNUSUAL).alert();
        assertEquals(pages || any.anomalies() + any.levelShifts() > 0, any.alert(), where);
        assertEquals(
                any.alert(),
                !analysis.alerts(Minimums.DEFAULT, Budget.UNLIMITED)
                        .events(recent, AlertOn.UNUSUAL)
                        .isEmpty(),
                where);
    }

    private static double[] numbers(Analysis analysis, Series series) {
        DoubleStream byBucket = IntStream.range(0, series.values().length)
                .boxed()
                .flatMapToDouble(t -> DoubleStream.concat(
                        DoubleStream.of(
                                analysis.trend(t),
                                analysis.lower(t),
                                analysis.upper(t),
                                analysis.score(t),
                                analysis.levelShift(t)),
                        IntStream.range(0, analysis.periods().size()).mapToDouble(which -> analysis.season(which, t))));
        List<Event> events =
                analysis.alerts(Minimums.DEFAULT, Budget.UNLIMITED).events(series.values().length, AlertOn.UNUSUAL);
        return DoubleStream.concat(byBucket, events.stream().mapToDouble(Event::score))
                .toArray();
    }

    private static void checkBucket(Analysis analysis, Options options, double value, int t, String where) {
        for (double number :
                new double[] {analysis.trend(t), analysis.season(t), analysis.baseline(t), analysis.levelShift(t)}) {
            assertTrue(Double.isFinite(number), where + ": " + number);
        }
        assertEquals(options.direction() != Direction.UP, Double.isFinite(analysis.lower(t)), where);
        assertEquals(options.direction() != Direction.DOWN, Double.isFinite(analysis.upper(t)), where);
        assertEquals(Double.isFinite(value), Double.isFinite(analysis.remainder(t)), where);
        assertEquals(Double.isFinite(value), Double.isFinite(analysis.score(t)), where);
        assertEquals(analysis.score(t) > options.threshold(), analysis.anomaly(t) != 0, where);
        if (!Double.isFinite(value)) {
            assertEquals(0, analysis.levelShift(t), where);
            return;
        }
        assertEquals(value > analysis.upper(t) ? 1 : value < analysis.lower(t) ? -1 : 0, analysis.anomaly(t), where);
        double size = Math.abs(analysis.trend(t)) + Math.abs(analysis.season(t)) + Math.abs(value);
        if (options.model() == Options.Model.ADDITIVE && size < 1e307) {
            double sum = analysis.trend(t) + analysis.season(t) + analysis.remainder(t);
            assertEquals(value, sum, 1e-14 * size + 4 * Double.MIN_VALUE, where);
        }
    }

    private static Series series(Random random) {
        int n = random.nextInt(LONGEST[random.nextInt(LONGEST.length)]);
        double scale = random.nextBoolean() ? 1 : pick(random);
        double offset = random.nextBoolean() ? 0 : pick(random);
        double noise = random.nextInt(3) * random.nextDouble();
        double awkward = Math.pow(random.nextDouble(), 6);
        double gaps = Math.pow(random.nextDouble(), 6);
        boolean positive = random.nextBoolean();
        int step = random.nextInt(2 * n + 1);
        double[] y = values(n, t -> {
            double plain = (cycle(t, 12) - (t < step ? 20 : 30) + noise * random.nextGaussian()) * scale + offset;
            double value = random.nextDouble() < awkward ? pick(random) : plain;
            return random.nextDouble() < gaps ? Double.NaN : positive ? Math.abs(value) + Double.MIN_VALUE : value;
        });
        int complete = random.nextBoolean() ? n : random.nextInt(n + 1);
        Arrays.fill(y, complete, n, Double.NaN);
        int at = random.nextInt(n + 1);
        int change = random.nextInt(7) - 3;
        int[] clock =
                IntStream.range(0, n).map(t -> 3 + t + (t < at ? 0 : change)).toArray();
        int day = random.nextInt(4) == 0 ? 1 : 12;
        long start = random.nextBoolean() ? random.nextInt() : random.nextLong();
        double year = new double[] {0, 365.2425, 365.2425 / 7}[random.nextInt(3)];
        return new Series(y, complete, change == 0 ? null : clock, day, new int[] {12, 84}, start, year);
    }

    private static double pick(Random random) {
        return AWKWARD[random.nextInt(AWKWARD.length)];
    }

    private static Options question(Random random) {
        boolean paper = random.nextInt(4) == 0;
        List<List<Integer>> periods = List.of(
                List.of(),
                List.of(2),
                List.of(12),
                List.of(12),
                List.of(7),
                List.of(5, 12),
                List.of(12, 36),
                List.of(52),
                List.of(7, 365));
        double[] thresholds = {4, 4, 1, 1e-300, 1e300};
        return new Options(
                periods.get(random.nextInt(paper ? 5 : periods.size())),
                paper ? Options.Method.PAPER : Options.Method.REFINED,
                random.nextInt(4) == 0 ? Options.Model.MULTIPLICATIVE : Options.Model.ADDITIVE,
                random.nextInt(3) == 0 ? random.nextInt(30) : 0,
                thresholds[random.nextInt(thresholds.length)],
                Direction.values()[random.nextInt(3)],
                random.nextBoolean() ? Tuning.AUTO : tuning(random));
    }

    private static Tuning tuning(Random random) {
        return new Tuning(
                setting(random),
                setting(random),
                count(random, 1),
                count(random, 0),
                setting(random),
                setting(random),
                count(random, 0),
                setting(random),
                setting(random),
                count(random, 1),
                setting(random));
    }

    private static Double setting(Random random) {
        return random.nextInt(3) == 0 ? SETTINGS[random.nextInt(SETTINGS.length)] : null;
    }

    private static Integer count(Random random, int least) {
        return random.nextInt(3) == 0 ? least + random.nextInt(random.nextBoolean() ? 3 : 20) : null;
    }

    private static Bounds bounds(Random random, Options options) {
        double min = random.nextBoolean() ? 10 * random.nextGaussian() : pick(random);
        double max = random.nextBoolean() ? 10 * random.nextGaussian() : pick(random);
        if (random.nextBoolean() || !(min < max) || (max <= 0 && options.model() == Options.Model.MULTIPLICATIVE)) {
            return random.nextBoolean() ? Bounds.DEFAULT : Bounds.NONE;
        }
        return new Bounds(min, max, true);
    }

    private static Months months(Random random) {
        return random.nextInt(4) == 0 ? new Months(START.plusDays(random.nextInt(800)), random.nextBoolean()) : null;
    }
}
