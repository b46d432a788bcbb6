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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.robuststl.alert.Incident;
import org.robuststl.alert.Kind;
import org.robuststl.alert.Verdict.Held;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;

/** An incident from its first bucket to its end, run after run. */
class IncidentTest {
    private static final int DAY = 144;
    private static final int START = 14 * DAY + 60;

    static IntStream seeds() {
        return OutageTest.seeds();
    }

    private static double usual(int t) {
        return 250 + 900 * daylight(t, DAY);
    }

    /** Counts that are at a share of the usual for so many buckets. */
    private static double[] outage(int seed, int length, double share) {
        Random random = new Random(seed * 7919L);
        return values(18 * DAY, t -> poisson(random, usual(t) * (t >= START && t < START + length ? share : 1)));
    }

    private static Alerts alerts(double[] y, int newest, Minimums minimums) {
        return Watch.over(y, DAY).run(newest).alerts(minimums, Budget.UNLIMITED);
    }

    private static boolean pages(double[] y, int newest, Minimums minimums) {
        return alerts(y, newest, minimums).recent(6, AlertOn.UNUSUAL).alert();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anOutagePagesOnceKeepsItsKeyAndRecovers(int seed) {
        for (double share : new double[] {0.4, 0}) {
            double[] y = outage(seed, 30, share);
            Watch watch = Watch.over(y, DAY).recent(3);
            assertEquals(List.of(START + 2), watch.pages(START, START + 90));
            double severity = 0;
            for (int newest = START; newest < START + 30; newest += 4) {
                Incident open = watch.incident(newest);
                assertEquals(Incident.State.OPEN, open.state());
                assertEquals(START, watch.origin(newest) + open.start());
                assertTrue((int) open.severity() >= (int) severity, open.severity() + " after " + severity);
                severity = open.severity();
            }
            assertTrue(severity >= 75, "severity " + severity);

            Alerts after = alerts(y, START + 38, Minimums.DEFAULT);
            Incident over = after.newest(1).get(0);
            assertEquals(Incident.State.RECOVERED, over.state());
            assertEquals(30, over.end() - over.start());
            double lost = IntStream.range(START, START + 30)
                            .mapToDouble(IncidentTest::usual)
                            .sum()
                    * (1 - share);
            assertEquals(-lost, after.impact(over), 0.1 * lost);
            assertTrue(after.recovered(6));
            assertFalse(alerts(y, START + 50, Minimums.DEFAULT).recovered(6));
        }
    }

    @Test
    void theDefaultMinimumsFindTheSameIncidentsForNoFurtherWork() {
        Analysis analysis = Watch.over(outage(1, 30, 0.4), DAY).run(START + 38);
        Ledger byDefault = new Ledger();
        Ledger speltOut = new Ledger();
        List<Incident> reused = analysis.alerts(Minimums.DEFAULT, byDefault).newest(100);
        List<Incident> found = analysis.alerts(new Minimums(Minimums.DEFAULT.severity(), 0, 0, 1, DAY), speltOut)
                .newest(100);
        assertFalse(found.isEmpty());
        assertEquals(
                found.stream().map(Incident::pages).toList(),
                reused.stream().map(Incident::pages).toList());
        assertEquals(0, byDefault.work());
        assertTrue(speltOut.work() > 0);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aDeeperOrLongerIncidentIsMoreSevere(int seed) {
        double blip = Watch.over(outage(seed, 1, 0.7), DAY).incident(START + 20).severity();
        double lasting =
                Watch.over(outage(seed, 20, 0.7), DAY).incident(START + 20).severity();
        double dead = Watch.over(outage(seed, 20, 0), DAY).incident(START + 20).severity();
        assertTrue(blip < lasting && lasting < dead && dead < 100, blip + ", " + lasting + ", " + dead);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aPartialRecoveryIsNone(int seed) {
        double[] y = outage(seed, 40, 0.65);
        Arrays.fill(y, START, START + 6, 0);
        assertEquals(
                Incident.State.OPEN, Watch.over(y, DAY).incident(START + 30).state());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aDeadSiteDoesNotRecoverAtNightWhenItIsIdleAnyway(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(16 * DAY, t -> t < START ? poisson(random, 400 * Math.max(0, daylight(t, DAY) - 0.2)) : 0);
        Watch watch = Watch.over(y, DAY);
        assertEquals(Incident.State.OPEN, watch.incident(15 * DAY + 10).state());
        assertEquals(1, watch.pages(START, START + DAY).size());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anErraticIncidentPagesOnceAndOneThatGetsFarWorseAgain(int seed) {
        Random random = new Random(seed);
        double[] y = outage(seed, 0, 1);
        Arrays.setAll(y, t -> t >= START && t < START + 40 ? y[t] * random.nextDouble(2, 3.5) : y[t]);
        assertEquals(1, Watch.over(y, DAY).pages(START, START + 72).size());

        double[] worse = outage(seed, 60, 0.7);
        Arrays.fill(worse, START + 24, START + 60, 0);
        assertEquals(List.of(START + 5, START + 29), Watch.over(worse, DAY).pages(START, START + 72));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aLastingChangeIsAcceptedAndItsEndIsNoIncident(int seed) {
        double[] y = outage(seed, 2 * DAY, 0.6);
        Watch watch = Watch.over(y, DAY).recent(24);
        assertEquals(1, watch.pages(START, START + 3 * DAY).size());
        assertEquals(Incident.State.OPEN, watch.incident(START + DAY - 1).state());
        Incident accepted = watch.incident(START + DAY + 6);
        assertEquals(List.of(Incident.State.ACCEPTED, Kind.LEVEL_SHIFT), List.of(accepted.state(), accepted.kind()));
        Incident soon =
                alerts(y, START + 20, new Minimums(25, 0, 0, 1, 12)).newest(1).get(0);
        assertEquals(List.of(Incident.State.ACCEPTED, 12), List.of(soon.state(), soon.end() - soon.start()));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aFallBelowTheLevelBeforeAnAcceptedRisePages(int seed) {
        double[] y = outage(seed, 3 * DAY, 1.6);
        int fall = START + 2 * DAY;
        Arrays.setAll(y, t -> t >= fall ? Math.rint(y[t] * 0.7 / 1.6) : y[t]);
        assertTrue(Watch.over(y, DAY).alerts(fall + 2));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void inAShortHistoryAnOutageDoesNotShowOnTheOtherDays(int seed) {
        for (int days : new int[] {2, 3, 4}) {
            for (int day = days == 2 ? 1 : 0; day < days; day++) {
                Random random = new Random(seed * 7919L);
                int start = day * DAY + 60;
                double[] y =
                        values(days * DAY, t -> poisson(random, usual(t) * (t >= start && t < start + 18 ? 0.1 : 1)));
                List<Integer> starts = Cases.run(y, Options.of(List.of(DAY)))
                        .alerts(new Minimums(50, 0, 0, 1, 0), Budget.UNLIMITED)
                        .newest(9)
                        .stream()
                        .map(Incident::start)
                        .toList();
                assertEquals(List.of(start), starts, "on day " + day + " of " + days);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void underAHoldoutItAlertsUntilItEnds(int seed) {
        Watch watch = Watch.over(outage(seed, 24, 0.3), DAY).holdingOut(36);
        for (int newest = START; newest < START + 60; newest += 4) {
            assertEquals(newest < START + 29, watch.alerts(newest), "after " + (newest - START));
        }
    }

    @Test
    void eachMinimumHoldsAnIncidentBackAndSaysSo() {
        double[] y = outage(1, 3, 0.7);
        int newest = START + 2;
        assertTrue(pages(y, newest, new Minimums(25, 200, 0.2, 3, 0)));
        assertHeld(y, newest, new Minimums(99, 0, 0, 1, 0), Held.BELOW_MIN_SEVERITY);
        assertHeld(y, newest, new Minimums(25, 500, 0, 1, 0), Held.BELOW_MIN_CHANGE);
        assertHeld(y, newest, new Minimums(25, 0, 0.4, 1, 0), Held.BELOW_MIN_CHANGE);
        assertHeld(y, newest, new Minimums(25, 0, 0, 4, 0), Held.BELOW_MIN_DURATION);
        assertHeld(outage(1, 40, 0.3), START + 42, Minimums.DEFAULT, Held.RECOVERY);
    }

    private static void assertHeld(double[] y, int newest, Minimums minimums, Held why) {
        Alerts alerts = alerts(y, newest, minimums);
        assertFalse(alerts.recent(6, AlertOn.UNUSUAL).alert());
        assertEquals(why, alerts.events(3, AlertOn.UNUSUAL).get(0).verdict().held());
    }

    @Test
    void anIncidentThatHadToWaitPagesLateWithItsEvent() {
        Alerts alerts = alerts(outage(1, 40, 0.3), START + 19, new Minimums(25, 0, 0, 20, 0));
        assertTrue(alerts.recent(1, AlertOn.UNUSUAL).alert());
        Event event = alerts.events(1, AlertOn.UNUSUAL).get(0);
        assertEquals(alerts.newest(1).get(0).start(), event.start());
        assertEquals(0.3, event.value() / event.baseline(), 0.07);
    }

    @Test
    void aFlatMetricThatTwitchesHasASaneScoreAndObeysTheThreshold() {
        double[] y = add(new double[500], 497, 500, 0.005);
        Analysis.Recent recent = Cases.run(y).recent(6, AlertOn.UNUSUAL);
        assertTrue(recent.alert() && recent.maxScore() < 1000, recent.toString());
        Options strict = new Options(
                List.of(), Options.Method.REFINED, Options.Model.ADDITIVE, 0, 10_000.0, Direction.BOTH, Tuning.AUTO);
        assertFalse(Cases.run(y, strict).recent(6, AlertOn.UNUSUAL).alert());
    }

    @Test
    void theEventsOfManyBrokenBoundsAreChargedAndCanBeCancelled() {
        double[] y = values(40_000, t -> t % 5 == 0 ? 101 + t * 1e-3 : 50);
        Analysis analysis =
                Analysis.run(Series.of(y), Options.of(List.of(2)), new Bounds(0, 100, false), null, Budget.UNLIMITED);
        Ledger ledger = new Ledger();
        assertEquals(
                Events.MOST,
                analysis.alerts(Minimums.DEFAULT, ledger)
                        .events(y.length, AlertOn.UNUSUAL)
                        .size());
        assertTrue(ledger.work() > 100L * y.length && ledger.checks() > 1_000, ledger.work() + ", " + ledger.checks());
    }
}
