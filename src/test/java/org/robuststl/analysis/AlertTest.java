package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.SIGMA;
import static org.robuststl.analysis.Cases.add;
import static org.robuststl.analysis.Cases.alerts;
import static org.robuststl.analysis.Cases.cycle;
import static org.robuststl.analysis.Cases.run;
import static org.robuststl.analysis.Cases.seasonal;
import static org.robuststl.analysis.Cases.tame;
import static org.robuststl.analysis.Cases.values;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.robuststl.detect.AlertOn;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

/** What a scheduled watch sees: each series ends at its newest bucket. */
class AlertTest {
    private static final int SEEDS = Integer.getInteger("seeds", 2);

    @Test
    void aQuietSeriesStaysQuiet() {
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] y = Synthetic.of(seed, 720)
                    .season(36, Shape.TWO_PEAKS, 2, 1)
                    .drift(1)
                    .noise(SIGMA)
                    .build()
                    .values();
            long fired =
                    IntStream.range(520, 720).filter(t -> alerts(y, 36, t, 1)).count();
            assertTrue(fired <= 1, fired + " alerts with seed " + seed);
        }
    }

    @Test
    void aSpikeFiresOnceAndDoesNotEcho() {
        for (int at = 300; at < 300 + 15 * SEEDS; at++) {
            double[] y = add(seasonal(at, 30, 12 + SEEDS), at, at + 1, (at % 2 == 0 ? 9 : -9) * SIGMA);
            assertTrue(alerts(y, 30, at, 1), "missed " + at);
            assertFalse(alerts(y, 30, at + 1, 1), "lingered after " + at);
            assertFalse(alerts(y, 30, at + 30, 1), "echoed " + at);
        }
    }

    @Test
    void anOutageAlertsForAsLongAsItsStartIsRecent() {
        for (int seed = 0; seed < SEEDS; seed++) {
            for (int period : new int[] {12, 60}) {
                int start = 480 + seed;
                double[] y = add(tame(seed, start + 130, t -> cycle(t, period)), start, start + 130, -10 * SIGMA);
                for (int t = start; t < start + 30; t++) {
                    assertTrue(alerts(y, period, t, 30), "silent " + (t - start) + " buckets in, with seed " + seed);
                }
                assertFalse(alerts(y, period, start + 129, 30));
            }
        }
    }

    @Test
    void oldIncidentsDoNotHideASmallerOne() {
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] y = add(add(seasonal(seed, 48, 14), 150, 190, -15), 400, 403, 50);
            assertTrue(alerts(add(y, 650, 651, 10 * SIGMA), 48, 650, 1));
            assertTrue(alerts(add(y, 640, 672, -10 * SIGMA), 48, 665, 30));
        }
    }

    @Test
    void aBurstNearTheEndIsReportedWhereverTheFitPutsIt() {
        for (int length = 1; length <= 8; length++) {
            for (int since = 0; since <= 6; since += 2) {
                int start = 384 - since - length;
                Analysis analysis = run(add(seasonal(length, 48, 8), start, start + length, 6), 48);
                assertTrue(analysis.anomaly(start) == 1 || analysis.levelShift(start) > 0, length + " then " + since);
                assertTrue(analysis.recent(384 - start, AlertOn.UNUSUAL).alert(), length + " then " + since);
            }
        }
    }

    @Test
    void aBurstAtNightAlertsThoughTheDayIsNoisier() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            double[] y = values(720, t -> t % 48 < 24 ? 500 + 30 * random.nextGaussian() : 5 + random.nextGaussian());
            assertTrue(alerts(add(y, 710, 711, 15), 48, 710, 1));
            assertFalse(alerts(add(y, 680, 681, 15), 48, 680, 1));
        }
    }

    @Test
    void aDipAlertsOnASteepRamp() {
        for (int seed = 0; seed < SEEDS; seed++) {
            assertTrue(alerts(add(tame(seed, 600, t -> 10.0 * t), 599, 600, -20 * SIGMA), 24, 599, 1));
        }
    }

    @Test
    void routineSpikesAreAnomaliesButNotUnusual() {
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] y = Synthetic.of(seed, 2000)
                    .season(48, Shape.SINE, 2)
                    .noise(SIGMA)
                    .spikes(40, 6)
                    .build()
                    .values();
            Analysis routine = run(add(y, 1999, 2000, 6), 48);
            assertTrue(routine.recent(1, AlertOn.ANY).alert());
            assertFalse(routine.recent(1, AlertOn.UNUSUAL).alert());
            assertTrue(alerts(add(y, 1999, 2000, 15), 48, 1999, 1), "larger than the routine");
            assertTrue(alerts(add(y, 1988, 2000, 6), 48, 1999, 12), "longer than the routine");
        }
    }
}
