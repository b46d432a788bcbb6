package org.robuststl.elasticsearch.pipeline;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalMultiBucketAggregation;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramFactory;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Months;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.elasticsearch.collect.SeriesResult;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.Capacity;
import org.robuststl.elasticsearch.request.Length;
import org.robuststl.elasticsearch.request.Parameters;
import org.robuststl.elasticsearch.response.AnalysedSeries;
import org.robuststl.elasticsearch.response.Outlook;
import org.robuststl.elasticsearch.timeline.ExcludedRanges;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.timeline.KeyRange;
import org.robuststl.elasticsearch.timeline.Observations;
import org.robuststl.elasticsearch.timeline.Timeline;

/** Has a histogram or a collected series analysed: the one path that both aggregations take. */
final class Analyser {
    private final StlBuilder builder;
    private final Parameters parameters;
    private final SeriesSpec spec;
    private final Map<Boolean, ExcludedRanges> exclusions = new HashMap<>();
    private final @Nullable Capacity capacity;

    Analyser(StlBuilder builder, Parameters parameters, SeriesSpec spec) {
        this.builder = builder;
        this.parameters = parameters;
        this.spec = spec;
        capacity = Capacity.read(parameters);
    }

    @Nullable
    Capacity capacity() {
        return capacity;
    }

    Parameters parameters() {
        return parameters;
    }

    SeriesBudget budget(AggregationReduceContext context) {
        return SeriesBudget.of(parameters.arguments().owner(), spec.scope(), context, spec.collected());
    }

    /** Counts a length of the summary's in this series' buckets. */
    int buckets(Length length, Interval interval) {
        return spec.grid() == null ? length.bucketsToCover(interval) : length.buckets(interval, 1);
    }

    /** The source is null where a summary's path names a bucket that does not exist. */
    AnalysedSeries analyse(@Nullable InternalAggregation source, List<String> metricPath, SeriesBudget budget) {
        MetricSeries input = layOut(source, metricPath, budget);
        Timeline timeline = input.timeline();
        Observations observations = observe(input, excluded(timeline.interval()).over(timeline, budget));
        if (source instanceof SeriesResult series && series.counterFault() != null) {
            return unjudged(observations, input, AnalysedSeries.NOT_A_COUNTER, series.counterFault(), budget);
        }
        if (!timeline.isAligned()) {
            return unjudged(observations, input, AnalysedSeries.MISALIGNED, misaligned(), budget);
        }
        Options options;
        try {
            options = parameters.options(timeline.interval(), spec.grid() != null);
        } catch (IllegalArgumentException misfit) {
            if (spec.grid() != null) {
                throw misfit;
            }
            // The data chose the interval, so this is a fact about the series and not a wrong request.
            AnalysedSeries nothing =
                    unjudged(observations, input, AnalysedSeries.UNSUITABLE, misfit.getMessage(), budget);
            return input.indices().length < 2
                    ? AnalysedSeries.of(observations, input.indices(), nothing.analysis(), 0)
                    : nothing;
        }
        boolean monthly = parameters.listsMonth(timeline.interval());
        LocalDateTime start = timeline.start(spec.zone());
        Series judged = parameters.meansYear(timeline.interval())
                ? observations.series()
                : observations.series().withoutYear();
        AnalysisTask task = new AnalysisTask(
                judged, options, parameters.bounds(), start == null ? null : new Months(start, monthly));
        Analysis analysis =
                spec.sharers() == 1 ? task.run(budget) : budget.shared(task, spec.sharers(), () -> task.run(budget));
        AnalysedSeries analysed = AnalysedSeries.of(
                observations, input.indices(), analysis, parameters.periods().size());
        // One bucket has no forecast, and would not tell the interval of an auto_date_histogram.
        return capacity == null || timeline.size() < 2
                ? analysed
                : analysed.with(outlook(capacity, task, input, budget));
    }

    /** An analysis of its own, so that asking for a forecast changes nothing else in a summary. */
    private Outlook outlook(Capacity limits, AnalysisTask task, MetricSeries input, SeriesBudget budget) {
        int end = task.series().complete() + limits.horizon(input.timeline().interval(), spec.grid() != null);
        Timeline extended = input.timeline().extendedTo(end, budget);
        return new Outlook(task.forecasting(extended).run(budget), extended, input.keyFormat(), end);
    }

    private Observations observe(MetricSeries input, List<KeyRange> ranges) {
        Observations.Withheld withheld = new Observations.Withheld(
                parameters.partialBuckets(), spec.scope().now(), spec.metric().unevenLags(), ranges);
        return new Observations(input.timeline(), input.keyFormat(), input.values(), withheld);
    }

    /** Resolved once for all the series of a reduce. */
    private ExcludedRanges excluded(Interval interval) {
        return exclusions.computeIfAbsent(
                interval.equals(Interval.TIMELESS),
                timeless -> parameters
                        .exclusions()
                        .resolve(timeless ? null : spec.zone(), spec.scope().now()));
    }

    /** Whether to answer at once, with {@link #pending}. */
    boolean mustNotWork() {
        return spec.scope().isPollOnTransportThread();
    }

    /** Reads no bucket. */
    AnalysedSeries pending(SeriesBudget budget) {
        MetricSeries none = MetricSeries.none(spec, budget);
        Observations nothing = observe(none, List.of());
        String reason = "the search is still running, and a look at its progress does not analyse what has come so"
                + " far; wait for it to finish";
        return unjudged(nothing, none, AnalysedSeries.PENDING, reason, budget);
    }

    private MetricSeries layOut(@Nullable InternalAggregation source, List<String> metricPath, SeriesBudget budget) {
        if (source == null) {
            return MetricSeries.none(spec, budget);
        }
        if (source instanceof SeriesResult series) {
            return MetricSeries.of(series, parameters.gapPolicy(), spec, budget);
        }
        if (source instanceof InternalMultiBucketAggregation<?, ?> many
                && source instanceof HistogramFactory histogram) {
            MetricReader metric = new MetricReader(builder, metricPath, parameters.gapPolicy());
            return MetricSeries.of(many.getBuckets(), histogram, metric, spec, budget);
        }
        throw builder.badPath("[" + source.getName() + "] is no date_histogram, histogram or auto_date_histogram");
    }

    private String misaligned() {
        return "the buckets' keys are not evenly spaced, as when a downsampled index, which keeps UTC intervals, is"
                + " searched beside a raw one in [time_zone] [" + spec.zone() + "]; leave [time_zone] out, use a zone"
                + " whose offset is a multiple of the downsampling interval, or search one kind of index";
    }

    private AnalysedSeries unjudged(
            Observations observations,
            MetricSeries input,
            String status,
            @Nullable String reason,
            SeriesBudget budget) {
        double[] gaps = new double[input.values().length];
        Arrays.fill(gaps, Double.NaN);
        Series nothing = new Series(gaps, observations.series().complete(), null, 0, new int[0]);
        Analysis none = Analysis.run(nothing, parameters.base(), budget);
        return new AnalysedSeries(observations, input.indices(), none, 0, status, reason, null);
    }
}
