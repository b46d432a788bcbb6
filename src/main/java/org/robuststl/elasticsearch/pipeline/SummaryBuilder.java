package org.robuststl.elasticsearch.pipeline;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.request.Capacity;
import org.robuststl.elasticsearch.request.Parameters;
import org.robuststl.elasticsearch.request.SummaryParameters;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/** The request for {@code robust_stl_summary}, which stands beside a histogram or a collected series. */
@Internal
public final class SummaryBuilder extends StlBuilder {
    private static final Set<String> NAMES = Stream.concat(Parameters.NAMES.stream(), SummaryParameters.NAMES.stream())
            .collect(Collectors.toUnmodifiableSet());

    private SummaryBuilder(String name, Arguments arguments) {
        super(name, Types.SUMMARY, arguments);
    }

    public SummaryBuilder(StreamInput in) throws IOException {
        super(in, Types.SUMMARY);
    }

    public static SummaryBuilder parse(XContentParser parser, String name) throws IOException {
        Arguments arguments = Arguments.parse(Types.describe(Types.SUMMARY, name), parser, NAMES);
        Capacity.read(Parameters.read(arguments));
        SummaryParameters.buckets(arguments);
        SummaryParameters.read(arguments);
        return new SummaryBuilder(name, arguments);
    }

    @Override
    protected void validate(ValidationContext context) {
        try {
            PathResolver.toSource(this, context.getSiblingAggregations());
        } catch (IllegalArgumentException refusal) {
            context.addValidationError(refusal.getMessage());
        }
    }

    @Override
    void check(Interval interval) {
        Parameters parameters = Parameters.read(arguments());
        parameters.options(interval, true);
        Capacity capacity = Capacity.read(parameters);
        if (capacity != null) {
            capacity.horizon(interval, true);
        }
        SummaryParameters summary = SummaryParameters.read(arguments());
        summary.recent().buckets(interval, 1);
        summary.incidents().minimums(interval, length -> length.buckets(interval, 1));
    }

    @Override
    protected PipelineAggregator createInternal(@Nullable Map<String, Object> meta) {
        return new SummaryAggregator(this, analyser(NAMES), SummaryParameters.read(arguments()), meta);
    }
}
