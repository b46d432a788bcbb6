package org.robuststl.decompose.refined.season;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

class ShiftPosteriorTest {
    private static final int SHIFTS = 3;
    private static final int PATCHES = 5;
    private static final double INFLATION = 1.5;

    @Test
    void theMeansAreThoseOverEveryPath() {
        Random random = new Random(1);
        for (int trial = 0; trial < 50; trial++) {
            float[][] cost = new float[SHIFTS][PATCHES];
            for (float[] row : cost) {
                for (int patch = 0; patch < PATCHES; patch++) {
                    row[patch] = 12 * random.nextFloat();
                }
            }
            double[] shiftPenalty = random.doubles(SHIFTS, 0, 4).toArray();
            double[] changePenalty = random.doubles(PATCHES, 0, 4).toArray();
            double[] means = new double[PATCHES];
            ShiftPosterior.means(cost, INFLATION, shiftPenalty, changePenalty, means, new Arena(Budget.UNLIMITED));
            assertArrayEquals(byEnumeration(cost, shiftPenalty, changePenalty), means, 2e-4);
        }
    }

    /** A path starts with no shift. At each patch it stays, or changes to any shift, its own included. */
    private static double[] byEnumeration(float[][] cost, double[] shiftPenalty, double[] changePenalty) {
        double[] sums = new double[PATCHES];
        double total = 0;
        for (int code = 0; code < Math.pow(SHIFTS, PATCHES); code++) {
            int[] path = new int[PATCHES];
            double chance = 1;
            for (int patch = 0, digits = code, before = SHIFTS / 2; patch < PATCHES; patch++, digits /= SHIFTS) {
                int shift = digits % SHIFTS;
                double changing = Math.exp(-(changePenalty[patch] + shiftPenalty[shift] / INFLATION) / 2);
                chance *= ((shift == before ? 1 : 0) + changing) * Math.exp(-cost[shift][patch] / INFLATION / 2);
                path[patch] = shift;
                before = shift;
            }
            for (int patch = 0; patch < PATCHES; patch++) {
                sums[patch] += chance * path[patch];
            }
            total += chance;
        }
        double all = total;
        return Arrays.stream(sums).map(sum -> sum / all).toArray();
    }
}
