package org.robuststl.elasticsearch.limits;

import java.util.Map;
import java.util.function.Supplier;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.NoopCircuitBreaker;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.indices.breaker.CircuitBreakerService;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.tasks.TaskCancelledException;
import org.robuststl.analysis.Analysis;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** Charges one series to the request breaker and to the search's limits. Closing it gives back the working memory. */
@Internal
public final class SeriesBudget implements Budget, Releasable {
    private final String aggregation;
    private final SearchScope scope;
    private final SearchScope.Ledger ledger;
    private final Supplier<Boolean> cancelled;
    private final CircuitBreaker breaker;
    private long reserved;

    /** Series with the same {@code reduce} count towards the same limits. */
    public SeriesBudget(
            String aggregation, SearchScope scope, Object reduce, Supplier<Boolean> cancelled, CircuitBreaker breaker) {
        this.aggregation = aggregation;
        this.scope = scope;
        this.cancelled = cancelled;
        this.breaker = breaker;
        ledger = scope.ledger(reduce);
    }

    public static SeriesBudget of(String aggregation, SearchScope scope, AggregationReduceContext context) {
        CircuitBreakerService breakers = context.bigArrays().breakerService();
        CircuitBreaker breaker = breakers == null
                ? new NoopCircuitBreaker(CircuitBreaker.REQUEST)
                : breakers.getBreaker(CircuitBreaker.REQUEST);
        return new SeriesBudget(aggregation, scope, context, context.isCanceled(), breaker);
    }

    public Map<Object, Analysis> analyses() {
        return ledger.analyses;
    }

    /** Counts a series, and refuses at once if all the aggregations that will read it are too many. */
    public void admit(double buckets, int readers) {
        double wanted = Math.max(ledger.buckets + buckets, buckets * readers);
        if (Double.isNaN(wanted) || wanted > scope.limits().buckets()) {
            throw scope.limits().tooManyBuckets(aggregation, wanted);
        }
        ledger.buckets += buckets;
    }

    /** Announces memory that outlives the series, as part of the response. */
    public void retain(long bytes) {
        breaker.addEstimateBytesAndMaybeBreak(bytes, Types.BUCKETS);
        scope.hold(breaker, bytes);
    }

    /** Leaves all that is reserved now charged until the search answers. */
    public void retainReserved() {
        scope.hold(breaker, reserved);
        reserved = 0;
    }

    @Override
    public void reserve(long bytes) {
        breaker.addEstimateBytesAndMaybeBreak(bytes, Types.BUCKETS);
        reserved += bytes;
    }

    @Override
    public void release(long bytes) {
        long owed = Math.min(bytes, reserved);
        breaker.addWithoutBreaking(-owed);
        reserved -= owed;
    }

    @Override
    public void spend(long work) {
        checkCancelled();
        ledger.work += (double) work;
        if (ledger.work > scope.limits().work()) {
            throw scope.limits().tooMuchWork(aggregation, ledger.work);
        }
    }

    @Override
    public void checkCancelled() {
        if (cancelled.get()) {
            throw new TaskCancelledException("cancelled during " + aggregation);
        }
    }

    @Override
    public void close() {
        release(reserved);
    }
}
