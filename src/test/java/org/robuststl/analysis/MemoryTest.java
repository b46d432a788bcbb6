package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.robuststl.testing.Ledger;
import org.robuststl.testing.Synthetic;

class MemoryTest {
    private static final int LENGTH = 288 * 70;

    private final Series series = Series.of(Synthetic.metric(1, 288, 70).build().values());

    @Test
    void anAnalysisTakesAtMost500BytesABucket() {
        for (List<Integer> periods : List.of(List.<Integer>of(), List.of(288), List.of(12, 288, 2016))) {
            long peak = run(periods).peakBytes();
            assertTrue(peak <= 500L * LENGTH, periods + " takes " + peak / LENGTH);
        }
    }

    @Test
    void andNoMoreWhenItIsFullOfIncidents() {
        double[] y = Synthetic.metric(1, 288, 49).build().values();
        for (int t = 0; t < y.length; t += 50) {
            y[t] += t;
        }
        Ledger ledger = new Ledger();
        Analysis.run(Series.of(y), Options.of(List.of(12, 288, y.length / 2)), ledger);
        assertTrue(ledger.peakBytes() <= 500L * y.length, "takes " + ledger.peakBytes() / y.length);
    }

    /** With one period only: further ones reuse a reservation, and the ledger cannot tell garbage from what is held. */
    @Test
    void whatIsAllocatedIsChargedFirst() {
        run(List.of(288));
        Ledger ledger = run(List.of(288));
        assertEquals(0, ledger.unannouncedBytes(), 0.02 * ledger.peakBytes());
    }

    private Ledger run(List<Integer> periods) {
        Ledger ledger = new Ledger();
        Analysis.run(series, Options.of(periods), ledger);
        return ledger;
    }
}
