package org.robuststl.bench;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.robuststl.testing.Sample;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

/** One kind of series in the accuracy benchmark. Every kind has the noise variance of the paper's test, 0.1. */
record Scenario(String name, int seeds, IntFunction<Synthetic> generator) {
    static final List<Scenario> ALL = List.of(
            new Scenario(
                    "Shifting square wave, steps (15 x 50)",
                    20,
                    seed -> Synthetic.of(seed, 15 * 50)
                            .season(50, Shape.SQUARE, 1, 3)
                            .steps(10, 2.5)
                            .spikes(14, 3.5)),
            new Scenario(
                    "Shifting peaks, steps (15 x 50)",
                    10,
                    seed -> Synthetic.of(seed, 15 * 50)
                            .season(50, Shape.TWO_PEAKS, 2, 2)
                            .steps(10, 2.5)
                            .spikes(14, 3.5)),
            new Scenario(
                    "Steady sine, smooth drift (28 x 24)",
                    10,
                    seed -> Synthetic.of(seed, 28 * 24)
                            .season(24, Shape.SINE, 2)
                            .drift(2)),
            new Scenario(
                    "Months, steady growth (10 x 12)",
                    20,
                    seed -> Synthetic.of(seed, 10 * 12)
                            .season(12, Shape.TWO_PEAKS, 2)
                            .line(0, 0.1)
                            .spikes(2, 4)),
            new Scenario(
                    "Days with weekends (52 x 7)",
                    10,
                    seed -> eventful(seed, 52 * 7).season(7, Shape.WEEKEND, 2)),
            new Scenario(
                    "Sawtooth (14 x 96)", 6, seed -> eventful(seed, 14 * 96).season(96, Shape.SAWTOOTH, 2)),
            new Scenario("Three cycles only (3 x 288)", 10, seed -> Synthetic.metric(seed, 288, 3)),
            new Scenario("Five-minute metric (14 x 288)", 4, seed -> Synthetic.metric(seed, 288, 14)),
            new Scenario(
                    "Nightly job, late or early (7 x 1440)",
                    2,
                    seed -> eventful(seed, 7 * 1440).season(1440, Shape.PULSE, 2, 15)),
            new Scenario(
                    "Gaps and an outage (21 x 48)",
                    10,
                    seed -> Synthetic.metric(seed, 48, 21).gaps(0.1).outage(400, 30)),
            new Scenario(
                    "Day and week (8 x 168)",
                    6,
                    seed -> eventful(seed, 8 * 168)
                            .season(24, Shape.TWO_PEAKS, 2)
                            .season(168, Shape.WEEKEND, 1)));

    List<Sample> samples() {
        return IntStream.range(0, seeds)
                .mapToObj(seed -> generator.apply(seed).noise(Math.sqrt(0.1)).build())
                .toList();
    }

    private static Synthetic eventful(int seed, int length) {
        return Synthetic.of(seed, length).drift(1).steps(4, 2.5).spikes(8, 4);
    }
}
