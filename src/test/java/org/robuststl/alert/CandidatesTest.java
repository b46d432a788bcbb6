package org.robuststl.alert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.support.Budget;

/** Each rule that makes or excuses a candidate, on two weeks of five-minute values. */
class CandidatesTest {
    private static final int DAY = 288;
    private static final int LENGTH = 14 * DAY + DAY / 2;
    private static final int LAST = LENGTH - 1;

    private static double[] values(IntToDoubleFunction value) {
        return IntStream.range(0, LENGTH).mapToDouble(value).toArray();
    }

    private static double daylight(int t) {
        return Math.pow(Math.sin(Math.PI * t / DAY), 2);
    }

    private static Candidates of(double[] y, int... periods) {
        int[][] clocks = new int[periods.length][];
        Arrays.fill(clocks, IntStream.range(0, y.length).toArray());
        Metric.Scale scale = new Metric.Scale(1e-9, 0, Metric.isWhole(y) ? 1 : Double.NaN, null);
        return new Candidates(new Metric(y, y.length, periods, clocks, 0, scale), any -> true, Budget.UNLIMITED);
    }

    /** Whether a default watch pages in the last so many buckets. */
    private static boolean pages(int recent, double[] y, int... periods) {
        return new Incidents(of(y, periods), Policy.of(DAY, 0), Weights.FITTED, Budget.UNLIMITED)
                .list().stream().anyMatch(incident -> incident.pagesIn(y.length - recent, y.length));
    }

    private static Candidate last(double[] y, Horizon horizon) {
        return of(y, DAY).list().stream()
                .filter(candidate -> candidate.bucket() == LAST && candidate.horizon() == horizon)
                .max(Comparator.comparingDouble(Weights.FITTED::logOdds))
                .orElseThrow();
    }

    /** Noise with a sigma of 1 that spares the last value. */
    private static double[] noisy(IntToDoubleFunction signal) {
        Random random = new Random(1);
        return values(t -> signal.applyAsDouble(t) + (t < LAST ? random.nextGaussian() : 0));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void noisyTrafficThatDiesIsJudgedAsARatio(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y = values(t -> 300 * Math.exp(0.45 * random.nextGaussian()) * (t > LAST - 12 ? 0.03 : 1));
        assertTrue(pages(12, y));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void wildDaysDoNotHideTheNextIncident(int seed) {
        Random random = new Random(seed * 7919L);
        double[] y =
                values(t -> 50 + (t > 5 * DAY && t < 11 * DAY ? 40 : 1) * random.nextGaussian() + (t == LAST ? 20 : 0));
        assertTrue(pages(1, y, DAY));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aSeasonMayScaleWithANewLevelOrNot(int seed) {
        for (boolean scales : new boolean[] {true, false}) {
            Random random = new Random(seed * 7919L);
            double[] y = values(t -> (t < 12 * DAY ? 100 : 200)
                    + (scales && t >= 12 * DAY ? 160 : 80) * daylight(t)
                    + random.nextGaussian());
            assertFalse(pages(DAY, y, DAY), "scales: " + scales);
        }
    }

    @Test
    void aCountHasItsPoissonNoiseAndAGaugeHasNot() {
        assertFalse(pages(1, values(t -> t == LAST ? 2 : 0)));
        assertTrue(pages(1, values(t -> t == LAST ? 9 : 0)));
        assertTrue(pages(1, values(t -> t == LAST ? 11 : 12)), "one replica of twelve is gone");
    }

    @Test
    void anEdgeMayComeABucketLateButAShortJobMustCome() {
        int edge = LAST % DAY;
        assertFalse(pages(1, noisy(t -> t % DAY >= edge && t != LAST ? 20 : 70), DAY));
        assertTrue(pages(1, noisy(t -> t % DAY == edge && t != LAST ? 70 : 20), DAY));
    }

    @Test
    void aLongJobMayComeAQuarterOfAnHourEarlyOrLateEachDayButMustCome() {
        int incidents = 0;
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed * 7919L);
            int[] starts = random.ints(LENGTH / DAY + 1, 90, 97).toArray();
            double[] y = values(t -> (t % DAY - starts[t / DAY] + DAY) % DAY < 30 ? 45 : 30);
            Arrays.setAll(y, t -> y[t] + random.nextGaussian());
            incidents += new Incidents(of(y, DAY), Policy.of(DAY, 0), Weights.FITTED, Budget.UNLIMITED)
                    .list()
                    .size();
            Arrays.setAll(y, t -> t > 14 * DAY ? 30 + random.nextGaussian() : y[t]);
            assertTrue(pages(DAY / 2, y, DAY), "seed " + seed);
        }
        assertTrue(incidents <= 5, incidents + " incidents in 20 weeks");
    }

    @Test
    void aDipIsNotExcusedByARiseOfTheSeasonJustBeforeIt() {
        assertTrue(pages(1, noisy(t -> t % DAY > LAST % DAY - 5 && t != LAST ? 70 : 40), DAY));
    }

    @Test
    void aSteadySlopeIsExpected() {
        assertTrue(pages(1, noisy(t -> 5.0 * t - (t == LAST ? 15 : 0))));
    }

    @Test
    void burstsThatComeDailyAreUsualThoughTheyFillFewBlocks() {
        IntToDoubleFunction bursts = t -> t % 217 == 0 ? 30 + t % 7 : 0;
        assertFalse(pages(1, noisy(t -> t == LAST ? 35 : bursts.applyAsDouble(t))));
        assertTrue(pages(1, noisy(t -> t == LAST ? 200 : bursts.applyAsDouble(t))));
    }

    @Test
    void theFeaturesOfASuddenErrorAreAsTheyAreNamed() {
        IntToDoubleFunction earlier = t -> t == LAST - DAY ? -10 : t == LAST - 7 * DAY ? -5 : 0;
        float[] features = last(noisy(t -> 100 + (t == LAST ? -20 : earlier.applyAsDouble(t))), Horizon.NEXT)
                .features();
        assertEquals(1, features[Feature.FALL.ordinal()]);
        assertEquals(1.1, features[Feature.RARITY.ordinal()], 1e-6);
        assertEquals(Math.log(2), features[Feature.RECORD.ordinal()], 0.25);
        assertEquals(0.22, features[Feature.RELATIVE_SIZE.ordinal()], 0.03);
        assertEquals(0.87, features[Feature.NEW_EXTREME.ordinal()], 0.08);
        assertEquals(0.5, features[Feature.SAME_LAST_CYCLE.ordinal()], 0.12);
        assertEquals(0.25, features[Feature.SAME_LAST_WEEK.ordinal()], 0.12);
        assertEquals(0, features[Feature.MEAN_REVERSION.ordinal()], 0.08);
    }

    @Test
    void aRampMovesWithoutAJumpAndAStepIsOne() {
        float[] ramp = last(noisy(t -> 100 + 2 * Math.max(0, t - LAST + 30)), Horizon.LONG)
                .features();
        float[] step = last(noisy(t -> t > LAST - 30 ? 160 : 100), Horizon.LONG).features();
        assertEquals(1, ramp[Feature.MOVED.ordinal()], 0.05);
        assertEquals(0.1, ramp[Feature.ONE_JUMP.ordinal()], 0.06);
        assertEquals(1, step[Feature.ONE_JUMP.ordinal()], 0.05);
    }

    @Test
    void theFactorsAddUpToTheLogOddsAndSeverityRisesWithThem() {
        for (Horizon horizon : List.of(Horizon.NEXT, Horizon.LONG)) {
            Candidate candidate = last(noisy(t -> 100 + 8 * Math.max(0, t - LAST + 30)), horizon);
            double sum = Weights.FITTED.factors(candidate).values().stream().reduce(0.0, Double::sum);
            assertEquals(Weights.FITTED.logOdds(candidate), sum, 1e-9);
        }
        Weights weights = new Weights(new double[Weights.COUNT], new double[] {-3, 0, 2, 6});
        assertEquals(
                List.of(0.0, 10.0, 25.0, 50.0, 62.5, 75.0, 87.5),
                IntStream.of(-9, -3, 0, 2, 4, 6, 10).mapToObj(weights::severity).toList());
        assertEquals(
                Weights.FITTED.table(), Weights.parse(Weights.FITTED.table()).table());
    }
}
