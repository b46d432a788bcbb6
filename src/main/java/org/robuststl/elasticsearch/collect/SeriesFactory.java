package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.mapper.TimeSeriesParams;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.search.aggregations.AbstractAggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationBuilders;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.AggregatorFactory;
import org.elasticsearch.search.aggregations.CardinalityUpperBound;
import org.elasticsearch.search.aggregations.bucket.global.GlobalAggregator;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.CoreValuesSourceType;
import org.elasticsearch.search.aggregations.support.ValuesSource;
import org.elasticsearch.search.aggregations.support.ValuesSourceConfig;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.request.SeriesParameters;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;

/** Resolves a series' fields, rounding and bounds against the mapping of one shard, as a {@code date_histogram} does. */
final class SeriesFactory extends AggregatorFactory {
    private final SeriesParameters parameters;
    private final Limits limits;
    private final ValuesSourceConfig time;
    private final long offset;
    private final SeriesResult empty;
    private final List<AggregatorFactory> metrics = new ArrayList<>();
    private final ValuesSource.@Nullable Numeric values;
    private final @Nullable Weight filter;

    SeriesFactory(
            SeriesBuilder builder,
            SeriesParameters parameters,
            Limits limits,
            AggregationContext context,
            AggregatorFactory parent)
            throws IOException {
        super(builder.getName(), context, parent, AggregatorFactories.builder(), builder.getMetadata());
        this.parameters = parameters;
        this.limits = limits;
        time = timeField();
        offset = parameters.keys().offset() + ExtendedBounds.downsampledOffset(parameters, context.getIndexSettings());
        Metric metric = builder.isCurrent() && isUnstatedCounter() ? Metric.RATE : parameters.metric();
        ExtendedBounds bounds = ExtendedBounds.resolve(parameters, time.format(), context::nowInMillis, offset);
        empty = new SeriesResult(name, metadata, metric, time.format(), bounds);
        try {
            for (AbstractAggregationBuilder<?> own : metricBuilders(metric)) {
                metrics.add(own.build(context, this));
            }
            values = metric == Metric.RATE || metric == Metric.PERCENTILE ? numericField() : null;
        } catch (IllegalArgumentException unsupported) {
            throw parameters.refusal(
                    "field", "name a field that the [metric] can read (" + unsupported.getMessage() + ")");
        }
        QueryBuilder query = builder.filter();
        IndexSearcher searcher = context.searcher();
        filter = query == null
                ? null
                : searcher.createWeight(searcher.rewrite(context.buildQuery(query)), ScoreMode.COMPLETE_NO_SCORES, 1);
    }

    private boolean isUnstatedCounter() {
        MappedFieldType type = parameters.statesMetric() ? null : context.getFieldType(parameters.field());
        return type != null && type.getMetricType() == TimeSeriesParams.MetricType.COUNTER;
    }

    /** Without values where the field is not mapped. */
    private ValuesSource.Numeric numericField() {
        ValuesSourceConfig field = ValuesSourceConfig.resolve(
                context, null, parameters.field(), null, null, null, null, CoreValuesSourceType.NUMERIC);
        if (field.getValuesSource() instanceof ValuesSource.Numeric numbers) {
            return numbers;
        }
        throw new IllegalArgumentException(field.getDescription() + " holds no plain numbers");
    }

    private ValuesSourceConfig timeField() {
        ValuesSourceConfig field;
        try {
            field = ValuesSourceConfig.resolve(
                    context,
                    null,
                    parameters.timeField(),
                    null,
                    null,
                    parameters.keys().zone(),
                    null,
                    CoreValuesSourceType.DATE);
        } catch (IllegalArgumentException unsupported) {
            throw parameters.refusal("time_field", "name a date field (" + unsupported.getMessage() + ")");
        }
        if (!(field.getValuesSource() instanceof ValuesSource.Numeric)) {
            throw parameters.refusal("time_field", "name a date field (" + field.getDescription() + " is none)");
        }
        return field;
    }

    private List<AbstractAggregationBuilder<?>> metricBuilders(Metric metric) {
        String field = parameters.field();
        if (field == null) {
            return List.of();
        }
        return switch (metric) {
            case AVG ->
                List.of(
                        AggregationBuilders.sum(name).field(field),
                        AggregationBuilders.count(name).field(field));
            case SUM -> List.of(AggregationBuilders.sum(name).field(field));
            case MIN -> List.of(AggregationBuilders.min(name).field(field));
            case MAX -> List.of(AggregationBuilders.max(name).field(field));
            case COUNT -> List.of(AggregationBuilders.count(name).field(field));
            case RATE, PERCENTILE, SHARE -> List.of();
        };
    }

    @Override
    protected Aggregator createInternal(Aggregator owner, CardinalityUpperBound cardinality, Map<String, Object> meta)
            throws IOException {
        Rounding rounding = parameters.rounding(offset);
        // The faster rounding is prepared for the times that the query admits, and a global aggregation ignores those.
        Rounding.Prepared prepared = isUnderGlobal(owner) || !time.hasValues()
                ? rounding.prepareForUnknown()
                : time.roundingPreparer(context).apply(rounding);
        ValuesSource.Numeric times = time.hasValues() ? (ValuesSource.Numeric) time.getValuesSource() : null;
        SeriesAggregator.Setup setup = new SeriesAggregator.Setup(
                empty, times, prepared, metrics, values, filter, parameters.minDocCount() > 1, limits);
        return new SeriesAggregator(setup, context, owner, meta);
    }

    private static boolean isUnderGlobal(@Nullable Aggregator owner) {
        return owner != null && (owner instanceof GlobalAggregator || isUnderGlobal(owner.parent()));
    }
}
