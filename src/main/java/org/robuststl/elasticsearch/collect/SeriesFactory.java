package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.elasticsearch.ElasticsearchParseException;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AbstractAggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationBuilders;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.AggregatorFactory;
import org.elasticsearch.search.aggregations.CardinalityUpperBound;
import org.elasticsearch.search.aggregations.bucket.global.GlobalAggregator;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.CoreValuesSourceType;
import org.elasticsearch.search.aggregations.support.ValuesSource;
import org.elasticsearch.search.aggregations.support.ValuesSourceConfig;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.request.SeriesParameters;
import org.robuststl.elasticsearch.timeline.Interval;

/** Resolves a series' fields, rounding and bounds against the mapping of one shard, as a {@code date_histogram} does. */
final class SeriesFactory extends AggregatorFactory {
    private final SeriesParameters parameters;
    private final Limits limits;
    private final ValuesSourceConfig time;
    private final long offset;
    private final SeriesResult empty;
    private final List<AggregatorFactory> metrics = new ArrayList<>();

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
        offset = parameters.keys().offset() + downsampledOffset();
        Long min = bound("min");
        Long max = bound("max");
        if (min != null && max != null && min > max) {
            throw parameters.refusal(SeriesParameters.EXTENDED_BOUNDS, "[min] must not be after [max]");
        }
        empty = new SeriesResult(name, metadata, parameters.metric(), time.format(), key(min), key(max));
        for (AbstractAggregationBuilder<?> metric : metricBuilders()) {
            try {
                metrics.add(metric.build(context, this));
            } catch (IllegalArgumentException unsupported) {
                throw parameters.refusal(
                        "field", "name a field that the [metric] can read (" + unsupported.getMessage() + ")");
            }
        }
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

    /** A downsampled index holds UTC intervals, and a histogram moves its keys onto them. */
    private long downsampledOffset() {
        String interval = context.getIndexSettings().getIndexMetadata().getDownsamplingInterval();
        if (interval == null || !parameters.timeField().equals(SeriesParameters.TIMESTAMP)) {
            return 0;
        }
        long zone = parameters.keys().zone().getRules().getOffset(Instant.EPOCH).getTotalSeconds() * Interval.SECOND;
        return zone % new DateHistogramInterval(interval).estimateMillis();
    }

    private @Nullable Long bound(String side) {
        Object given = parameters.extendedBounds().get(side);
        if (!(given instanceof String text)) {
            return given instanceof Number millis ? millis.longValue() : null;
        }
        DocValueFormat format = time.format();
        try {
            return format.parseLong(text, false, context::nowInMillis);
        } catch (ElasticsearchParseException | IllegalArgumentException unreadable) {
            throw parameters.refusal(
                    SeriesParameters.EXTENDED_BOUNDS,
                    "give [" + side + "] in the format of [time_field], or as date math (" + unreadable.getMessage()
                            + ")");
        }
    }

    /** A histogram rounds its bounds before it adds the offset. */
    private @Nullable Long key(@Nullable Long bound) {
        return bound == null
                ? null
                : parameters.keys().rounding().prepareForUnknown().round(bound) + offset;
    }

    private List<AbstractAggregationBuilder<?>> metricBuilders() {
        String field = parameters.field();
        if (field == null) {
            return List.of();
        }
        return switch (parameters.metric()) {
            case AVG ->
                List.of(
                        AggregationBuilders.sum(name).field(field),
                        AggregationBuilders.count(name).field(field));
            case SUM -> List.of(AggregationBuilders.sum(name).field(field));
            case MIN -> List.of(AggregationBuilders.min(name).field(field));
            case MAX -> List.of(AggregationBuilders.max(name).field(field));
            case COUNT -> List.of(AggregationBuilders.count(name).field(field));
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
        return new SeriesAggregator(
                new SeriesAggregator.Setup(empty, times, prepared, metrics, limits), context, owner, meta);
    }

    private static boolean isUnderGlobal(@Nullable Aggregator owner) {
        return owner != null && (owner instanceof GlobalAggregator || isUnderGlobal(owner.parent()));
    }
}
