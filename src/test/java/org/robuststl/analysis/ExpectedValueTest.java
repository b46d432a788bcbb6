package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.robuststl.analysis.Cases.SIGMA;
import static org.robuststl.analysis.Cases.flagged;
import static org.robuststl.analysis.Cases.periods;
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
import org.robuststl.support.Budget;

class ExpectedValueTest {
    private static final int DAY = 96;
    private static final int LENGTH = 14 * DAY;

    private static double traffic(int t) {
        return 550 - 450 * Math.cos(2 * Math.PI * t / DAY);
    }

    private static void assertFollows(IntToDoubleFunction truth, int seed, int shifts) {
        Random random = new Random(seed);
        Analysis analysis = run(values(LENGTH, t -> truth.applyAsDouble(t) * (1 + 0.03 * random.nextGaussian())), DAY);
        double error = 0;
        for (int t = 0; t < LENGTH; t++) {
            error += Math.abs(analysis.baseline(t) / truth.applyAsDouble(t) - 1) / LENGTH;
            assertEquals(analysis.baseline(t), analysis.trend(t) + analysis.season(t), 1e-6);
        }
        assertEquals(0, error, 0.015);
        assertEquals(shifts, shifts(analysis, LENGTH).size());
        double lastDay =
                IntStream.range(LENGTH - DAY, LENGTH).mapToDouble(truth).sum() / DAY;
        assertEquals(lastDay, analysis.trend(LENGTH - DAY / 2), 0.05 * lastDay);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1.3, 2})
    void aSeasonScalesWithAStepOfTheLevel(double factor) {
        for (int at : new int[] {400, 900, 1200}) {
            assertFollows(t -> traffic(t) * (t < at ? 1 : factor), at, 1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aSeasonScalesWithManyfoldGrowth(int seed) {
        assertFollows(t -> traffic(t) * Math.pow(55, (double) t / LENGTH), seed, 0);
    }

    @Test
    void aSeasonThatKeepsItsSizeIsNotScaled() {
        Analysis analysis = run(tame(1, LENGTH, t -> traffic(t) / 100 + (t < 900 ? 0 : 10)), DAY);
        assertEquals(analysis.season(DAY / 2), analysis.season(LENGTH - DAY / 2), 0.1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5, 0.2})
    void lowCountsKeepTheirMeanWhateverShareIsObserved(double share) {
        for (double mean : new double[] {0.1, 0.3, 0.6}) {
            Random random = new Random(5);
            double[] y = values(4000, t -> random.nextDouble() < share ? poisson(random, mean) : Double.NaN);
            double seen = IntStream.range(0, y.length)
                    .mapToDouble(t -> y[t])
                    .filter(Double::isFinite)
                    .average()
                    .orElseThrow();
            for (Analysis analysis : List.of(run(y), run(y, 24))) {
                assertEquals(
                        seen,
                        IntStream.range(0, y.length)
                                        .mapToDouble(analysis::baseline)
                                        .sum()
                                / y.length,
                        0.07 * mean);
            }
        }
    }

    private static int poisson(Random random, double mean) {
        int count = 0;
        for (double product = random.nextDouble(); product > Math.exp(-mean); product *= random.nextDouble()) {
            count++;
        }
        return count;
    }

    /** An idle host's readings take a few values, so that small outliers are everywhere. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aOneBucketJobThatWandersIsSeasonUnlessItsSizeIsOdd(int seed) {
        Random random = new Random(seed);
        double[] readings = {0.07, 0.07, 0.132, 0.132, 0.134, 0.134, 0.134, 0.134, 0.136};
        double[] y = values(14 * 288, t -> readings[random.nextInt(readings.length)]);
        int[] runs = IntStream.range(0, 14)
                .map(day -> 288 * day + 37 + random.nextInt(7))
                .toArray();
        for (int t : runs) {
            y[t] = 1.3 + 0.35 * random.nextDouble();
        }
        y[runs[9]] = 5;
        List<Integer> flagged = flagged(run(y, 288), y.length);
        assertEquals(
                List.of(runs[9]),
                IntStream.of(runs).filter(flagged::contains).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aWeakYearIsFoundInDays(int seed) {
        double[] y = tame(seed, 4 * 365, t -> 100 + SIGMA * Math.sin(2 * Math.PI * t / 365.25));
        Series days = new Series(y, y.length, null, 1, new int[] {7, 365});
        assertEquals(List.of(365), periods(Analysis.run(days, Options.of(List.of()), Budget.UNLIMITED)));
    }
}
