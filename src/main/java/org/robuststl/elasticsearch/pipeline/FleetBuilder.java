package org.robuststl.elasticsearch.pipeline;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.request.SummaryParameters;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/** The request for {@code robust_stl_fleet}, which stands beside the groups and reads the summary of each. */
@Internal
public final class FleetBuilder extends PathBuilder {
    private static final Set<String> NAMES = Set.of(Arguments.BUCKETS_PATH, "size");

    private FleetBuilder(String name, Arguments arguments) {
        super(name, Types.FLEET, arguments, "the groups and their summary, such as [hosts>health]");
    }

    public FleetBuilder(StreamInput in) throws IOException {
        super(in, Types.FLEET);
    }

    public static FleetBuilder parse(XContentParser parser, String name) throws IOException {
        Arguments arguments = Arguments.parse(Types.describe(Types.FLEET, name), parser, NAMES);
        SummaryParameters.size(arguments);
        return new FleetBuilder(name, arguments);
    }

    @Override
    protected void validate(ValidationContext context) {
        try {
            PathResolver.checkFleet(this, context.getSiblingAggregations());
        } catch (IllegalArgumentException refusal) {
            context.addValidationError(refusal.getMessage());
        }
    }

    @Override
    protected PipelineAggregator createInternal(@Nullable Map<String, Object> meta) {
        arguments().requireOnly(NAMES);
        return new FleetAggregator(this, SummaryParameters.size(arguments()), meta);
    }
}
