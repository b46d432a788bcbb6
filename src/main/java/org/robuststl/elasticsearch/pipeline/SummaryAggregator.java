package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import java.util.Map;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.InternalMultiBucketAggregation;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation;
import org.elasticsearch.search.aggregations.bucket.SingleBucketAggregation;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramFactory;
import org.elasticsearch.search.aggregations.pipeline.SiblingPipelineAggregator;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.SummaryParameters;
import org.robuststl.elasticsearch.response.AnalysedSeries;
import org.robuststl.elasticsearch.response.SummaryBody;
import org.robuststl.elasticsearch.response.SummaryResult;

/** Finds the histogram on a summary's path and sums up its analysis. */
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
        InternalAggregations level = siblings;
        int at = 0;
        while (at + 1 < path.size()) {
            InternalAggregation step = level.get(path.get(at++));
            if (step instanceof SingleBucketAggregation single) {
                level = single.getAggregations();
            } else if (step instanceof InternalMultiBucketAggregation<?, ?> many) {
                if (!PathResolver.isBucketKey(path.get(at))) {
                    return summarise(many, path.subList(at, path.size()), context);
                }
                level = inBucket(many, path.get(at++));
            }
        }
        return summarise(null, path, context);
    }

    private static InternalAggregations inBucket(MultiBucketsAggregation many, String quoted) {
        String key = quoted.substring(1, quoted.length() - 1);
        for (MultiBucketsAggregation.Bucket bucket : many.getBuckets()) {
            if (bucket.getKeyAsString().equals(key)) {
                return bucket.getAggregations();
            }
        }
        return InternalAggregations.EMPTY;
    }

    private InternalAggregation summarise(
            @Nullable InternalMultiBucketAggregation<?, ?> histogram,
            List<String> metric,
            AggregationReduceContext context) {
        try (SeriesBudget budget = analyser.budget(context)) {
            AnalysedSeries analysed = analyser.analyse(histogram, metric, budget);
            int recent = analyser.slots(
                    parameters.recent(), analysed.observations().timeline().interval());
            SummaryBody body = new SummaryBody(analysed, (HistogramFactory) histogram, format, budget);
            return new SummaryResult(
                    name(), metadata(), format, body.build(recent, parameters.alertOn(), parameters.size()));
        }
    }
}
