package org.robuststl.support;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SortingNetworkTest {
    private static double[] column(double[][] rows, int column) {
        return Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
    }

    @Test
    void sortsColumnsOfAnyHeight() {
        Random random = new Random(1);
        for (int height = 0; height <= 33; height++) {
            double[][] rows = new double[height][];
            Arrays.setAll(rows, row -> random.ints(200, -9, 9).asDoubleStream().toArray());
            double[][] sorted = new double[200][];
            Arrays.setAll(sorted, c -> Arrays.stream(column(rows, c)).sorted().toArray());
            SortingNetwork.sortColumns(rows);
            for (int c = 0; c < sorted.length; c++) {
                assertArrayEquals(sorted[c], column(rows, c));
            }
        }
    }

    @Test
    void aGapFillsItsOwnColumnOnly() {
        for (int gap = 0; gap < 6; gap++) {
            double[][] rows = new double[6][];
            Arrays.setAll(rows, row -> new double[] {row, 5 - row});
            rows[gap][0] = Double.NaN;
            SortingNetwork.sortColumns(rows);
            assertTrue(Arrays.stream(column(rows, 0)).allMatch(Double::isNaN));
            assertArrayEquals(new double[] {0, 1, 2, 3, 4, 5}, column(rows, 1));
        }
    }
}
