package org.robuststl.elasticsearch.pipeline;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.aggregations.pipeline.AbstractPipelineAggregationBuilder;
import org.elasticsearch.search.aggregations.support.AggregationPath;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.Argument;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.request.Parameters;
import org.robuststl.elasticsearch.timeline.BucketKeys;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.elasticsearch.wire.Wire;
import org.robuststl.support.Internal;

/** What the two aggregations' builders share: the path, the arguments, their wire format and the binding. */
@Internal
public abstract class StlBuilder extends AbstractPipelineAggregationBuilder<StlBuilder> {
    private final Arguments arguments;

    /** A request from another node was checked there, perhaps by a later release that accepts more. */
    private final boolean parsedHere;

    private volatile @Nullable SeriesSpec spec;

    StlBuilder(String name, String type, Arguments given) {
        super(name, type, new String[] {bucketsPath(given)});
        SortedMap<String, List<String>> others = new TreeMap<>(given.values());
        others.remove(Arguments.BUCKETS_PATH);
        arguments = new Arguments(given.owner(), others);
        parsedHere = true;
    }

    StlBuilder(StreamInput in, String type) throws IOException {
        super(in, type);
        Wire.readHeader(in);
        arguments = Arguments.read(Types.describe(type, name), in);
        parsedHere = false;
    }

    private static String bucketsPath(Arguments given) {
        Argument path = given.one(Arguments.BUCKETS_PATH)
                .orElseThrow(() -> new IllegalArgumentException("[buckets_path] of " + given.owner()
                        + " is missing: give the path of a metric, or of [_count]"));
        try {
            AggregationPath.parse(path.text());
        } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
            throw path.refusal("write a path such as [cpu], [_count], [latency[99]] or [over_time>cpu]");
        }
        return path.text();
    }

    /** Refuses what cannot work on a histogram with this interval. */
    abstract void check(Interval interval);

    public final void bind(SeriesSpec bound) {
        BucketKeys grid = bound.grid();
        if (parsedHere && grid != null) {
            check(grid.interval());
        }
        spec = bound;
    }

    public final Arguments arguments() {
        return arguments;
    }

    final List<String> path() {
        return AggregationPath.parse(bucketsPaths[0]).getPathElementsAsStringList();
    }

    final IllegalArgumentException badPath(String mend) {
        return new Argument(arguments.owner(), Arguments.BUCKETS_PATH, bucketsPaths[0]).refusal(mend);
    }

    /** For one reduce. */
    final Analyser analyser(Set<String> known) {
        arguments.requireOnly(known);
        SeriesSpec bound = spec;
        return new Analyser(this, Parameters.read(arguments), bound == null ? SeriesSpec.unbound() : bound);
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
        return other instanceof StlBuilder builder && super.equals(other) && arguments.equals(builder.arguments);
    }

    @Override
    public final int hashCode() {
        return 31 * super.hashCode() + arguments.hashCode();
    }
}
