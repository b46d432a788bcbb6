package org.robuststl.period;

import static org.robuststl.period.Signal.RUSH_HOURS;
import static org.robuststl.period.Signal.SAWTOOTH;
import static org.robuststl.period.Signal.SINE;
import static org.robuststl.period.Signal.SQUARE;
import static org.robuststl.period.Signal.WAVE;
import static org.robuststl.period.Signal.WEEKEND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Kinds of series with known periods, shared by the tests and by the measurement of hit rates. */
final class Cases {
    static final int[] DAYS = {7};
    static final int[] HOURS = {24, 168};
    static final int[] FIVE_MINUTES = {12, 288, 2016};
    static final int[] MINUTES = {60, 1440, 10080};

    record Case(String name, int length, int[] calendar, UnaryOperator<Signal> build, int... periods) {
        int[] find(int seed) {
            return build.apply(new Signal(seed, length)).periods(calendar);
        }

        boolean isRight(int seed) {
            return Arrays.equals(find(seed), periods);
        }

        @Override
        public String toString() {
            return name + ", " + length;
        }
    }

    private Cases() {}

    /** A step is 4 to 12 sigmas and a spike 5 to 16. */
    private static Signal rough(Signal signal, int steps, int spikes) {
        return signal.noise().steps(steps, 8).spikes(spikes, 11).drift(3);
    }

    /** Seasons that anyone would see in a plot. */
    static List<Case> plain() {
        return Stream.of(shapes(), disturbed(), narrowOrNoiseFree(), several())
                .flatMap(List::stream)
                .toList();
    }

    private static List<Case> shapes() {
        return List.of(
                new Case(
                        "square, shifts of 3, 10 steps",
                        750,
                        HOURS,
                        s -> rough(s.season(50, SQUARE, 3, 3), 10, 14),
                        50),
                new Case("wave, shifts of 3, 10 steps", 750, HOURS, s -> rough(s.season(50, WAVE, 5, 3), 10, 14), 50),
                new Case("wave, shifts of 6", 4032, HOURS, s -> rough(s.season(288, WAVE, 5, 6), 5, 20), 288),
                new Case("square, shifts of 20", 10080, HOURS, s -> rough(s.season(1440, SQUARE, 3, 20), 4, 20), 1440),
                new Case("working week", 364, HOURS, s -> rough(s.season(7, WEEKEND, 12, 0), 4, 6), 7),
                new Case(
                        "four working weeks",
                        28,
                        DAYS,
                        s -> s.season(7, WEEKEND, 12, 0).noise(),
                        7),
                new Case("alternating", 100, HOURS, s -> rough(s.season(2, SQUARE, 3, 0), 1, 2), 2),
                new Case("prime period", 444, HOURS, s -> rough(s.season(37, WAVE, 5, 1), 3, 6), 37),
                new Case("next to the calendar's", 200, HOURS, s -> rough(s.season(25, WAVE, 5, 0), 1, 2), 25),
                new Case("sawtooth", 970, HOURS, s -> rough(s.season(97, SAWTOOTH, 8, 0), 2, 6), 97),
                new Case("two rush hours", 2016, FIVE_MINUTES, s -> rough(s.season(288, RUSH_HOURS, 12, 2), 2, 9), 288),
                new Case(
                        "three cycles",
                        111,
                        HOURS,
                        s -> s.season(37, WAVE, 10, 0).noise().spikes(2, 20),
                        37),
                new Case("three days", 864, FIVE_MINUTES, s -> rough(s.season(288, WAVE, 8, 3), 1, 4), 288),
                new Case(
                        "three days of hours",
                        72,
                        HOURS,
                        s -> s.season(24, WAVE, 5, 0).noise(),
                        24));
    }

    private static List<Case> disturbed() {
        return List.of(
                new Case(
                        "steps of a million sigmas",
                        336,
                        HOURS,
                        s -> s.season(24, WAVE, 5, 0).noise().steps(2, 1e6),
                        24),
                new Case(
                        "steep ramp",
                        600,
                        HOURS,
                        s -> s.season(50, WAVE, 5, 0).noise().plus(t -> 1e3 * t),
                        50),
                new Case(
                        "growing season",
                        504,
                        HOURS,
                        s -> s.season(24, WAVE, 10, 0)
                                .noise()
                                .plus(t -> t / 4.0)
                                .map(v -> Math.exp(v / 35)),
                        24),
                new Case(
                        "10% gaps and an outage",
                        1008, HOURS, s -> rough(s.season(48, WAVE, 5, 0), 4, 10).gaps(0.1, 24), 48),
                new Case(
                        "60% gaps and an outage",
                        1008, HOURS, s -> rough(s.season(48, WAVE, 5, 0), 2, 10).gaps(0.6, 200), 48),
                new Case(
                        "a value in every fifth bucket",
                        7200,
                        MINUTES,
                        s -> s.season(1440, WAVE, 5, 0).noise().plus(t -> t % 5 == 0 ? 0 : Double.NaN),
                        1440),
                new Case(
                        "no values at night",
                        2016,
                        FIVE_MINUTES,
                        s -> s.season(288, WAVE, 5, 0).noise().plus(t -> t % 288 < 160 ? 0 : Double.NaN),
                        288),
                new Case(
                        "on a random walk",
                        1000,
                        HOURS,
                        s -> s.season(50, WAVE, 5, 0).autocorrelated(1),
                        50),
                new Case(
                        "in Cauchy noise",
                        1000,
                        HOURS,
                        s -> s.season(50, WAVE, 5, 0).cauchy(),
                        50),
                new Case(
                        "among bursts",
                        4032,
                        FIVE_MINUTES,
                        s -> s.season(288, WAVE, 3, 0).noise().bursts(0.005, 30, 0.7),
                        288),
                new Case(
                        "sparse counts",
                        2016,
                        FIVE_MINUTES,
                        s -> s.season(288, SINE, 0.3, 0).plus(t -> 0.3).counts(),
                        288));
    }

    private static List<Case> narrowOrNoiseFree() {
        return List.of(
                new Case(
                        "nightly job",
                        10080,
                        MINUTES,
                        s -> s.job(1440, 1, 12, 0).noise().spikes(10, 11),
                        1440),
                new Case("nightly job, shifts of 2", 4032, FIVE_MINUTES, s -> rough(s.job(288, 3, 20, 2), 2, 10), 288),
                new Case("job off the calendar", 3000, FIVE_MINUTES, s -> rough(s.job(433, 1, 15, 0), 1, 5), 433),
                new Case("hourly job", 10080, MINUTES, s -> rough(s.job(60, 1, 10, 0), 2, 10), 60),
                new Case("noise-free job, three cycles", 864, FIVE_MINUTES, s -> s.job(288, 1, 1, 0), 288),
                new Case("noise-free square", 200, HOURS, s -> s.season(50, SQUARE, 1, 0), 50),
                new Case("noise-free sine, three cycles", 1311, HOURS, s -> s.season(437, SINE, 1, 0), 437),
                new Case("noise-free pattern", 24, HOURS, s -> s.season(3, SAWTOOTH, 1, 0), 3));
    }

    private static List<Case> several() {
        return List.of(
                new Case(
                        "day and weekend",
                        1344,
                        HOURS,
                        s -> rough(s.season(24, WAVE, 5, 0).season(168, WEEKEND, 6, 0), 3, 10),
                        24,
                        168),
                new Case(
                        "shifting day and weekend",
                        8064,
                        FIVE_MINUTES,
                        s -> rough(s.season(288, WAVE, 5, 6).season(2016, WEEKEND, 6, 0), 2, 20),
                        288,
                        2016),
                new Case(
                        "two smooth waves",
                        2568,
                        HOURS,
                        s -> s.season(24, SINE, 14, 0).season(168, SINE, 6, 0).noise(),
                        24,
                        168),
                new Case(
                        "hourly wave and nightly job",
                        10080,
                        MINUTES,
                        s -> s.season(60, WAVE, 3, 0).job(1440, 1, 30, 0).noise(),
                        60,
                        1440),
                new Case("weekend alone", 1344, HOURS, s -> rough(s.season(168, WEEKEND, 6, 0), 3, 10), 168),
                new Case(
                        "hourly job and day",
                        4032,
                        FIVE_MINUTES,
                        s -> rough(s.job(12, 1, 6, 0).season(288, WAVE, 5, 0), 2, 10),
                        12,
                        288),
                new Case(
                        "unrelated periods",
                        1500,
                        HOURS,
                        s -> rough(s.season(24, WAVE, 5, 0).season(37, WAVE, 4, 0), 2, 10),
                        24,
                        37),
                new Case(
                        "many shifting cycles",
                        60480,
                        FIVE_MINUTES,
                        s -> rough(s.season(288, WAVE, 5, 6), 5, 20),
                        288));
    }

    /** Seasons at the edge of what the data can show. */
    static List<Case> hard() {
        return List.of(
                new Case(
                        "half the noise's size",
                        336,
                        HOURS,
                        s -> s.season(24, SINE, 0.5, 0).noise(),
                        24),
                new Case(
                        "the noise's size, among steps",
                        2016,
                        FIVE_MINUTES,
                        s -> rough(s.season(288, WAVE, 1, 0), 4, 10),
                        288),
                new Case(
                        "two days",
                        576,
                        FIVE_MINUTES,
                        s -> s.season(288, WAVE, 5, 0).noise(),
                        288),
                new Case(
                        "two weeks with weekends",
                        336,
                        HOURS,
                        s -> rough(s.season(24, WAVE, 5, 0).season(168, WEEKEND, 6, 0), 0, 4),
                        24,
                        168),
                new Case(
                        "three rough cycles off the calendar",
                        150,
                        HOURS,
                        s -> rough(s.season(50, WAVE, 5, 0), 1, 3),
                        50),
                new Case(
                        "three shifting cycles off the calendar",
                        150,
                        HOURS,
                        s -> s.season(50, SQUARE, 3, 3).noise(),
                        50),
                new Case(
                        "three long cycles off the calendar",
                        4320,
                        HOURS,
                        s -> s.season(1440, WAVE, 5, 0).noise(),
                        1440),
                new Case(
                        "half an hour longer than a day",
                        4046,
                        FIVE_MINUTES,
                        s -> rough(s.season(294, WAVE, 5, 0), 3, 9),
                        294),
                new Case("long prime period", 7185, MINUTES, s -> rough(s.season(1437, SQUARE, 5, 0), 2, 10), 1437),
                new Case(
                        "one bucket from the calendar's, three cycles",
                        75,
                        HOURS,
                        s -> s.season(25, WAVE, 5, 0).noise(),
                        25));
    }

    /** Series with no season. */
    static List<Case> noise(int length) {
        int[] calendar = length < 100 ? DAYS : length < 2000 ? HOURS : FIVE_MINUTES;
        List<Case> cases = new ArrayList<>();
        cases.add(new Case("white", length, calendar, Signal::noise));
        cases.add(new Case("AR(1), 0.9", length, calendar, s -> s.autocorrelated(0.9)));
        cases.add(new Case("AR(1), -0.7", length, calendar, s -> s.autocorrelated(-0.7)));
        cases.add(new Case("random walk", length, calendar, s -> s.autocorrelated(1)));
        cases.add(new Case(
                "smooth wandering",
                length,
                calendar,
                s -> s.autocorrelated(0.95).smoothed(0.95)));
        cases.add(new Case("Cauchy", length, calendar, Signal::cauchy));
        cases.add(new Case("steps, spikes and drift", length, calendar, s -> rough(s, 5, 8)));
        cases.add(new Case("noise-free steps", length, calendar, s -> s.steps(5, 1)));
        cases.add(new Case("noise-free drift", length, calendar, s -> s.drift(1)));
        cases.add(new Case("bursts", length, calendar, s -> s.noise().bursts(0.01, 30, 0.8)));
        cases.add(new Case(
                "five events among zeros",
                length,
                calendar,
                s -> s.plus(t -> 5.0 / length).counts()));
        cases.add(new Case("90% zeros", length, calendar, s -> s.bursts(0.1, 1, 0)));
        cases.add(new Case(
                "random walk, 40% gaps",
                length, calendar, s -> s.autocorrelated(1).gaps(0.25, length / 5)));
        cases.add(new Case(
                "regular gaps",
                length,
                calendar,
                s -> s.autocorrelated(0.9).plus(t -> t % calendar[0] > calendar[0] / 2 ? Double.NaN : 0)));
        return cases;
    }
}
