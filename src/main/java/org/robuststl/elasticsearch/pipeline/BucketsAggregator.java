package org.robuststl.elasticsearch.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.elasticsearch.common.util.CollectionUtils;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.InternalMultiBucketAggregation;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.response.AnalysedSeries;
import org.robuststl.elasticsearch.response.BucketResult;

/** Adds a {@link BucketResult} to each bucket of a histogram. */
final class BucketsAggregator extends PipelineAggregator {
    /** For each bucket, apart from its numbers: the result, the new bucket and its list of aggregations. */
    private static final long BYTES = 160;

    private static final long WORK = 200;

    private final List<String> path;
    private final Analyser analyser;
    private final DocValueFormat format;

    BucketsAggregator(BucketsBuilder builder, Analyser analyser, @Nullable Map<String, Object> metadata) {
        super(builder.getName(), builder.getBucketsPaths(), metadata);
        this.analyser = analyser;
        path = builder.path();
        format = analyser.parameters().format();
    }

    @Override
    public InternalAggregation reduce(InternalAggregation aggregation, AggregationReduceContext context) {
        InternalMultiBucketAggregation<?, ?> histogram = (InternalMultiBucketAggregation<?, ?>) aggregation;
        if (histogram.getBuckets().isEmpty()) {
            return histogram;
        }
        try (SeriesBudget budget = analyser.budget(context)) {
            return withResults(histogram, analyser.analyse(histogram, path, budget), budget);
        }
    }

    private <B extends InternalMultiBucketAggregation.InternalBucket> InternalAggregation withResults(
            InternalMultiBucketAggregation<?, B> histogram, AnalysedSeries analysed, SeriesBudget budget) {
        List<B> buckets = histogram.getBuckets();
        int width = analysed.width();
        long siblings = buckets.get(0).getAggregations().asList().size();
        budget.spend((WORK + siblings) * buckets.size());
        budget.retain((BYTES + (long) Double.BYTES * width) * buckets.size());
        BucketResult.Table table = new BucketResult.Table(analysed.status(), width, new double[width * buckets.size()]);
        List<B> rebuilt = new ArrayList<>(buckets.size());
        for (int i = 0; i < buckets.size(); i++) {
            B bucket = buckets.get(i);
            analysed.write(analysed.slots()[i], table.numbers(), i * width);
            BucketResult result = new BucketResult(name(), metadata(), format, table, i * width);
            List<InternalAggregation> results =
                    CollectionUtils.appendToCopy(bucket.getAggregations().asList(), result);
            rebuilt.add(histogram.createBucket(InternalAggregations.from(results), bucket));
        }
        return histogram.create(rebuilt);
    }
}
