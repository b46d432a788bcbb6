package org.robuststl.elasticsearch.limits;

import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.core.Releasable;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Analysis;
import org.robuststl.support.Internal;

/** What all our aggregations in one search share: the time, the limits, and the memory that their results hold. */
@Internal
public final class SearchScope implements Releasable {
    private final long now;
    private final Limits limits;

    /** Async search reduces anew for each look at its progress, and each reduce has the limits to itself. */
    private final Map<Object, Ledger> ledgers = new WeakHashMap<>();

    private @Nullable CircuitBreaker breaker;
    private long held;
    private boolean closed;

    /** The running totals of one reduce, which has one thread, and the analyses that it may need again. */
    static final class Ledger {
        final Map<Object, Analysis> analyses = new HashMap<>();
        double buckets;
        double work;
    }

    public SearchScope(long now, Limits limits) {
        this.now = now;
        this.limits = limits;
    }

    public long now() {
        return now;
    }

    public Limits limits() {
        return limits;
    }

    synchronized Ledger ledger(Object reduce) {
        Ledger ledger = ledgers.get(reduce);
        if (ledger == null) {
            release();
            ledger = new Ledger();
            ledgers.put(reduce, ledger);
        }
        return ledger;
    }

    /** Takes over bytes already charged, until the search answers. A cancelled search may have answered already. */
    synchronized void hold(CircuitBreaker charged, long bytes) {
        breaker = charged;
        held += bytes;
        if (closed) {
            release();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        ledgers.clear();
        release();
    }

    private void release() {
        if (breaker != null && held != 0) {
            breaker.addWithoutBreaking(-held);
            held = 0;
        }
    }
}
