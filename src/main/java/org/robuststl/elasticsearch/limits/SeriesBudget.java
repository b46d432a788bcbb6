package org.robuststl.elasticsearch.limits;

import java.util.function.Supplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.NoopCircuitBreaker;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.indices.breaker.CircuitBreakerService;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.tasks.TaskCancelledException;
import org.robuststl.analysis.Analysis;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** Charges one series to the request breaker and to the search's limits. Closing it gives back the working memory, or in a fleet leaves it to the next series. */
@Internal
public final class SeriesBudget implements Budget, Releasable {
    private static final Logger WHY = LogManager.getLogger("org.robuststl.why");

    private final String aggregation;
    private final SearchScope scope;
    private final SearchScope.Ledger ledger;
    private final Supplier<Boolean> cancelled;
    private final CircuitBreaker breaker;
    private final boolean inFleet;
    private long reserved;
    private double work;

    /** What is released stays on the breaker, since each question to it measures the whole heap. */
    private final Workspace workspace;

    /** Series with the same {@code reduce} count towards the same limits, which are others for those in a fleet. */
    public SeriesBudget(
            String aggregation,
            SearchScope scope,
            Object reduce,
            Supplier<Boolean> cancelled,
            CircuitBreaker breaker,
            boolean inFleet) {
        this.inFleet = inFleet;
        this.aggregation = aggregation;
        this.scope = scope;
        this.cancelled = cancelled;
        this.breaker = breaker;
        ledger = scope.ledger(reduce);
        workspace = inFleet ? ledger.workspace : new Workspace();
        workspace.setFree(scope.takeBack(ledger, workspace.free()));
    }

    /** In a final reduce. Each has a tree of pipelines of its own, which the contexts of all its aggregations share. */
    public static SeriesBudget of(
            String aggregation, SearchScope scope, AggregationReduceContext context, boolean inFleet) {
        return new SeriesBudget(
                aggregation, scope, context.pipelineTreeRoot(), context.isCanceled(), requestBreaker(context), inFleet);
    }

    public static CircuitBreaker requestBreaker(AggregationReduceContext context) {
        CircuitBreakerService breakers = context.bigArrays().breakerService();
        return breakers == null
                ? new NoopCircuitBreaker(CircuitBreaker.REQUEST)
                : breakers.getBreaker(CircuitBreaker.REQUEST);
    }

    /** Counts a series, and refuses at once if all the aggregations that will read it are too many. */
    public void admit(double buckets, int readers) {
        double wanted = inFleet ? buckets : Math.max(ledger.buckets + buckets, buckets * readers);
        if (Double.isNaN(wanted) || wanted > scope.limits().buckets()) {
            throw scope.limits().tooManyBuckets(aggregation, wanted);
        }
        ledger.buckets += inFleet ? 0 : buckets;
    }

    /** Counts a collected series for all its readers, before any is analysed. */
    public void admitToFleet(double buckets, int readers) {
        admit(buckets, readers);
        ledger.fleetBuckets += buckets * readers;
        if (ledger.fleetBuckets > scope.limits().fleetBuckets()) {
            throw scope.limits().tooManyFleetBuckets(aggregation, ledger.fleetBuckets);
        }
    }

    /** The analysis with this key. The first of its {@code readers} makes it, and it is charged until the last is done. */
    public Analysis shared(Object key, int readers, Supplier<Analysis> analyse) {
        SearchScope.Shared found = ledger.analyses.remove(key);
        Analysis analysis = found == null ? analyse.get() : found.analysis();
        long bytes = found == null ? reserved : scope.takeBack(ledger, found.bytes());
        reserved += found == null ? 0 : bytes;
        int readsLeft = (found == null ? readers : found.readsLeft()) - 1;
        if (readsLeft > 0) {
            ledger.analyses.put(key, new SearchScope.Shared(analysis, bytes, readsLeft));
            reserved -= bytes;
            retainCharged(bytes);
        }
        return analysis;
    }

    /** Announces memory that outlives the series, as part of the response. */
    public void retain(long bytes) {
        breaker.addEstimateBytesAndMaybeBreak(bytes, Types.BUCKETS);
        retainCharged(bytes);
    }

    /** Leaves bytes that are already on the breaker there until the search answers. */
    public void retainCharged(long bytes) {
        scope.hold(ledger, breaker, bytes);
    }

    @Override
    public void reserve(long bytes) {
        if (bytes > workspace.free()) {
            breaker.addEstimateBytesAndMaybeBreak(bytes - workspace.free(), Types.BUCKETS);
        }
        workspace.setFree(Math.max(0, workspace.free() - bytes));
        reserved += bytes;
    }

    @Override
    public void release(long bytes) {
        long owed = Math.min(bytes, reserved);
        workspace.setFree(workspace.free() + owed);
        reserved -= owed;
    }

    @Override
    public double[] doubles(long length) {
        double[] spare = workspace.take(length);
        reserve(Arena.bytesOfDoubles(length));
        return spare == null ? new double[Math.toIntExact(length)] : spare;
    }

    @Override
    public void recycle(double[] array) {
        release(Arena.bytesOfDoubles(array.length));
        workspace.put(array);
    }

    @Override
    public void spend(long units) {
        checkCancelled();
        work += (double) units;
        if (inFleet) {
            ledger.fleetWork += (double) units;
        } else {
            ledger.work += (double) units;
        }
        double wanted = inFleet ? work : ledger.work;
        if (wanted > scope.limits().work()) {
            throw scope.limits().tooMuchWork(aggregation, wanted);
        }
        if (ledger.fleetWork > scope.limits().fleetWork()) {
            throw scope.limits().tooMuchFleetWork(aggregation, ledger.fleetWork);
        }
    }

    @Override
    public void checkCancelled() {
        if (cancelled.get()) {
            throw new TaskCancelledException("cancelled during " + aggregation);
        }
    }

    /** The number tells the lines of one series from those of the others that are analysed meanwhile. */
    @Override
    public void explain(Supplier<String> line) {
        if (WHY.isDebugEnabled()) {
            String name = aggregation.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
            WHY.debug("{} series {}: {}", name, System.identityHashCode(this), line.get());
        }
    }

    @Override
    public void close() {
        release(reserved);
        if (inFleet) {
            retainCharged(workspace.free());
        } else {
            breaker.addWithoutBreaking(-workspace.free());
            workspace.setFree(0);
        }
    }
}
