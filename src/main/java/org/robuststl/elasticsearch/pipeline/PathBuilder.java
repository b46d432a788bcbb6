package org.robuststl.elasticsearch.pipeline;

import java.io.IOException;
import java.util.List;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.aggregations.pipeline.AbstractPipelineAggregationBuilder;
import org.elasticsearch.search.aggregations.support.AggregationPath;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.Argument;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** What the builders of all our pipelines share: one path, the arguments and their wire format. */
@Internal
public abstract class PathBuilder extends AbstractPipelineAggregationBuilder<PathBuilder> {
    private final Arguments arguments;

    PathBuilder(String name, String type, Arguments given, String target) {
        super(name, type, new String[] {bucketsPath(given, target)});
        arguments = given.without(List.of(Arguments.BUCKETS_PATH));
    }

    PathBuilder(StreamInput in, String type) throws IOException {
        super(in, type);
        Wire.readHeader(in);
        arguments = Arguments.read(Types.describe(type, name), in);
    }

    private static String bucketsPath(Arguments given, String target) {
        Argument path = given.one(Arguments.BUCKETS_PATH)
                .orElseThrow(() -> given.missing(Arguments.BUCKETS_PATH, "give the path of " + target));
        try {
            AggregationPath.parse(path.text());
        } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
            throw path.refusal("write a path such as [cpu], [_count], [latency[99]] or [over_time>cpu]");
        }
        return path.text();
    }

    public final Arguments arguments() {
        return arguments;
    }

    final List<String> path() {
        return AggregationPath.parse(bucketsPaths[0]).getPathElementsAsStringList();
    }

    final IllegalArgumentException badPath(String fix) {
        return new Argument(arguments.owner(), Arguments.BUCKETS_PATH, bucketsPaths[0]).refusal(fix);
    }

    @Override
    protected final void doWriteTo(StreamOutput out) throws IOException {
        Wire.writeHeader(out);
        arguments.writeTo(out);
    }

    @Override
    protected final XContentBuilder internalXContent(XContentBuilder builder, Params params) throws IOException {
        arguments.toXContent(builder);
        return builder;
    }

    @Override
    public final String getWriteableName() {
        return type;
    }

    @Override
    public final TransportVersion getMinimalSupportedVersion() {
        return Wire.ANY_RELEASE;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof PathBuilder builder && super.equals(other) && arguments.equals(builder.arguments);
    }

    @Override
    public final int hashCode() {
        return 31 * super.hashCode() + arguments.hashCode();
    }
}
