package org.robuststl.elasticsearch.collect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.io.stream.NamedWriteableAwareStreamInput;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.indices.breaker.NoneCircuitBreakerService;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.tasks.TaskCancelledException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.elasticsearch.CountingBreaker;
import org.robuststl.elasticsearch.EsLogging;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;
import org.robuststl.elasticsearch.wire.Types;

@ExtendWith(EsLogging.class)
class SeriesReducerTest {
    private static final int BUCKETS = 20_000;

    private CountingBreaker breaker = new CountingBreaker(Long.MAX_VALUE);

    @Test
    void aMergeIsChargedWhileItRunsAndNotAfter() throws Exception {
        assertEquals(2 * BUCKETS, mergeTwoShards(() -> false).buckets().size());
        assertTrue(breaker.peak() > 2 * 10 * BUCKETS, breaker.peak() + " bytes");
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void aSearchThatIsCancelledPartWayStopsAndOwesNothing() {
        assertThrows(TaskCancelledException.class, () -> mergeTwoShards(() -> breaker.getUsed() > 0));
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void aSearchThatIsAlreadyCancelledMergesNothing() {
        assertThrows(TaskCancelledException.class, () -> mergeTwoShards(() -> true));
        assertEquals(0, breaker.peak());
    }

    @Test
    void aBreakerThatTripsPartWayIsOwedNothing() {
        breaker = new CountingBreaker(15 * BUCKETS);
        assertThrows(CircuitBreakingException.class, () -> mergeTwoShards(() -> false));
        assertTrue(breaker.peak() > 0);
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void aShardsResultIsOfferedToTheBreakerAsItIsRead() throws Exception {
        BytesStreamOutput out = new BytesStreamOutput();
        mergeTwoShards(() -> false).writeTo(out);
        NamedWriteableRegistry formats = new NamedWriteableRegistry(
                List.of(new NamedWriteableRegistry.Entry(DocValueFormat.class, "raw", in -> DocValueFormat.RAW)));
        breaker = new CountingBreaker(19 * BUCKETS);
        SeriesModule module = new SeriesModule(() -> Limits.DEFAULT);
        module.start(breakers());
        Writeable.Reader<? extends InternalAggregation> reader =
                module.spec().getResultReaders().get(Types.SERIES);
        assertThrows(
                CircuitBreakingException.class,
                () -> reader.read(new NamedWriteableAwareStreamInput(out.bytes().streamInput(), formats)));
        breaker = new CountingBreaker(21 * BUCKETS);
        module.start(breakers());
        reader.read(new NamedWriteableAwareStreamInput(out.bytes().streamInput(), formats));
        assertEquals(0, breaker.getUsed());
    }

    private NoneCircuitBreakerService breakers() {
        return new NoneCircuitBreakerService() {
            @Override
            public CircuitBreaker getBreaker(String name) {
                return breaker;
            }
        };
    }

    private SeriesResult mergeTwoShards(Supplier<Boolean> cancelled) throws ReflectiveOperationException {
        try (SeriesReducer reducer = new SeriesReducer(partialReduce(cancelled), "test")) {
            for (int shard = 0; shard < 2; shard++) {
                PackedBuckets.Writer writer = new PackedBuckets.Writer(BUCKETS, false, bytes -> {});
                for (long i = 0; i < BUCKETS; i++) {
                    writer.add(2 * i + shard, 1, 1);
                }
                reducer.accept(new SeriesResult("cpu", null, Metric.AVG, DocValueFormat.RAW, ExtendedBounds.NONE)
                        .with(writer.finish(), List.of()));
            }
            return (SeriesResult) reducer.get();
        }
    }

    /** Later releases of Elasticsearch take one more argument, which may be null. */
    private AggregationReduceContext partialReduce(Supplier<Boolean> cancelled) throws ReflectiveOperationException {
        IntConsumer anyCount = buckets -> {};
        Object[] arguments = {
            new BigArrays(null, breakers(), CircuitBreaker.REQUEST),
            null,
            cancelled,
            AggregatorFactories.builder(),
            anyCount
        };
        Constructor<?> constructor = Arrays.stream(AggregationReduceContext.ForPartial.class.getConstructors())
                .filter(candidate -> candidate.getParameterTypes()[3] == AggregatorFactories.Builder.class)
                .findFirst()
                .orElseThrow();
        return (AggregationReduceContext)
                constructor.newInstance(Arrays.copyOf(arguments, constructor.getParameterCount()));
    }
}
