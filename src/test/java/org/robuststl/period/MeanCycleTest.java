package org.robuststl.period;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

class MeanCycleTest {
    private static final double GAP = Double.NaN;

    @Test
    void aSawtoothOnASlopeIsSeparatedExactlyDespiteGapsAndAPartCycle() {
        double[] season = {1, 2, GAP, 7};
        double[] x = new double[18];
        Arrays.setAll(x, i -> i == 5 ? GAP : season[i % 4] + 0.3 * i);
        double[] level = new double[x.length];
        Arrays.setAll(level, i -> i == 5 ? GAP : season[i % 4]);
        double[] nothing = Arrays.stream(level).map(value -> 0 * value).toArray();

        MeanCycle cycle = new MeanCycle(x, 4, new Arena(Budget.UNLIMITED));
        double[] departures = new double[x.length];
        cycle.subtract(x, departures);

        assertArrayEquals(new int[] {5, 4, 0, 4}, cycle.counts);
        assertArrayEquals(season, cycle.means, 1e-12);
        assertArrayEquals(level, x, 1e-12);
        assertArrayEquals(nothing, departures, 1e-12);
    }
}
