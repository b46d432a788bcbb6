package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.aggregations.AbstractAggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.AggregatorFactory;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.request.SeriesParameters;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** The request for {@code robust_stl_series}. */
@Internal
public final class SeriesBuilder extends AbstractAggregationBuilder<SeriesBuilder> {
    private final Arguments arguments;

    /** Of the node that holds this request. */
    private final Supplier<Limits> limits;

    /** Only on the coordinating node, and never on the wire. */
    private volatile @Nullable Search search;

    /** The search that this request is part of, the usual width of a bucket, and how many summaries read a series. */
    record Search(SearchScope scope, double width, int readers) {}

    private SeriesBuilder(String name, Arguments arguments, Supplier<Limits> limits) {
        super(name);
        this.arguments = arguments;
        this.limits = limits;
    }

    private SeriesBuilder(SeriesBuilder original, AggregatorFactories.Builder inner, Map<String, Object> meta) {
        super(original, inner, meta);
        arguments = original.arguments;
        limits = original.limits;
        search = original.search;
    }

    public SeriesBuilder(StreamInput in, Supplier<Limits> limits) throws IOException {
        super(in);
        Wire.readHeader(in);
        arguments = Arguments.read(Types.describe(Types.SERIES, name), in);
        this.limits = limits;
    }

    public static SeriesBuilder parse(XContentParser parser, String name, Supplier<Limits> limits) throws IOException {
        Arguments arguments = Arguments.parse(Types.describe(Types.SERIES, name), parser, SeriesParameters.NAMES);
        SeriesParameters.read(arguments);
        return new SeriesBuilder(name, arguments, limits);
    }

    /** Every node that collects or merges the series has to understand all of them. */
    public SeriesParameters parameters() {
        arguments.requireOnly(SeriesParameters.NAMES);
        return SeriesParameters.read(arguments);
    }

    public void bind(SearchScope scope, int readers) {
        search = new Search(scope, parameters().keys().width(), readers);
    }

    @Nullable
    Search search() {
        return search;
    }

    @Override
    public SeriesBuilder subAggregations(AggregatorFactories.Builder inner) {
        if (inner.count() > 0) {
            throw new IllegalArgumentException(arguments.owner()
                    + " has no buckets to hold aggregations: put a robust_stl_summary beside it, with [buckets_path] ["
                    + name + "]");
        }
        return this;
    }

    @Override
    protected AggregatorFactory doBuild(
            AggregationContext context, AggregatorFactory parent, AggregatorFactories.Builder none) throws IOException {
        return new SeriesFactory(this, parameters(), limits.get(), context, parent);
    }

    @Override
    protected AggregationBuilder shallowCopy(AggregatorFactories.Builder inner, Map<String, Object> meta) {
        return new SeriesBuilder(this, inner, meta);
    }

    @Override
    public BucketCardinality bucketCardinality() {
        return BucketCardinality.NONE;
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        Wire.writeHeader(out);
        arguments.writeTo(out);
    }

    @Override
    protected XContentBuilder internalXContent(XContentBuilder builder, Params params) throws IOException {
        arguments.toXContent(builder.startObject());
        return builder.endObject();
    }

    @Override
    public String getType() {
        return Types.SERIES;
    }

    @Override
    public TransportVersion getMinimalSupportedVersion() {
        return Wire.ANY_RELEASE;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SeriesBuilder builder && super.equals(other) && arguments.equals(builder.arguments);
    }

    @Override
    public int hashCode() {
        return 31 * super.hashCode() + arguments.hashCode();
    }
}
