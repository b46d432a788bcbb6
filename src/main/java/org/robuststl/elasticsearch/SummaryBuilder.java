package org.robuststl.elasticsearch;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;

/** The request for {@code robust_stl_summary}, which stands beside a histogram. */
final class SummaryBuilder extends StlBuilder {
    static final String TYPE = "robust_stl_summary";

    private static final Set<String> NAMES = Stream.concat(Question.NAMES.stream(), SummaryQuestion.NAMES.stream())
            .collect(Collectors.toUnmodifiableSet());

    private SummaryBuilder(String name, Arguments arguments) {
        super(name, TYPE, arguments);
    }

    SummaryBuilder(StreamInput in) throws IOException {
        super(in, TYPE);
    }

    static SummaryBuilder parse(XContentParser parser, String name) throws IOException {
        Arguments arguments = Arguments.parse(owner(TYPE, name), parser, NAMES);
        Question.read(arguments);
        SummaryQuestion.read(arguments);
        return new SummaryBuilder(name, arguments);
    }

    @Override
    protected void validate(ValidationContext context) {
        try {
            Paths.toHistogram(this, context.getSiblingAggregations());
        } catch (IllegalArgumentException refusal) {
            context.addValidationError(refusal.getMessage());
        }
    }

    @Override
    void check(Step step) {
        Question.read(arguments()).options(step, true);
        SummaryQuestion.read(arguments()).recent().buckets(step, 1);
    }

    @Override
    protected PipelineAggregator createInternal(@Nullable Map<String, Object> meta) {
        return new SummaryAggregator(this, analyser(NAMES), SummaryQuestion.read(arguments()), meta);
    }
}
