package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** One series, from one shard or merged from many. The response shows only a few facts about it. */
@Internal
public final class SeriesResult extends InternalAggregation {
    private final Metric metric;
    private final DocValueFormat format;

    /** The keys of {@code extended_bounds}. */
    private final @Nullable Long min;

    private final @Nullable Long max;
    private final PackedBuckets buckets;

    /** After the final reduce the values stay on this node: async search would store them, and refuses over 10 MB. */
    private final boolean complete;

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
            @Nullable Long min,
            @Nullable Long max) {
        super(name, metadata);
        this.metric = metric;
        this.format = format;
        this.min = min;
        this.max = max;
        buckets = PackedBuckets.EMPTY;
        complete = false;
    }

    private SeriesResult(SeriesResult like, PackedBuckets buckets, boolean complete) {
        super(like.name, like.metadata);
        metric = like.metric;
        format = like.format;
        min = like.min;
        max = like.max;
        this.buckets = buckets;
        this.complete = complete;
    }

    public SeriesResult(StreamInput in) throws IOException {
        super(in);
        Wire.readHeader(in);
        metric = Metric.valueOf(in.readString());
        format = in.readNamedWriteable(DocValueFormat.class);
        min = in.readOptionalLong();
        max = in.readOptionalLong();
        complete = in.readBoolean();
        buckets = PackedBuckets.read(in);
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        Wire.writeHeader(out);
        out.writeString(metric.name());
        out.writeNamedWriteable(format);
        out.writeOptionalLong(min);
        out.writeOptionalLong(max);
        out.writeBoolean(complete);
        sent().writeTo(out);
    }

    private PackedBuckets sent() {
        return complete ? buckets.withoutValues() : buckets;
    }

    SeriesResult with(PackedBuckets collected) {
        return new SeriesResult(this, collected, false);
    }

    SeriesResult completed() {
        return new SeriesResult(this, buckets, true);
    }

    PackedBuckets buckets() {
        return buckets;
    }

    Metric metric() {
        return metric;
    }

    /** Whether an empty bucket is an observation of 0. */
    public boolean isCount() {
        return metric == Metric.COUNT;
    }

    public DocValueFormat format() {
        return format;
    }

    /** As in a histogram, one bound alone makes no bucket. */
    private boolean isEmpty() {
        return buckets.size() == 0 && (min == null || max == null);
    }

    private long firstKey() {
        return Math.min(min == null ? Long.MAX_VALUE : min, buckets.size() == 0 ? Long.MAX_VALUE : buckets.firstKey());
    }

    private long lastKey() {
        return Math.max(max == null ? Long.MIN_VALUE : max, buckets.size() == 0 ? Long.MIN_VALUE : buckets.lastKey());
    }

    /** How many buckets of this width a histogram would have. */
    double span(double width) {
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
            visitor.visit(cursor.key, metric == Metric.AVG ? cursor.value / (double) cursor.count : cursor.value);
        }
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
                && Objects.equals(min, result.min)
                && Objects.equals(max, result.max)
                && complete == result.complete
                && sent().equals(result.sent());
    }

    @Override
    public int hashCode() {
        return Objects.hash(super.hashCode(), metric, min, max, sent());
    }
}
