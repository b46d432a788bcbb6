package org.robuststl.elasticsearch.response;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.metrics.InternalNumericMetricsAggregation;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** The response of {@code robust_stl_summary}. It travels as plain maps, so any node passes on fields new to it. */
@Internal
public final class SummaryResult extends InternalNumericMetricsAggregation.MultiValue {
    private static final List<String> RECENT = List.of("alert", "anomalies", "level_shifts", "missing", "max_score");
    private static final String LATEST = "latest.";

    private final Map<String, @Nullable Object> body;

    public SummaryResult(
            String name,
            @Nullable Map<String, Object> metadata,
            DocValueFormat format,
            Map<String, @Nullable Object> body) {
        super(name, format, metadata);
        this.body = body;
    }

    public SummaryResult(StreamInput in) throws IOException {
        super(in);
        Wire.readHeader(in);
        body = in.readOrderedMap(StreamInput::readString, StreamInput::readGenericValue);
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        out.writeNamedWriteable(format);
        Wire.writeHeader(out);
        out.writeMap(body, StreamOutput::writeString, StreamOutput::writeGenericValue);
    }

    @Override
    public String getWriteableName() {
        return Types.SUMMARY;
    }

    @Override
    public Iterable<String> valueNames() {
        return RECENT;
    }

    @Override
    public Object getProperty(List<String> path) {
        return path.isEmpty() ? this : value(String.join(".", path));
    }

    /** Fields of {@code recent} need no prefix, since Elasticsearch reads the last dot of a path alone. */
    @Override
    public double value(String path) {
        String field = path.substring(path.indexOf('.') + 1);
        boolean latest = path.startsWith(LATEST);
        boolean known = latest
                ? field.equals("value") || AnalysedSeries.FIELDS.contains(field)
                : RECENT.contains(field) && (path.equals(field) || path.startsWith("recent."));
        if (!known) {
            throw new IllegalArgumentException("[buckets_path] asks " + Types.describe(getType(), name) + " for ["
                    + path + "]: name one of " + RECENT + ", as in [" + name + ".max_score], or a field of the latest"
                    + " bucket, as in [" + name + "[latest.score]]");
        }
        Object value = body.get(latest ? "latest" : "recent") instanceof Map<?, ?> part ? part.get(field) : null;
        if (value instanceof Boolean flag) {
            return flag ? 1 : 0;
        }
        return value instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    @Override
    public XContentBuilder doXContentBody(XContentBuilder builder, Params params) throws IOException {
        return builder.mapContents(body);
    }

    @Override
    protected AggregatorReducer getLeaderReducer(AggregationReduceContext context, int size) {
        throw new UnsupportedOperationException("a pipeline's result is made in the last reduce");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SummaryResult result && super.equals(other) && body.equals(result.body);
    }

    @Override
    public int hashCode() {
        return 31 * super.hashCode() + body.hashCode();
    }
}
