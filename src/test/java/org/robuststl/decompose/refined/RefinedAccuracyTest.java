package org.robuststl.decompose.refined;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.robuststl.testing.Sample;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

/** Errors against known parts, as shares of the noise variance. A plain mean of K cycles would give the season 1 / K. */
class RefinedAccuracyTest {
    private static final double NOISE = 0.3;
    private static final int SEEDS = 12;

    record Case(String name, double trendLimit, double seasonLimit, LongFunction<Synthetic> series) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Case> cases() {
        return Stream.of(
                new Case(
                        "steady",
                        0.04,
                        0.04,
                        seed -> season(seed, 24, 28, Shape.SINE, 0).drift(2)),
                new Case(
                        "shifting square",
                        0.4,
                        0.4,
                        seed -> season(seed, 50, 15, Shape.SQUARE, 3).steps(8, 2.5)),
                new Case(
                        "shifting wave",
                        0.25,
                        0.25,
                        seed -> season(seed, 50, 15, Shape.TWO_PEAKS, 3).steps(8, 2.5)),
                new Case(
                        "shifting pulse",
                        0.1,
                        0.15,
                        seed -> season(seed, 96, 14, Shape.PULSE, 3).steps(4, 2.5)),
                new Case(
                        "sawtooth",
                        0.05,
                        0.02,
                        seed -> season(seed, 60, 14, Shape.SAWTOOTH, 0).drift(1)),
                new Case("five minutes", 0.07, 0.04, seed -> Synthetic.metric(seed, 288, 14)),
                new Case(
                        "days",
                        0.15,
                        0.03,
                        seed -> season(seed, 7, 52, Shape.WEEKEND, 0)
                                .steps(4, 2.5)
                                .drift(1)),
                new Case(
                        "gaps",
                        0.08,
                        0.04,
                        seed -> season(seed, 48, 21, Shape.SINE, 0)
                                .steps(4, 2.5)
                                .gaps(0.3)),
                new Case("two cycles", 0.05, 0.1, seed -> season(seed, 100, 2, Shape.SINE, 0)),
                new Case(
                        "three cycles, a step",
                        0.1,
                        0.1,
                        seed -> season(seed, 168, 3, Shape.SINE, 0).steps(1, 3)),
                new Case(
                        "day and week",
                        0.06,
                        0.04,
                        seed -> season(seed, 24, 56, Shape.TWO_PEAKS, 0)
                                .season(168, Shape.WEEKEND, 1)
                                .steps(3, 2.5)
                                .drift(1)),
                new Case(
                        "unrelated periods",
                        0.04,
                        0.05,
                        seed -> season(seed, 24, 40, Shape.SINE, 0)
                                .season(70, Shape.SQUARE, 1)
                                .drift(1)),
                new Case(
                        "no season",
                        0.06,
                        0,
                        seed -> Synthetic.of(seed, 1000).steps(4, 2.5).drift(1)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void recoversThePartsAndLeavesTheSpikes(Case test) {
        double trend = 0;
        double season = 0;
        double kept = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Sample sample = test.series().apply(seed).spikes(6, 4).noise(NOISE).build();
            Fitted fit = Fitted.of(sample);
            trend += sample.meanSquaredError(sample.trend(), fit.trend()) / (SEEDS * NOISE * NOISE);
            season += sample.meanSquaredError(sample.season(), fit.season()) / (SEEDS * NOISE * NOISE);
            kept += sample.spikeShareKept(fit.trend(), fit.season()) / SEEDS;
        }
        assertTrue(trend <= test.trendLimit() && season <= test.seasonLimit(), "trend " + trend + ", season " + season);
        assertEquals(1, kept, 0.05);
    }

    private static Synthetic season(long seed, int period, int cycles, Shape shape, int shift) {
        return Synthetic.of(seed, period * cycles).season(period, shape, 1.5, shift);
    }
}
