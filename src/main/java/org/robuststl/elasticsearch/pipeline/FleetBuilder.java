package org.robuststl.elasticsearch.pipeline;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.request.FleetParameters;
import org.robuststl.elasticsearch.request.Length;
import org.robuststl.elasticsearch.response.FleetResult;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/** The request for {@code robust_stl_fleet}, which stands beside the groups and reads the summary of each. */
@Internal
public final class FleetBuilder extends PathBuilder {
    private volatile @Nullable AggregationBuilder grouping;

    /** Held weakly, since each poll of an async search makes another. */
    private final Set<WeakReference<FleetResult>> partial = ConcurrentHashMap.newKeySet();

    private FleetBuilder(String name, Arguments arguments) {
        super(name, Types.FLEET, arguments, "the groups and their summary, such as [hosts>health]");
    }

    public FleetBuilder(StreamInput in) throws IOException {
        super(in, Types.FLEET);
    }

    public static FleetBuilder parse(XContentParser parser, String name) throws IOException {
        Arguments arguments = Arguments.parse(Types.describe(Types.FLEET, name), parser, FleetParameters.NAMES);
        FleetParameters.read(arguments);
        return new FleetBuilder(name, arguments);
    }

    @Override
    protected void validate(ValidationContext context) {
        try {
            PathResolver.toSummary(this, context.getSiblingAggregations());
        } catch (IllegalArgumentException refusal) {
            context.addValidationError(refusal.getMessage());
        }
    }

    /** Once its summary is bound. Refuses what cannot work on that summary. */
    void bind(PathResolver.Groups groups) {
        grouping = groups.grouping();
        FleetParameters.checkOrder(arguments(), groups.summary().arguments());
        Length retireAfter = FleetParameters.read(arguments()).retireAfter();
        Interval interval = groups.summary().interval();
        if (retireAfter != null && interval != null) {
            retireAfter.bucketsToCover(interval);
        }
    }

    /** The aggregation that makes the groups; null until it is bound. */
    @Nullable
    AggregationBuilder grouping() {
        return grouping;
    }

    void notePartial(FleetResult result) {
        partial.add(new WeakReference<>(result));
    }

    /** One shard sends a group whole or not at all, but a reduce is not told how many shards there were. */
    void searchedOneShard() {
        for (WeakReference<FleetResult> noted : partial) {
            FleetResult result = noted.get();
            if (result != null) {
                result.clearPartial();
            }
        }
    }

    @Override
    protected PipelineAggregator createInternal(@Nullable Map<String, Object> meta) {
        arguments().requireOnly(FleetParameters.NAMES);
        return new FleetAggregator(this, FleetParameters.read(arguments()), meta);
    }
}
