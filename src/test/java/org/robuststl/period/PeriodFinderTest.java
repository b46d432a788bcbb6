package org.robuststl.period;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.period.Cases.FIVE_MINUTES;
import static org.robuststl.period.Cases.HOURS;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.period.Cases.Case;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;

class PeriodFinderTest {
    private static final int[] NONE = {};

    @ParameterizedTest
    @MethodSource("org.robuststl.period.Cases#plain")
    void findsPlainSeasonsExactly(Case c) {
        List<String> wrong = wrongAnswers(c, 10);
        assertTrue(wrong.size() <= 1, wrong::toString);
    }

    static Stream<Case> noise() {
        return IntStream.of(60, 400, 2100).boxed().flatMap(length -> Cases.noise(length).stream());
    }

    @ParameterizedTest
    @MethodSource("noise")
    void seldomFindsAPeriodInNoise(Case c) {
        List<String> wrong = wrongAnswers(c, 30);
        assertTrue(wrong.size() <= 2, wrong::toString);
    }

    /** Each row has more misses without a rule: {@code StepRemover}, {@code Cycles.slip}, {@code Cleaner.endOfBurst}. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "the noise's size, among steps | 2",
                "half an hour longer than a day | 3",
                "two weeks with weekends | 2"
            })
    void findsMostSeasonsAtTheEdgeOfWhatTheDataShows(String name, int misses) {
        Case c = Cases.hard().stream()
                .filter(hard -> hard.name().equals(name))
                .findFirst()
                .orElseThrow();
        List<String> wrong = wrongAnswers(c, 25);
        assertTrue(wrong.size() <= misses, wrong::toString);
    }

    /** The periodogram alone proposes fewer than half of these; {@code Variogram} the rest. */
    @Test
    void findsLittleMoreThanTwoCyclesOffTheCalendar() {
        Case c = new Case(
                "few cycles",
                55,
                NONE,
                s -> s.season(24, Signal.RUSH_HOURS, 20, 0).noise().drift(20),
                24);
        List<String> wrong = wrongAnswers(c, 60);
        assertTrue(wrong.size() <= 10, wrong::toString);
    }

    private static List<String> wrongAnswers(Case c, int seeds) {
        return IntStream.range(0, seeds)
                .filter(seed -> !c.isRight(seed))
                .mapToObj(seed -> "seed " + seed + " gave " + Arrays.toString(c.find(seed)))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 18, 23, 37, 53, 130, 258, 563})
    void findsNoiseFreeSeasonsOfAnyShapeAndLength(int period) {
        for (DoubleUnaryOperator shape : List.of(Signal.SINE, Signal.SQUARE, Signal.SAWTOOTH, Signal.RUSH_HOURS)) {
            for (int cycles : new int[] {4, 8, 40}) {
                int[] found = new Signal(cycles, cycles * period)
                        .season(period, shape, 1, 0)
                        .periods(HOURS);
                assertArrayEquals(new int[] {period}, found, cycles + " cycles gave " + Arrays.toString(found));
            }
        }
    }

    @Test
    void findsNothingInConstantsRampsOrSingleEvents() {
        List<IntToDoubleFunction> shapes = List.of(
                t -> 7,
                t -> 0.1 * t,
                t -> (float) (0.1 * t),
                t -> 1e3 - t / 3.0,
                t -> t * t,
                t -> Math.exp(t / 50.0),
                t -> t == 55 ? 1 : 0,
                t -> t < 55 ? 0 : 1,
                t -> t == 50 || t == 74 ? 1 : 0);
        for (int i = 0; i < shapes.size(); i++) {
            for (int length : new int[] {96, 240, 1000}) {
                assertArrayEquals(
                        NONE, new Signal(0, length).plus(shapes.get(i)).periods(HOURS), "shape " + i);
            }
        }
    }

    @Test
    void theCalendarSettlesWhatTheDataCannot() {
        int withCalendar = 0;
        int without = 0;
        for (int seed = 0; seed < 20; seed++) {
            Signal signal =
                    new Signal(seed, 4 * 365).season(365, Signal.SINE, 1, 0).noise();
            withCalendar += Arrays.equals(signal.periods(7, 365), new int[] {365}) ? 1 : 0;
            without += Arrays.equals(signal.periods(), new int[] {365}) ? 1 : 0;
        }
        assertEquals(20, withCalendar);
        assertTrue(without < 10, without + " of 20");
    }

    @Test
    void keepsItsAnswerAsTheWindowSlides() {
        double[] y = new Signal(1, 3000)
                .season(24, Signal.WAVE, 5, 1)
                .season(168, Signal.WEEKEND, 8, 0)
                .noise()
                .steps(3, 8)
                .spikes(20, 11)
                .values();
        for (int from = 0; from + 1008 <= y.length; from += 31) {
            assertArrayEquals(
                    HOURS,
                    PeriodFinder.find(Arrays.copyOfRange(y, from, from + 1008), HOURS, Budget.UNLIMITED),
                    "from " + from);
        }
    }

    @Test
    void signAndSizeDoNotMatter() {
        double[] y = new Signal(2, 740)
                .season(37, Signal.WAVE, 3, 1)
                .noise()
                .steps(2, 8)
                .values();
        for (double factor : new double[] {1, -1, 1e-11}) {
            double[] scaled = Arrays.stream(y).map(value -> factor * value).toArray();
            assertArrayEquals(new int[] {37}, PeriodFinder.find(scaled, HOURS, Budget.UNLIMITED), "times " + factor);
        }
    }

    @Test
    void anyInputGivesAscendingPeriodsOfTwoCyclesForBoundedWork() {
        Random random = new Random(3);
        double[] palette = {0, 0, 1, -1, 0.5, 1e-9, 1e-300, Double.MIN_VALUE, Double.NaN, Double.NaN};
        for (int trial = 0; trial < 3000; trial++) {
            double[] y = new double[1 + random.nextInt(trial % 20 == 0 ? 3000 : 70)];
            double[] cycle = random.ints(1 + random.nextInt(y.length), 0, palette.length)
                    .mapToDouble(i -> palette[i])
                    .toArray();
            double changed = Math.pow(random.nextDouble(), 4);
            Arrays.setAll(
                    y,
                    t -> random.nextDouble() < changed
                            ? palette[random.nextInt(palette.length)]
                            : cycle[t % cycle.length]);
            Ledger ledger = new Ledger();

            int[] periods = PeriodFinder.find(y, new int[] {2 + random.nextInt(30), 168}, ledger);

            assertArrayEquals(
                    Arrays.stream(periods)
                            .filter(p -> p >= 2 && 2 * p <= y.length)
                            .distinct()
                            .sorted()
                            .toArray(),
                    periods);
            assertTrue(ledger.work() <= 5000L * y.length, ledger.work() + " for " + y.length + " in trial " + trial);
            assertEquals(0, ledger.heldBytes());
        }
    }

    @Test
    void staysWithinItsBudgetAndCanBeCancelled() {
        double[] y = new Signal(4, 20_000)
                .season(288, Signal.WAVE, 5, 3)
                .noise()
                .steps(4, 8)
                .values();
        Ledger ledger = new Ledger();
        assertArrayEquals(new int[] {288}, PeriodFinder.find(y, FIVE_MINUTES, ledger));
        assertTrue(ledger.peakBytes() > 0 && ledger.peakBytes() <= 150L * y.length, ledger.peakBytes() + " bytes");
        assertTrue(ledger.work() <= 400L * y.length, ledger.work() + " units");
        assertThrows(CancellationException.class, () -> PeriodFinder.find(y, FIVE_MINUTES, new Ledger(3)));
        assertThrows(
                CancellationException.class, () -> PeriodFinder.find(y, FIVE_MINUTES, Ledger.withWorkLimit(y.length)));
    }
}
