package org.robuststl.support;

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
