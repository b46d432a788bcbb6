package org.robuststl.testing;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.robuststl.support.Budget;

/**
 * A budget that keeps count, watches what its thread really allocates, overwrites the arrays that it gets back, and can
 * cancel.
 */
public final class Ledger implements Budget {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final long cancelAt;
    private final long allocatedAtStart = THREADS.getCurrentThreadAllocatedBytes();
    private long workLimit = Long.MAX_VALUE;
    private long everReserved;
    private long unannounced;
    private long held;
    private long peak;
    private long work;
    private long checks;
    private List<String> lines;

    /** Never cancels. */
    public Ledger() {
        this(Long.MAX_VALUE);
    }

    /** Throws {@link CancellationException} from that check on, counting from 1. */
    public Ledger(long cancelAt) {
        this.cancelAt = cancelAt;
    }

    /** Throws {@link CancellationException} when more work than this is announced. */
    public static Ledger withWorkLimit(long units) {
        Ledger ledger = new Ledger();
        ledger.workLimit = units;
        return ledger;
    }

    /** Adds what it is told to a list. */
    public static Ledger explainingTo(List<String> lines) {
        Ledger ledger = new Ledger();
        ledger.lines = lines;
        return ledger;
    }

    @Override
    public void reserve(long bytes) {
        if (bytes < 0) {
            throw new AssertionError("reserved " + bytes + " bytes");
        }
        unannounced = unannouncedBytes();
        everReserved += bytes;
        held += bytes;
        peak = Math.max(peak, held);
    }

    @Override
    public void release(long bytes) {
        held -= bytes;
        if (held < 0) {
            throw new AssertionError("released " + -held + " bytes more than were reserved");
        }
    }

    @Override
    public void recycle(double[] array) {
        Arrays.fill(array, -0.777e77);
        Budget.super.recycle(array);
    }

    @Override
    public void spend(long units) {
        if (units < 0) {
            throw new AssertionError("announced " + units + " units of work");
        }
        work += units;
        if (work > workLimit) {
            throw new CancellationException();
        }
    }

    @Override
    public void checkCancelled() {
        if (++checks >= cancelAt) {
            throw new CancellationException();
        }
    }

    @Override
    public void explain(Supplier<String> line) {
        if (lines != null) {
            lines.add(line.get());
        }
    }

    /** The most by which allocation has ever run ahead of reservation. */
    public long unannouncedBytes() {
        return Math.max(unannounced, THREADS.getCurrentThreadAllocatedBytes() - allocatedAtStart - everReserved);
    }

    public long heldBytes() {
        return held;
    }

    public long peakBytes() {
        return peak;
    }

    public long work() {
        return work;
    }

    public long checks() {
        return checks;
    }
}
