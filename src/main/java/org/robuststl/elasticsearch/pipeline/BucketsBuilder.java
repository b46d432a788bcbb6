package org.robuststl.elasticsearch.pipeline;

import java.io.IOException;
import java.util.Map;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.request.Parameters;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/** The request for {@code robust_stl}, which adds the decomposition to each bucket of its parent. */
@Internal
public final class BucketsBuilder extends StlBuilder {
    private BucketsBuilder(String name, Arguments arguments) {
        super(name, Types.BUCKETS, arguments);
    }

    public BucketsBuilder(StreamInput in) throws IOException {
        super(in, Types.BUCKETS);
    }

    public static BucketsBuilder parse(XContentParser parser, String name) throws IOException {
        Arguments arguments = Arguments.parse(Types.describe(Types.BUCKETS, name), parser, Parameters.NAMES);
        Parameters.read(arguments);
        return new BucketsBuilder(name, arguments);
    }

    @Override
    protected void validate(ValidationContext context) {
        context.validateParentAggSequentiallyOrdered(Types.BUCKETS, name);
    }

    @Override
    void check(Interval interval) {
        Parameters.read(arguments()).options(interval, true);
    }

    @Override
    protected PipelineAggregator createInternal(@Nullable Map<String, Object> meta) {
        return new BucketsAggregator(this, analyser(Parameters.NAMES), meta);
    }
}
