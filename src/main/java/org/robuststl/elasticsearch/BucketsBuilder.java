package org.robuststl.elasticsearch;

import java.io.IOException;
import java.util.Map;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;

/** The request for {@code robust_stl}, which adds the decomposition to each bucket of its parent. */
final class BucketsBuilder extends StlBuilder {
    static final String TYPE = "robust_stl";

    private BucketsBuilder(String name, Arguments arguments) {
        super(name, TYPE, arguments);
    }

    BucketsBuilder(StreamInput in) throws IOException {
        super(in, TYPE);
    }

    static BucketsBuilder parse(XContentParser parser, String name) throws IOException {
        Arguments arguments = Arguments.parse(owner(TYPE, name), parser, Question.NAMES);
        Question.read(arguments);
        return new BucketsBuilder(name, arguments);
    }

    @Override
    protected void validate(ValidationContext context) {
        context.validateParentAggSequentiallyOrdered(TYPE, name);
    }

    @Override
    void check(Step step) {
        Question.read(arguments()).options(step, true);
    }

    @Override
    protected PipelineAggregator createInternal(@Nullable Map<String, Object> meta) {
        return new BucketsAggregator(this, analyser(Question.NAMES), meta);
    }
}
