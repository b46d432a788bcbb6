package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.ParsingException;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.bytes.BytesReference;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.io.stream.NamedWriteableAwareStreamInput;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.index.query.AbstractQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.QueryRewriteContext;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.aggregations.AbstractAggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.AggregatorFactory;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.XContentParserConfiguration;
import org.elasticsearch.xcontent.json.JsonXContent;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.request.SeriesParameters;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** The request for {@code robust_stl_series}. */
@Internal
public final class SeriesBuilder extends AbstractAggregationBuilder<SeriesBuilder> {
    /** The first byte of the header's block. A query follows it, or a 0 for none. */
    private static final byte CURRENT = 1;

    private final Arguments arguments;
    private final @Nullable QueryBuilder filter;

    /**
     * Whether no node of the first release has passed this request on, which would have dropped the header's block. If
     * so, the final reduce will apply {@code extended_bounds} and can merge rates.
     */
    private final boolean current;

    /** Of the node that holds this request. */
    private final Supplier<Limits> limits;

    /** Only on the coordinating node, and never on the wire. */
    private volatile @Nullable Search search;

    private volatile @Nullable SeriesParameters parameters;

    /** The search that this request is part of, the usual width of a bucket, and how many summaries read a series. */
    record Search(SearchScope scope, double width, int readers) {}

    private SeriesBuilder(
            String name, Arguments arguments, @Nullable QueryBuilder filter, boolean current, Supplier<Limits> limits) {
        super(name);
        this.arguments = arguments;
        this.filter = filter;
        this.current = current;
        this.limits = limits;
    }

    private SeriesBuilder(SeriesBuilder original, AggregatorFactories.Builder inner, Map<String, Object> meta) {
        super(original, inner, meta);
        arguments = original.arguments;
        filter = original.filter;
        current = original.current;
        limits = original.limits;
        search = original.search;
    }

    public SeriesBuilder(StreamInput in, Supplier<Limits> limits) throws IOException {
        super(in);
        byte[] added = Wire.readHeader(in);
        current = added.length > 0 && added[0] == CURRENT;
        filter = current ? readFilter(added, in) : null;
        arguments = Arguments.read(Types.describe(Types.SERIES, name), in)
                .without(Arrays.stream(Metric.values()).map(Metric::word).toList());
        this.limits = limits;
    }

    private static @Nullable QueryBuilder readFilter(byte[] added, StreamInput outer) throws IOException {
        try (StreamInput in = new NamedWriteableAwareStreamInput(
                StreamInput.wrap(added, 1, added.length - 1), outer.namedWriteableRegistry())) {
            in.setTransportVersion(outer.getTransportVersion());
            return in.readOptionalNamedWriteable(QueryBuilder.class);
        }
    }

    public static SeriesBuilder parse(XContentParser parser, String name, Supplier<Limits> limits) throws IOException {
        String owner = Types.describe(Types.SERIES, name);
        QueryBuilder filter = null;
        XContentBuilder others = JsonXContent.contentBuilder().startObject();
        while (parser.nextToken() == XContentParser.Token.FIELD_NAME) {
            if (parser.currentName().equals(SeriesParameters.FILTER)) {
                filter = parseFilter(parser, owner);
            } else {
                others.copyCurrentStructure(parser);
            }
        }
        try (XContentParser rest = JsonXContent.jsonXContent.createParser(
                XContentParserConfiguration.EMPTY, Strings.toString(others.endObject()))) {
            rest.nextToken();
            SeriesBuilder builder =
                    new SeriesBuilder(name, Arguments.parse(owner, rest, SeriesParameters.NAMES), filter, true, limits);
            builder.parameters();
            return builder;
        }
    }

    private static QueryBuilder parseFilter(XContentParser parser, String owner) throws IOException {
        String refusal =
                "[filter] of " + owner + " is no query: give one such as {\"term\": {\"event.outcome\": \"failure\"}}";
        if (parser.nextToken() != XContentParser.Token.START_OBJECT) {
            throw new IllegalArgumentException(refusal);
        }
        try {
            return AbstractQueryBuilder.parseTopLevelQuery(parser);
        } catch (ParsingException | IllegalArgumentException malformed) {
            throw new IllegalArgumentException(refusal + " (" + malformed.getMessage() + ")", malformed);
        }
    }

    /** Every node that collects or merges the series has to understand all of them. */
    public SeriesParameters parameters() {
        SeriesParameters read = parameters;
        if (read == null) {
            arguments.requireOnly(SeriesParameters.NAMES);
            read = SeriesParameters.read(arguments, filter != null);
            parameters = read;
        }
        return read;
    }

    @Nullable
    QueryBuilder filter() {
        return filter;
    }

    boolean isCurrent() {
        return current;
    }

    /**
     * A shard's request cache has the rewritten request as its key, and is not used if {@code now} is read. So a shard
     * leaves {@code extended_bounds} to the final reduce, unless its keys have an offset that only it knows.
     */
    @Override
    @SuppressWarnings("ReferenceEquality") // A query that has nothing to rewrite returns itself.
    protected AggregationBuilder doRewrite(QueryRewriteContext context) throws IOException {
        QueryBuilder query = filter == null ? null : Rewriteable.rewrite(filter, context);
        SearchExecutionContext shard = context.convertToSearchExecutionContext();
        boolean dropBounds = current
                && shard != null
                && arguments.one(SeriesParameters.EXTENDED_BOUNDS).isPresent()
                && ExtendedBounds.downsampledOffset(parameters(), shard.getIndexSettings()) == 0;
        if (query == filter && !dropBounds) {
            return this;
        }
        Arguments kept = dropBounds ? arguments.without(List.of(SeriesParameters.EXTENDED_BOUNDS)) : arguments;
        SeriesBuilder rewritten = new SeriesBuilder(name, kept, query, current, limits);
        rewritten.search = search;
        return rewritten;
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
        try (BytesStreamOutput added = new BytesStreamOutput(0)) {
            if (current) {
                added.setTransportVersion(out.getTransportVersion());
                added.writeByte(CURRENT);
                added.writeOptionalNamedWriteable(filter);
            }
            Wire.writeHeader(out, BytesReference.toBytes(added.bytes()));
        }
        // An older node takes a new metric for a typing mistake, but asks to be upgraded for a new parameter.
        SortedMap<String, List<String>> sent = new TreeMap<>(arguments.values());
        SeriesParameters.laterMetric(arguments).ifPresent(metric -> sent.put(metric.word(), List.of("the metric")));
        new Arguments(arguments.owner(), sent).writeTo(out);
    }

    @Override
    protected XContentBuilder internalXContent(XContentBuilder builder, Params params) throws IOException {
        arguments.toXContent(builder.startObject());
        if (filter != null) {
            builder.field(SeriesParameters.FILTER, filter, params);
        }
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
        return other instanceof SeriesBuilder builder
                && super.equals(other)
                && arguments.equals(builder.arguments)
                && Objects.equals(filter, builder.filter)
                && current == builder.current;
    }

    @Override
    public int hashCode() {
        return Objects.hash(super.hashCode(), arguments, filter);
    }
}
