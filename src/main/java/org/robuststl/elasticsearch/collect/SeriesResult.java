package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator.PipelineTree;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** One series, from one shard or merged from many. The response shows only a few facts about it. */
@Internal
public final class SeriesResult extends InternalAggregation {
    /** The header's block where buckets are detailed. Only a request that no older node accepts makes them so. */
    private static final byte[] DETAILED = {1};

    private final Metric metric;
    private final DocValueFormat format;
    private final ExtendedBounds bounds;
    private final PackedBuckets buckets;

    /** Only for a rate. */
    private final List<Counter> counters;

    /** After the final reduce the values stay on this node: async search would store them, and refuses over 10 MB. */
    private final @Nullable Final complete;

    /** What the final reduce adds, and does not send: its search, and why the series has no values if it has none. */
    record Final(
            SeriesBuilder.@Nullable Search search, @Nullable String fault) {}

    /** Takes the value of a bucket that holds a document. */
    public interface Visitor {
        void visit(long key, double value);
    }

    /** With no document. */
    SeriesResult(
            String name,
            @Nullable Map<String, Object> metadata,
            Metric metric,
            DocValueFormat format,
            ExtendedBounds bounds) {
        super(name, metadata);
        this.metric = metric;
        this.format = format;
        this.bounds = bounds;
        buckets = PackedBuckets.EMPTY;
        counters = List.of();
        complete = null;
    }

    private SeriesResult(
            SeriesResult like,
            Metric metric,
            PackedBuckets buckets,
            List<Counter> counters,
            ExtendedBounds bounds,
            @Nullable Final complete) {
        super(like.name, like.metadata);
        format = like.format;
        this.metric = metric;
        this.bounds = bounds;
        this.buckets = buckets;
        this.counters = counters;
        this.complete = complete;
    }

    public SeriesResult(StreamInput in) throws IOException {
        this(in, bytes -> {});
    }

    /** {@code probe} is told of memory before it is allocated. */
    SeriesResult(StreamInput in, LongConsumer probe) throws IOException {
        super(in);
        byte[] added = Wire.readHeader(in);
        metric = Metric.valueOf(in.readString());
        format = in.readNamedWriteable(DocValueFormat.class);
        bounds = new ExtendedBounds(in.readOptionalLong(), in.readOptionalLong());
        complete = in.readBoolean() ? new Final(null, null) : null;
        buckets = PackedBuckets.read(in, added.length > 0 && added[0] == DETAILED[0], probe);
        counters = metric == Metric.RATE ? in.readCollectionAsList(each -> Counter.read(each, probe)) : List.of();
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        Wire.writeHeader(out, buckets.detailed() ? DETAILED : new byte[0]);
        out.writeString(metric.name());
        out.writeNamedWriteable(format);
        out.writeOptionalLong(bounds.min());
        out.writeOptionalLong(bounds.max());
        out.writeBoolean(complete != null);
        sent().writeTo(out);
        if (metric == Metric.RATE) {
            out.writeCollection(counters);
        }
    }

    private PackedBuckets sent() {
        return complete == null ? buckets : buckets.withoutValues();
    }

    SeriesResult with(PackedBuckets collected, List<Counter> itsCounters) {
        return new SeriesResult(this, metric, collected, itsCounters, bounds, null);
    }

    SeriesResult completed(Metric readAs, PackedBuckets values, ExtendedBounds resolved, Final facts) {
        return new SeriesResult(this, readAs, values, List.of(), resolved, facts);
    }

    ExtendedBounds bounds() {
        return bounds;
    }

    List<Counter> counters() {
        return counters;
    }

    PackedBuckets buckets() {
        return buckets;
    }

    Metric metric() {
        return metric;
    }

    /** Whether an empty bucket is an observation of 0. A sum's is, where the gap policy keeps values. */
    public boolean isZeroWhenEmpty(boolean keepValues) {
        return metric == Metric.COUNT || (metric == Metric.SUM && keepValues);
    }

    /** Why a rate has no values although it has documents, with what to change; or null. */
    public @Nullable String counterFault() {
        return complete == null ? null : complete.fault;
    }

    public DocValueFormat format() {
        return format;
    }

    /** As in a histogram, one bound alone makes no bucket. */
    private boolean isEmpty() {
        return buckets.size() == 0 && (bounds.min() == null || bounds.max() == null);
    }

    private long firstKey() {
        Long min = bounds.min();
        return Math.min(min == null ? Long.MAX_VALUE : min, buckets.size() == 0 ? Long.MAX_VALUE : buckets.firstKey());
    }

    private long lastKey() {
        Long max = bounds.max();
        return Math.max(max == null ? Long.MIN_VALUE : max, buckets.size() == 0 ? Long.MIN_VALUE : buckets.lastKey());
    }

    /** How many buckets of this width a histogram would have. */
    private double span(double width) {
        return isEmpty()
                ? 0
                : Math.max(buckets.size(), Math.rint(((double) lastKey() - (double) firstKey()) / width) + 1);
    }

    /** At least as many as {@link #keys} has. */
    public int mostKeys() {
        return buckets.size() + 2;
    }

    /** Ascending: the first and the last key, and those between them that hold a document. */
    public double[] keys() {
        if (isEmpty()) {
            return new double[0];
        }
        double[] keys = new double[mostKeys()];
        int count = 0;
        if (buckets.size() == 0 || firstKey() < buckets.firstKey()) {
            keys[count++] = (double) firstKey();
        }
        for (PackedBuckets.Cursor cursor = buckets.cursor(); cursor.next(); ) {
            keys[count++] = (double) cursor.key;
        }
        if ((double) lastKey() > keys[count - 1]) {
            keys[count++] = (double) lastKey();
        }
        return Arrays.copyOf(keys, count);
    }

    /** In order of key. A value is not finite where the documents lack the field, unless it is a sum or count. */
    public void forEach(Visitor visitor) {
        for (PackedBuckets.Cursor cursor = buckets.cursor(); cursor.next(); ) {
            visitor.visit(cursor.key, valueAt(cursor));
        }
    }

    double valueAt(PackedBuckets.Cursor cursor) {
        return metric == Metric.AVG || metric == Metric.SHARE ? cursor.value / (double) cursor.count : cursor.value;
    }

    /**
     * Counts this series towards the limits. A {@code terms} may merge groups that it then drops, but comes here only
     * with those that it keeps, and with all of them before the first is analysed.
     */
    @Override
    public InternalAggregation reducePipelines(
            InternalAggregation reduced, AggregationReduceContext context, PipelineTree pipelines) {
        SeriesBuilder.Search search = complete == null ? null : complete.search;
        if (search != null) {
            try (SeriesBudget budget =
                    SeriesBudget.of(Types.describe(Types.SERIES, name), search.scope(), context, true)) {
                budget.admitToFleet(span(search.width()), search.readers());
            }
        }
        return super.reducePipelines(reduced, context, pipelines);
    }

    @Override
    public String getWriteableName() {
        return Types.SERIES;
    }

    @Override
    protected AggregatorReducer getLeaderReducer(AggregationReduceContext context, int size) {
        return new SeriesReducer(context, Types.describe(Types.SERIES, name));
    }

    @Override
    protected boolean mustReduceOnSingleInternalAgg() {
        return true;
    }

    @Override
    public Object getProperty(List<String> path) {
        if (path.isEmpty()) {
            return this;
        }
        throw new IllegalArgumentException(
                Types.describe(Types.SERIES, name) + " has no value " + path + ": only a robust_stl_summary reads it");
    }

    @Override
    public XContentBuilder doXContentBody(XContentBuilder builder, Params params) throws IOException {
        builder.field("filled_buckets", buckets.size());
        if (isEmpty()) {
            return builder.nullField("first_key").nullField("last_key");
        }
        return builder.field("first_key", firstKey())
                .field("first_key_as_string", format.format(firstKey()).toString())
                .field("last_key", lastKey())
                .field("last_key_as_string", format.format(lastKey()).toString());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SeriesResult result
                && super.equals(other)
                && metric == result.metric
                && format.equals(result.format)
                && bounds.equals(result.bounds)
                && counters.equals(result.counters)
                && (complete == null) == (result.complete == null)
                && sent().equals(result.sent());
    }

    @Override
    public int hashCode() {
        return Objects.hash(super.hashCode(), metric, bounds, sent());
    }
}
