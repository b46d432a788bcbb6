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
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** A pipeline's result that travels as plain maps, so that any node passes on fields that are new to it. */
@Internal
public abstract class MapResult extends InternalNumericMetricsAggregation.MultiValue {
    private final Map<String, @Nullable Object> body;

    MapResult(
            String name,
            @Nullable Map<String, Object> metadata,
            DocValueFormat format,
            Map<String, @Nullable Object> body) {
        super(name, format, metadata);
        this.body = body;
    }

    MapResult(StreamInput in) throws IOException {
        super(in);
        Wire.readHeader(in);
        body = in.readOrderedMap(StreamInput::readString, StreamInput::readGenericValue);
    }

    @Override
    protected final void doWriteTo(StreamOutput out) throws IOException {
        out.writeNamedWriteable(format);
        Wire.writeHeader(out);
        out.writeMap(body, StreamOutput::writeString, StreamOutput::writeGenericValue);
    }

    final Map<String, @Nullable Object> body() {
        return body;
    }

    /** A field as other pipelines read it. */
    static double number(@Nullable Object field) {
        if (field instanceof Boolean flag) {
            return flag ? 1 : 0;
        }
        return field instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    @Override
    public final Object getProperty(List<String> path) {
        return path.isEmpty() ? this : value(String.join(".", path));
    }

    @Override
    public final XContentBuilder doXContentBody(XContentBuilder builder, Params params) throws IOException {
        return builder.mapContents(body);
    }

    @Override
    protected final AggregatorReducer getLeaderReducer(AggregationReduceContext context, int size) {
        throw new UnsupportedOperationException("a pipeline's result is made in the last reduce");
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof MapResult result && super.equals(other) && body.equals(result.body);
    }

    @Override
    public final int hashCode() {
        return 31 * super.hashCode() + body.hashCode();
    }
}
