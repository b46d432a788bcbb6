package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import java.util.Map;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.pipeline.SiblingPipelineAggregator;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.SummaryParameters;
import org.robuststl.elasticsearch.response.AnalysedSeries;
import org.robuststl.elasticsearch.response.SummaryBody;
import org.robuststl.elasticsearch.response.SummaryResult;

/** Finds the histogram or collected series on a summary's path and sums up its analysis. */
final class SummaryAggregator extends SiblingPipelineAggregator {
    private final List<String> path;
    private final Analyser analyser;
    private final SummaryParameters parameters;
    private final DocValueFormat format;

    SummaryAggregator(
            SummaryBuilder builder,
            Analyser analyser,
            SummaryParameters parameters,
            @Nullable Map<String, Object> metadata) {
        super(builder.getName(), builder.getBucketsPaths(), metadata);
        this.analyser = analyser;
        this.parameters = parameters;
        path = builder.path();
        format = analyser.parameters().format();
    }

    @Override
    public InternalAggregation doReduce(InternalAggregations siblings, AggregationReduceContext context) {
        Reached source = Reached.along(path, siblings);
        boolean pending = analyser.mustNotWork();
        try (SeriesBudget budget = analyser.budget(context)) {
            AnalysedSeries analysed =
                    pending ? analyser.pending(budget) : analyser.analyse(source.result(), source.rest(), budget);
            // Nothing is known to be missing from a series that was not read.
            int recent = pending
                    ? 0
                    : analyser.slots(
                            parameters.recent(),
                            analysed.observations().timeline().interval());
            SummaryBody body = new SummaryBody(analysed, format, budget);
            return new SummaryResult(
                    name(), metadata(), format, body.build(recent, parameters.alertOn(), parameters.size()), recent);
        }
    }
}
