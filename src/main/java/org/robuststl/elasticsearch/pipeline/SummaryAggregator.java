package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.pipeline.SiblingPipelineAggregator;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.Capacity;
import org.robuststl.elasticsearch.request.Length;
import org.robuststl.elasticsearch.request.SummaryParameters;
import org.robuststl.elasticsearch.response.AnalysedSeries;
import org.robuststl.elasticsearch.response.CapacityBody;
import org.robuststl.elasticsearch.response.Silence;
import org.robuststl.elasticsearch.response.SummaryBody;
import org.robuststl.elasticsearch.response.SummaryResult;
import org.robuststl.elasticsearch.timeline.Interval;

/** Finds the histogram or collected series on a summary's path and sums up its analysis. */
final class SummaryAggregator extends SiblingPipelineAggregator {
    private final List<String> path;
    private final Analyser analyser;
    private final SummaryParameters parameters;
    private final DocValueFormat format;
    private final int buckets;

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
        buckets = SummaryParameters.buckets(builder.arguments());
    }

    @Override
    public InternalAggregation doReduce(InternalAggregations siblings, AggregationReduceContext context) {
        Reached source = Reached.along(path, siblings);
        boolean pending = analyser.mustNotWork();
        try (SeriesBudget budget = analyser.budget(context)) {
            AnalysedSeries analysed =
                    pending ? analyser.pending(budget) : analyser.analyse(source.result(), source.rest(), budget);
            Interval interval = analysed.observations().timeline().interval();
            // Nothing is known to be missing from a series that was not read.
            ToIntFunction<Length> count = length -> pending ? 0 : analyser.buckets(length, interval);
            int recent = count.applyAsInt(parameters.recent());
            SummaryBody summary =
                    new SummaryBody(analysed, analyser.parameters().meansYear(interval), format, budget);
            Map<String, @Nullable Object> body =
                    summary.build(recent, parameters.incidents().minimums(interval, count), parameters);
            Capacity capacity = analyser.capacity();
            if (capacity != null) {
                body.put(Capacity.NAME, CapacityBody.of(capacity, analysed, budget));
            }
            if (buckets > 0) {
                int listed =
                        Math.min(buckets, analysed.observations().timeline().size());
                // They weigh on the response as a histogram's do, so search.max_buckets counts them.
                context.consumeBucketsAndMaybeBreak(listed);
                body.put("buckets", summary.buckets(listed));
            }
            return new SummaryResult(name(), metadata(), format, body, recent, Silence.of(analysed.observations()));
        }
    }
}
