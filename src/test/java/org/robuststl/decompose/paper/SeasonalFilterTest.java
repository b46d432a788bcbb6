package org.robuststl.decompose.paper;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.robuststl.support.Budget;

class SeasonalFilterTest {
    private static final FilterWindow SAME_PHASE = new FilterWindow(0, 1, Double.POSITIVE_INFINITY);

    @Test
    void followsTheEquation() {
        double[] y = {1, 4, 2, 0, 2, 5, 1, 1, 0, 3, 3, 2};
        double[] expected = {
            1.157544469, 3.256872168, 2.162336269, 1.139271842, 1.535497209, 3.204142041,
            2.095287468, 1.563864624, 1.160074679, 2.864509714, 2.272552842, 1.066195842
        };
        assertArrayEquals(expected, filter(y, 4, 2, new FilterWindow(1, 1, 2)), 1e-9);
    }

    @Test
    void usesEarlierCyclesAndOnlyThenLaterOnes() {
        double[] y = {1, 0, 2, 0, 4, 0, 8, 0};
        assertArrayEquals(new double[] {3, 0, 2.5, 0, 1.5, 0, 3, 0}, filter(y, 2, 2, SAME_PHASE), 1e-12);
        assertEquals(7 / 3.0, filter(y, 2, Integer.MAX_VALUE, SAME_PHASE)[6], 1e-12);
    }

    @Test
    void followsAShiftedEdge() {
        double[] y = {0, 0, 1, 1, 0, 0, 0, 0, 0, 1, 1, 0};
        assertArrayEquals(y, filter(y, 6, 1, new FilterWindow(1, 1, 0.01)));
    }

    @Test
    void anOutlierGetsTheNearestValueAndLeavesNoEcho() {
        double[] y = {0, 1, 0, 2, 0, 1e6, 0, 2};
        assertArrayEquals(new double[] {0, 2, 0, 1, 0, 2, 0, 2}, filter(y, 2, 2, new FilterWindow(0, 0, 0)));
    }

    @Test
    void reachesPastGaps() {
        double[] y = {1, 5, NaN, 6, NaN, 7, 2, 8};
        assertArrayEquals(new double[] {2, 6, 1, 5, 1, 6, 1, 7}, filter(y, 2, 1, SAME_PHASE));
    }

    @Test
    void anEdgeStaysSharpInAGap() {
        double[] y = {0, 0, 1, 1, 0, NaN, NaN, 1};
        assertArrayEquals(new double[] {0, 0, 1, 1, 0, 0, 1, 1}, filter(y, 4, 1, new FilterWindow(2, 1, 0.01)));
    }

    @Test
    void bridgesAPhaseThatWasNeverObserved() {
        double[] y = {1, NaN, NaN, 7, 1, NaN, NaN, 7};
        assertArrayEquals(new double[] {1, 3, 5, 7, 1, 3, 5, 7}, filter(y, 4, 1, SAME_PHASE), 1e-12);
    }

    private static double[] filter(double[] y, int period, int cycles, FilterWindow window) {
        double[] season = new double[y.length];
        SeasonalFilter.apply(y, period, cycles, window, season, Budget.UNLIMITED);
        return season;
    }
}
