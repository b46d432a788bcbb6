package org.robuststl.elasticsearch.pipeline;

import java.util.Arrays;
import java.util.List;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.InternalMultiBucketAggregation.InternalBucket;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramFactory;
import org.elasticsearch.search.aggregations.pipeline.BucketHelpers.GapPolicy;
import org.robuststl.elasticsearch.collect.SeriesResult;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.timeline.BucketKeys;
import org.robuststl.elasticsearch.timeline.InferredKeys;
import org.robuststl.elasticsearch.timeline.KeyFormat;
import org.robuststl.elasticsearch.timeline.Timeline;

/**
 * A metric on its timeline, from a histogram's buckets or from a collected series.
 *
 * @param values NaN for a gap
 * @param indices the index of each bucket, in the histogram's own order
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, not shared or compared.
record MetricSeries(Timeline timeline, KeyFormat keyFormat, double[] values, int[] indices) {
    /** For each bucket: its key, twice, and its index. */
    private static final long BYTES = 20;

    /** Reading a histogram's bucket and a packed one, and what a series costs however short it is. */
    private static final long BUCKET_WORK = 100;

    private static final long PACKED_WORK = 30;
    private static final long SERIES_WORK = 5_000;

    /** Where a summary's path names a bucket that does not exist. */
    static MetricSeries none(SeriesSpec spec, SeriesBudget budget) {
        budget.spend(SERIES_WORK);
        Timeline timeline = timeline(new double[0], true, spec, budget);
        return new MetricSeries(timeline, KeyFormat.ofDates(DocValueFormat.RAW), new double[0], new int[0]);
    }

    static MetricSeries of(
            List<? extends InternalBucket> buckets,
            HistogramFactory histogram,
            MetricReader metric,
            SeriesSpec spec,
            SeriesBudget budget) {
        budget.spend(SERIES_WORK + BUCKET_WORK * buckets.size());
        budget.reserve(BYTES * buckets.size());
        double[] keys = keys(buckets, histogram);
        boolean dates = buckets.isEmpty() || histogram.getKey(buckets.get(0)) instanceof Long;
        double[] sorted = keys.clone();
        Arrays.sort(sorted);
        Timeline timeline = timeline(sorted, dates, spec, budget);

        double[] values = new double[timeline.size()];
        Arrays.fill(values, metric.absent(spec.omitsEmpty(), spec.metric().total()));
        int[] indices = indices(keys, timeline);
        read(buckets, metric, indices, values);
        return new MetricSeries(timeline, KeyFormat.of(histogram), values, indices);
    }

    private static double[] keys(List<? extends InternalBucket> buckets, HistogramFactory histogram) {
        double[] keys = new double[buckets.size()];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = histogram.getKey(buckets.get(i)).doubleValue() + 0.0; // -0.0 and 0.0 are one key
        }
        return keys;
    }

    private static int[] indices(double[] keys, Timeline timeline) {
        int[] indices = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            indices[i] = timeline.indexOf(keys[i], i == 0 ? 0 : indices[i - 1]);
        }
        return indices;
    }

    private static void read(
            List<? extends InternalBucket> buckets, MetricReader metric, int[] indices, double[] values) {
        for (int i = 0; i < indices.length; i++) {
            values[indices[i]] = metric.in(buckets.get(i));
        }
    }

    static MetricSeries of(SeriesResult series, GapPolicy policy, SeriesSpec spec, SeriesBudget budget) {
        budget.spend(SERIES_WORK + PACKED_WORK * series.mostKeys());
        budget.reserve(BYTES * series.mostKeys());
        Timeline timeline = timeline(series.keys(), true, spec, budget);
        double gap = policy == GapPolicy.INSERT_ZEROS ? 0 : Double.NaN;
        boolean emptyIsZero = series.isZeroWhenEmpty(policy == GapPolicy.KEEP_VALUES);
        double[] values = new double[timeline.size()];
        Arrays.fill(values, emptyIsZero ? 0 : gap);
        series.forEach(new SeriesResult.Visitor() {
            private int index;

            @Override
            public void visit(long key, double value) {
                index = timeline.indexOf((double) key, index);
                values[index] = Double.isFinite(value) ? value : gap;
            }
        });
        return new MetricSeries(timeline, KeyFormat.ofDates(series.format()), values, new int[0]);
    }

    private static Timeline timeline(double[] keys, boolean dates, SeriesSpec spec, SeriesBudget budget) {
        BucketKeys grid = spec.grid() == null ? InferredKeys.of(keys, dates, spec.zone()) : spec.grid();
        return new Timeline(grid, keys, spec.readers(), budget);
    }
}
