package org.robuststl.elasticsearch;

import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.common.breaker.NoopCircuitBreaker;

/** A request breaker that trips above a limit and remembers its peak. */
public final class CountingBreaker extends NoopCircuitBreaker {
    private final long limit;
    private long used;
    private long peak;

    public CountingBreaker(long limit) {
        super(CircuitBreaker.REQUEST);
        this.limit = limit;
    }

    @Override
    public synchronized void addEstimateBytesAndMaybeBreak(long bytes, String label) {
        if (used + bytes > limit) {
            throw new CircuitBreakingException(label, CircuitBreaker.Durability.TRANSIENT);
        }
        addWithoutBreaking(bytes);
    }

    @Override
    public synchronized void addWithoutBreaking(long bytes) {
        used += bytes;
        peak = Math.max(peak, used);
    }

    @Override
    public synchronized long getUsed() {
        return used;
    }

    public synchronized long peak() {
        return peak;
    }
}
