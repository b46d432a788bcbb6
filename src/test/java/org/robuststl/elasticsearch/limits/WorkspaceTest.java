package org.robuststl.elasticsearch.limits;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.elasticsearch.CountingBreaker;
import org.robuststl.elasticsearch.EsLogging;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;
import org.robuststl.testing.Synthetic;

@ExtendWith(EsLogging.class)
class WorkspaceTest {
    private static final int LENGTH = 1_000;
    private static final long BYTES = Arena.bytesOfDoubles(LENGTH);

    private final CountingBreaker breaker = new CountingBreaker(Long.MAX_VALUE);
    private final SearchScope scope = new SearchScope(0, Limits.DEFAULT, false);

    private SeriesBudget series(boolean inFleet) {
        return new SeriesBudget("test", scope, this, () -> false, breaker, inFleet);
    }

    /** The array that a series worked in. */
    private double[] work(boolean inFleet) {
        try (SeriesBudget budget = series(inFleet);
                Arena arena = new Arena(budget)) {
            double[] array = arena.doubles(LENGTH);
            assertArrayEquals(new double[LENGTH], array);
            Arrays.fill(array, 7);
            return array;
        }
    }

    @Test
    void theSeriesOfAFleetShareArraysThatStayChargedUntilTheSearchEnds() {
        assertSame(work(true), work(true));
        assertEquals(BYTES, breaker.getUsed());
        assertEquals(BYTES, breaker.peak());
        scope.close();
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void anyOtherSeriesLeavesNothingBehind() {
        assertNotSame(work(false), work(false));
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void aSpareArrayMakesWayForOtherMemory() {
        double[] first = work(true);
        try (SeriesBudget budget = series(true)) {
            budget.reserve(1);
        }
        assertNotSame(first, work(true));
        assertEquals(BYTES, breaker.peak());
    }

    @Test
    void aFleetThatOutlivesItsSearchKeepsNoArray() {
        double[] first = work(true);
        scope.close();
        assertNotSame(first, work(true));
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void reuseChangesNoAnswerAndRaisesNoPeak() {
        long peak = 0;
        for (int host = 0; host < 6; host++) {
            Series series =
                    Series.of(Synthetic.metric(host, 48, 8 + host / 2).build().values());
            Ledger alone = new Ledger();
            double[] expected = scores(series, alone);
            peak = Math.max(peak, alone.peakBytes());
            try (SeriesBudget budget = series(true)) {
                assertArrayEquals(expected, scores(series, budget));
            }
        }
        assertTrue(peak > 0);
        assertEquals(peak, breaker.peak());
    }

    private static double[] scores(Series series, Budget budget) {
        Analysis analysis = Analysis.run(series, Options.of(List.of()), budget);
        return IntStream.range(0, series.values().length)
                .mapToDouble(analysis::score)
                .toArray();
    }
}
