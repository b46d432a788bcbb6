package org.robuststl.elasticsearch.collect;

import java.util.function.Supplier;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.NoopCircuitBreaker;
import org.elasticsearch.indices.breaker.CircuitBreakerService;
import org.elasticsearch.plugins.SearchPlugin.AggregationSpec;
import org.elasticsearch.xcontent.ContextParser;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/** Connects {@code robust_stl_series} to its node. */
@Internal
public final class SeriesModule {
    private final Supplier<Limits> limits;
    private volatile CircuitBreaker breaker = new NoopCircuitBreaker(CircuitBreaker.REQUEST);

    public SeriesModule(Supplier<Limits> limits) {
        this.limits = limits;
    }

    public void start(CircuitBreakerService breakers) {
        breaker = breakers.getBreaker(CircuitBreaker.REQUEST);
    }

    public AggregationSpec spec() {
        ContextParser<String, SeriesBuilder> parser = (json, name) -> SeriesBuilder.parse(json, name, limits);
        return new AggregationSpec(Types.SERIES, in -> new SeriesBuilder(in, limits), parser)
                .addResultReader(in -> new SeriesResult(in, this::probe));
    }

    /**
     * From 9.1 to 9.4 Elasticsearch charges a shard's result by its compressed size, and steady series shrink a
     * hundredfold. No search is at hand to hold a charge while one is unpacked, but asking makes the parent breaker look
     * at the real heap.
     */
    private void probe(long bytes) {
        CircuitBreaker asked = breaker;
        asked.addEstimateBytesAndMaybeBreak(bytes, Types.SERIES);
        asked.addWithoutBreaking(-bytes);
    }
}
