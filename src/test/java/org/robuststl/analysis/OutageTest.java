package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.add;
import static org.robuststl.analysis.Cases.values;
import static org.robuststl.analysis.Watch.daylight;
import static org.robuststl.analysis.Watch.poisson;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.robuststl.alert.Incident;
import org.robuststl.alert.Kind;
import org.robuststl.detect.Direction;

/** Faults that must page in time, and show in the buckets as what they are. */
class OutageTest {
    private static final int DAY = 144;
    private static final int TODAY = 14 * DAY;
    private static final int NOON = TODAY + DAY / 2;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 3));
    }

    /** Its level wanders by 8%, and moves by 1.5% from one bucket to the next. */
    private static double[] traffic(int seed) {
        Random random = new Random(seed * 7919L);
        double[] wander = {0};
        return values(16 * DAY, t -> {
            wander[0] = 0.99 * wander[0] + 0.011 * random.nextGaussian();
            return (300 + 900 * daylight(t, DAY)) * (1 + wander[0] + 0.007 * random.nextGaussian());
        });
    }

    private static double[] steady(int seed) {
        Random random = new Random(seed * 7919L);
        return values(16 * DAY, t -> 200 + 80 * daylight(t, DAY) + 5 * random.nextGaussian());
    }

    /** A job of 5 to 7 buckets at about three in the morning. */
    static double[] nightly(int seed, int days) {
        Random random = new Random(seed * 7919L);
        double[] y = values(days * 2 * DAY, t -> 8 + random.nextGaussian());
        for (int day = 0; day < days; day++) {
            int start = day * 2 * DAY + 36 + random.nextInt(2);
            y = add(y, start, start + 5 + random.nextInt(3), 70);
        }
        return y;
    }

    private static Event assertPages(Watch watch, int newest, Kind... kinds) {
        assertTrue(watch.alerts(newest), "silent at " + newest);
        Event event = watch.events(newest).get(0);
        assertTrue(List.of(kinds).contains(event.kind()), event.toString());
        return event;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aDipPagesThoughTheLevelWandersFurther(int seed) {
        double[] y = traffic(seed);
        y[NOON] *= 0.85;
        Watch watch = Watch.over(y, DAY);
        for (int newest : new int[] {NOON, NOON + 4}) {
            Event dip = assertPages(watch, newest, Kind.DIP);
            assertEquals(NOON, watch.origin(newest) + dip.start());
            assertTrue(watch.run(newest).lower(dip.start()) > dip.value());
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSiteThatDiesWhenIdlePagesInTheMorningAgainstItsUsualLoad(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(16 * DAY, t -> t < TODAY ? poisson(random, 150 * daylight(t, DAY)) : 0);
        Watch watch = Watch.over(y, DAY).only(Direction.DOWN);
        List<Integer> pages = watch.pages(TODAY, NOON);
        assertEquals(1, pages.size(), "pages at " + pages);
        assertTrue(pages.get(0) <= TODAY + DAY / 5, "pages at " + pages);
        for (int newest : new int[] {TODAY + DAY / 5, TODAY + DAY / 4, TODAY + DAY / 3}) {
            assertEquals(Incident.State.OPEN, watch.incident(newest).state());
            assertEquals(150 * daylight(newest, DAY), watch.run(newest).expected(newest - watch.origin(newest)), 25);
        }
        assertEquals(List.of(), watch.only(Direction.UP).pages(TODAY, TODAY + DAY));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aJobThatKeepsLooseTimePagesWhenItDoesNotRun(int seed) {
        double[] y = nightly(seed, 15);
        int due = 28 * DAY + 36;
        Arrays.setAll(y, t -> t >= due && y[t] > 40 ? y[t] - 70 : y[t]);
        assertFalse(Watch.over(y, 2 * DAY).pages(due, due + 12).isEmpty());
        Watch later = Watch.over(y, 2 * DAY);
        assertEquals(-1, later.run(due + 60).anomaly(due + 4 - later.origin(due + 60)), "still to be seen");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSlowDrainIsADrift(int seed) {
        double[] y = steady(seed);
        Arrays.setAll(y, t -> y[t] - Math.max(0, t - NOON));
        Watch watch = Watch.over(y, DAY);
        int page = watch.pages(NOON, NOON + 36).get(0);
        Event drift = assertPages(watch, page, Kind.DRIFT, Kind.DIP);
        assertTrue(drift.baseline() - drift.value() > 8, drift.toString());
        Analysis later = watch.run(NOON + 36);
        assertEquals(36, -later.remainder(NOON + 36 - watch.origin(NOON + 36)), 15, "the trend must not hide it");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSmallStepPagesOnceItHasLasted(int seed) {
        Watch watch = Watch.over(add(steady(seed), NOON, 16 * DAY, 25), DAY).recent(2);
        assertEquals(1, watch.pages(NOON, NOON + 36).size());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aValueThatFreezesWithinItsBandIsStuck(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(NOON + 40, t -> 50 + random.nextGaussian());
        Arrays.fill(y, NOON, y.length, 50.3);
        for (Direction direction : Direction.values()) {
            assertPages(Watch.over(y, DAY).only(direction), NOON + 8, Kind.STUCK);
        }
        assertFalse(Watch.over(y, DAY).alerts(NOON + 39), "it alerts at its start");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aHugeSpikeHidesNothingAfterIt(int seed) {
        double[] y = add(add(steady(seed), NOON - 20, NOON - 18, 20_000), NOON, NOON + 1, 70);
        assertPages(Watch.over(y, DAY), NOON + 1, Kind.SPIKE);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSpikePagesOnceALastingFallIsAccepted(int seed) {
        double[] y = add(add(steady(seed), NOON - DAY - 12, 16 * DAY, -150), NOON, NOON + 1, 55);
        assertPages(Watch.over(y, DAY).only(Direction.UP), NOON, Kind.SPIKE);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aHoldoutKeepsAnOutageAlerting(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(16 * DAY, t -> poisson(random, (180 + 850 * daylight(t, DAY)) * (t < NOON ? 1 : 0.05)));
        Watch watch = Watch.over(y, DAY).holdingOut(DAY);
        for (int newest = NOON; newest < NOON + DAY; newest += 24) {
            assertTrue(watch.alerts(newest), "silent after " + (newest - NOON));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eventsNameTheCausesAloneAndTheWorstFirst(int seed) {
        double[] y =
                add(add(add(steady(seed), NOON, 16 * DAY, 70), NOON + 20, NOON + 22, 300), NOON - 30, NOON - 29, -90);
        Watch watch = Watch.over(y, DAY).recent(30);
        List<Event> events = watch.events(NOON + 25);
        assertEquals(
                List.of(Kind.SPIKE, Kind.LEVEL_SHIFT),
                events.stream().map(Event::kind).toList());
        assertEquals(
                List.of(NOON + 20, NOON),
                events.stream()
                        .map(event -> watch.origin(NOON + 25) + event.start())
                        .toList());
        assertEquals(70, events.get(1).value() - events.get(1).baseline(), 20);
    }
}
