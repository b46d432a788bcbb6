package org.robuststl.elasticsearch;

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

/** What the two aggregations' builders share: the path, the arguments, their wire format and the binding. */
abstract class StlBuilder extends AbstractPipelineAggregationBuilder<StlBuilder> {
    private final Arguments arguments;

    /** A request from another node was checked there, perhaps by a later release that accepts more. */
    private final boolean parsedHere;

    private volatile @Nullable Source source;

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
        arguments = Arguments.read(owner(type, name), in);
        parsedHere = false;
    }

    static String owner(String type, String name) {
        return type + " aggregation [" + name + "]";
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

    /** Refuses what cannot work on a histogram with this step. */
    abstract void check(Step step);

    final void bind(Source bound) {
        Grid grid = bound.grid();
        if (parsedHere && grid != null) {
            check(grid.step());
        }
        source = bound;
    }

    final Arguments arguments() {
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
        Source bound = source;
        return new Analyser(this, Question.read(arguments), bound == null ? Source.unbound() : bound);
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
        return TransportVersion.zero();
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
