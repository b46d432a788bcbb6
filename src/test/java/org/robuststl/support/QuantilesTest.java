package org.robuststl.support;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QuantilesTest {
    @Test
    void interpolatesBetweenRanks() {
        assertEquals(2.5, Quantiles.median(new double[] {4, 1, 3, 2, 99}, 4));
        assertEquals(1.75, Quantiles.quantile(new double[] {4, 1, 3, 2}, 4, 0.25));
        assertEquals(Double.NaN, Quantiles.median(new double[3], 0));
    }

    @Test
    void doesNotOverflow() {
        assertEquals(0, Quantiles.median(new double[] {Double.MAX_VALUE, -Double.MAX_VALUE}, 2));
    }

    @Test
    void selectsWithinARangeAndLeavesTheRest() {
        double[] a = {9, 5, 3, 4, 1, 2, 0};
        assertEquals(2, Quantiles.select(a, 1, 6, 2));
        assertEquals(9, a[0]);
        assertEquals(0, a[6]);
        assertEquals(1, Quantiles.greatest(a, 1, 2));
        assertEquals(3, Quantiles.least(a, 3, 6));
    }

    @Test
    void theMedianOfNineIsRightForEveryPatternOfTwoValues() {
        for (int bits = 0; bits < 1 << 9; bits++) {
            double[] a = new double[10];
            for (int i = 0; i < 9; i++) {
                a[i + 1] = (bits >> i) & 1;
            }
            assertEquals(Integer.bitCount(bits) > 4 ? 1 : 0, Quantiles.medianOfNine(a, 1));
        }
    }

    /** The cycles fall in and out of step with the sample that a long range takes its pivot from. */
    @Test
    void selectionInALongRangeAgreesWithSortingAndStaysInside() {
        Random random = new Random(2);
        for (int trial = 0; trial < 400; trial++) {
            int n = 300 + random.nextInt(3000);
            int cycle = trial % 2 == 0 ? n / (int) Math.sqrt(n) : 1 + random.nextInt(n);
            double[] a = new double[n + 2];
            for (int i = 1; i <= n; i++) {
                a[i] = trial % 3 == 0 ? random.nextInt(cycle) : i % cycle;
            }
            a[0] = Double.POSITIVE_INFINITY;
            a[n + 1] = Double.NEGATIVE_INFINITY;
            double[] sorted = a.clone();
            Arrays.sort(sorted, 1, n + 1);
            int rank = trial % 5 == 0 ? 1 + random.nextInt(2) * (n - 1) : 1 + random.nextInt(n);
            assertEquals(sorted[rank], Quantiles.select(a, 1, n + 1, rank));
            Arrays.sort(a, 1, rank);
            Arrays.sort(a, rank + 1, n + 1);
            assertArrayEquals(sorted, a);
        }
    }

    @Test
    void selectionAgreesWithSorting() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            int n = 1 + random.nextInt(200);
            double[] a = random.ints(n, 0, 1 + random.nextInt(n))
                    .mapToDouble(i -> i == 3 ? Double.POSITIVE_INFINITY : i)
                    .toArray();
            double[] sorted = a.clone();
            Arrays.sort(sorted);
            int rank = random.nextInt(n);
            assertEquals(sorted[rank], Quantiles.select(a, n, rank));
            for (int i = 0; i < n; i++) {
                assertTrue(i < rank ? a[i] <= sorted[rank] : a[i] >= sorted[rank]);
            }
        }
    }
}
