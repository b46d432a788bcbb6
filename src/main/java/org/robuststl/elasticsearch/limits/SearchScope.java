package org.robuststl.elasticsearch.limits;

import java.util.HashMap;
import java.util.Map;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.transport.Transports;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Analysis;
import org.robuststl.support.Internal;

/** What all our aggregations in one search share: the time, the limits, and the memory that their results hold. */
@Internal
public final class SearchScope implements Releasable {
    private final long now;
    private final Limits limits;
    private final boolean polled;

    /**
     * Async search reduces anew for each look at its progress, perhaps while the final reduce runs. Nothing says when
     * such a reduce has answered, but it has by the time that its thread starts another.
     */
    private final Map<Thread, Ledger> ledgers = new HashMap<>();

    private boolean closed;

    /** An analysis that another aggregation has yet to read. */
    record Shared(Analysis analysis, long bytes, int readsLeft) {}

    /** The running totals of one reduce, which has one thread and the limits to itself. */
    static final class Ledger {
        final Map<Object, Shared> analyses = new HashMap<>();
        final Workspace workspace = new Workspace();
        double buckets;
        double work;
        double fleetBuckets;
        double fleetWork;

        private final Object reduce;
        private @Nullable CircuitBreaker breaker;
        private long held;

        private Ledger(Object reduce) {
            this.reduce = reduce;
        }

        private void release() {
            if (breaker != null && held != 0) {
                breaker.addWithoutBreaking(-held);
                held = 0;
            }
        }
    }

    /** A search is {@code polled} if it may be asked for its results so far. */
    public SearchScope(long now, Limits limits, boolean polled) {
        this.now = now;
        this.limits = limits;
        this.polled = polled;
    }

    public long now() {
        return now;
    }

    public Limits limits() {
        return limits;
    }

    /** Whether this is a look at the search's progress from a thread that other connections are waiting for. */
    public boolean isPollOnTransportThread() {
        return polled && Transports.isTransportThread(Thread.currentThread());
    }

    @SuppressWarnings("ReferenceEquality") // A reduce is known by its identity.
    synchronized Ledger ledger(Object reduce) {
        Ledger ledger = ledgers.get(Thread.currentThread());
        if (ledger == null || ledger.reduce != reduce) {
            if (ledger != null) {
                ledger.release();
            }
            ledger = new Ledger(reduce);
            ledgers.put(Thread.currentThread(), ledger);
        }
        return ledger;
    }

    /** Takes over bytes already charged, until the search answers. A cancelled search may have answered already. */
    synchronized void hold(Ledger ledger, CircuitBreaker charged, long bytes) {
        ledger.breaker = charged;
        ledger.held += bytes;
        if (closed) {
            ledger.release();
        }
    }

    /** Hands back as many of these bytes as are still held, and still charged. */
    synchronized long takeBack(Ledger ledger, long bytes) {
        long taken = Math.min(bytes, ledger.held);
        ledger.held -= taken;
        return taken;
    }

    @Override
    public synchronized void close() {
        closed = true;
        ledgers.values().forEach(Ledger::release);
        ledgers.clear();
    }
}
