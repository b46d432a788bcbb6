package org.robuststl.elasticsearch.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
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
            if (analyser.mustNotWork()) {
                return pending(histogram, budget);
            }
            return withResults(histogram, analyser.analyse(histogram, path, budget), budget);
        }
    }

    private InternalAggregation withResults(
            InternalMultiBucketAggregation<?, ?> histogram, AnalysedSeries analysed, SeriesBudget budget) {
        int size = histogram.getBuckets().size();
        int width = analysed.width();
        budget.retain((long) Double.BYTES * width * size);
        BucketResult.Table table = new BucketResult.Table(analysed.status(), width, new double[width * size]);
        return appended(histogram, budget, i -> {
            analysed.write(analysed.indices()[i], table.numbers(), i * width);
            return new BucketResult(name(), metadata(), format, table, i * width);
        });
    }

    /** One row of nulls serves every bucket. */
    private InternalAggregation pending(InternalMultiBucketAggregation<?, ?> histogram, SeriesBudget budget) {
        AnalysedSeries nothing = analyser.pending(budget);
        BucketResult.Table table =
                new BucketResult.Table(nothing.status(), nothing.width(), new double[nothing.width()]);
        nothing.write(0, table.numbers(), 0);
        BucketResult result = new BucketResult(name(), metadata(), format, table, 0);
        return appended(histogram, budget, i -> result);
    }

    private static <B extends InternalMultiBucketAggregation.InternalBucket> InternalAggregation appended(
            InternalMultiBucketAggregation<?, B> histogram, SeriesBudget budget, IntFunction<BucketResult> result) {
        List<B> buckets = histogram.getBuckets();
        long siblings = buckets.get(0).getAggregations().asList().size();
        budget.spend((WORK + siblings) * buckets.size());
        budget.retain(BYTES * buckets.size());
        List<B> rebuilt = new ArrayList<>(buckets.size());
        for (int i = 0; i < buckets.size(); i++) {
            B bucket = buckets.get(i);
            List<InternalAggregation> results =
                    CollectionUtils.appendToCopy(bucket.getAggregations().asList(), result.apply(i));
            rebuilt.add(histogram.createBucket(InternalAggregations.from(results), bucket));
        }
        return histogram.create(rebuilt);
    }
}
