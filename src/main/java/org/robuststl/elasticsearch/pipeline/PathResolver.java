package org.robuststl.elasticsearch.pipeline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationBuilder.BucketCardinality;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.CompositeAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.AbstractPercentilesAggregationBuilder;
import org.elasticsearch.search.aggregations.support.AggregationPath;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.collect.SeriesBuilder;
import org.robuststl.elasticsearch.request.Argument;
import org.robuststl.elasticsearch.request.SeriesParameters;

/** Follows a {@code buckets_path} through the request, to refuse a wrong one before any shard works on it. */
final class PathResolver {
    static final String COUNT = "_count";

    private static final Set<String> HISTOGRAMS = Set.of("date_histogram", "histogram", "auto_date_histogram");

    private PathResolver() {}

    /** Whether this part of a path picks one bucket, as in {@code hosts['a']}. */
    static boolean isBucketKey(String part) {
        return part.length() > 1 && part.startsWith("'") && part.endsWith("'");
    }

    /** Splits a summary's path at its histogram or series. */
    static Binding toSource(SummaryBuilder summary, Collection<AggregationBuilder> siblings) {
        List<String> path = summary.path();
        int at = 0;
        for (AggregationBuilder step = named(siblings, path.get(0)); step != null; ) {
            boolean last = ++at == path.size();
            if (step instanceof SeriesBuilder) {
                if (!last) {
                    throw summary.badPath("end the path at [" + step.getName() + "], which holds one metric");
                }
                return new Binding(summary, step, List.of());
            } else if (last) {
                break;
            } else if (isBucketKey(path.get(at))) {
                at++;
            } else if (HISTOGRAMS.contains(step.getType())) {
                return new Binding(summary, step, path.subList(at, path.size()));
            } else if (hasManyBuckets(step)) {
                throw summary.badPath("[" + step.getName() + "] has many buckets and is no histogram; put the summary"
                        + " inside it, beside a date_histogram, histogram or auto_date_histogram");
            }
            step = at < path.size() ? named(step.getSubAggregations(), path.get(at)) : null;
        }
        throw summary.badPath("name a date_histogram, histogram or auto_date_histogram beside the summary and then"
                + " a metric in it, such as [over_time>cpu] or [over_time>_count], or name a robust_stl_series");
    }

    /** The aggregation that makes a fleet's groups, and the summary in each. */
    record Groups(AggregationBuilder grouping, SummaryBuilder summary) {}

    /** Refuses a fleet's path unless it leads through one aggregation of many buckets to a summary. */
    static Groups toSummary(FleetBuilder fleet, Collection<AggregationBuilder> siblings) {
        List<String> path = fleet.path();
        Collection<AggregationBuilder> level = siblings;
        AggregationBuilder step = null;
        List<AggregationBuilder> groupings = new ArrayList<>();
        for (int at = 0; at + 1 < path.size(); at++) {
            step = named(level, path.get(at));
            if (step == null) {
                break;
            }
            if (hasManyBuckets(step)) {
                if (isBucketKey(path.get(at + 1))) {
                    at++;
                } else {
                    groupings.add(step);
                }
            }
            level = step.getSubAggregations();
        }
        if (step == null
                || groupings.isEmpty()
                || !(pipeline(step, path.get(path.size() - 1)) instanceof SummaryBuilder summary)) {
            throw fleet.badPath("name a terms, composite or other aggregation of many buckets beside the fleet, and"
                    + " then the robust_stl_summary in it, such as [hosts>health]");
        }
        if (groupings.size() > 1) {
            throw fleet.badPath("that leads through several aggregations of many buckets; group by all their fields in"
                    + " one composite or multi_terms, or put the fleet inside the outer one");
        }
        return new Groups(groupings.get(0), summary);
    }

    /** Also refuses a path that leads to no number. */
    static MetricKind kindOf(Binding binding) {
        if (binding.source() instanceof SeriesBuilder series) {
            SeriesParameters.Metric metric = series.parameters().metric();
            return metric == SeriesParameters.Metric.SUM || metric == SeriesParameters.Metric.COUNT
                    ? MetricKind.TOTAL
                    : MetricKind.GAUGE;
        }
        checkNumber(binding);
        return kindOf(binding.source(), binding.metricPath(), new IdentityHashMap<>());
    }

    private static MetricKind kindOf(
            AggregationBuilder parent,
            List<String> path,
            IdentityHashMap<PipelineAggregationBuilder, MetricKind> known) {
        AggregationBuilder step = named(parent.getSubAggregations(), path.get(0));
        if (step != null) {
            int next = path.size() > 1 && isBucketKey(path.get(1)) ? 2 : 1;
            if (step.bucketCardinality() == BucketCardinality.NONE) {
                boolean several = step.getOutputFieldNames().isPresent() && path.size() > 1;
                return MetricKind.ofMetric(step.getType(), several ? path.get(1) : null);
            }
            return next < path.size() ? kindOf(step, path.subList(next, path.size()), known) : MetricKind.GAUGE;
        }
        PipelineAggregationBuilder pipeline = pipeline(parent, path.get(0));
        if (pipeline == null) {
            return path.get(0).equals(COUNT) ? MetricKind.TOTAL : MetricKind.GAUGE;
        }
        // Entered before it is known, which ends a cycle.
        MetricKind kind = known.putIfAbsent(pipeline, MetricKind.GAUGE);
        if (kind == null) {
            kind = MetricKind.ofPipeline(
                    pipeline,
                    input -> kindOf(parent, AggregationPath.parse(input).getPathElementsAsStringList(), known));
            known.put(pipeline, kind);
        }
        return kind;
    }

    private static void checkNumber(Binding binding) {
        List<String> path = binding.metricPath();
        AggregationBuilder parent = binding.source();
        for (int at = 0; at < path.size(); at++) {
            AggregationBuilder step = named(parent.getSubAggregations(), path.get(at));
            if (step == null) {
                return;
            }
            String next = at + 1 < path.size() ? path.get(at + 1) : null;
            if (step.bucketCardinality() == BucketCardinality.NONE) {
                checkValueName(binding.builder(), step, next);
                return;
            }
            if (hasManyBuckets(step)) {
                if (next == null || !(isBucketKey(next) || next.equals("_bucket_count"))) {
                    throw binding.builder()
                            .badPath("[" + step.getName() + "] has many buckets; pick one, as in [" + step.getName()
                                    + "['key']>_count], or put the histogram inside it for one series each");
                }
                at++;
            }
            parent = step;
        }
        if (!path.get(path.size() - 1).equals("_bucket_count")) {
            throw binding.builder().badPath("that is a bucket, not a number; add [>_count] or a metric inside it");
        }
    }

    private static void checkValueName(StlBuilder builder, AggregationBuilder metric, @Nullable String value) {
        String name = metric.getName();
        if (metric instanceof SeriesBuilder) {
            throw builder.badPath("[" + name + "] is a whole series; put a robust_stl_summary beside it");
        } else if (metric instanceof AbstractPercentilesAggregationBuilder<?>) {
            if (value == null || !Argument.NUMBER.matcher(value).matches()) {
                throw builder.badPath("[" + name + "] has several values; pick one, such as [" + name + "[99]]");
            }
        } else if (metric.getOutputFieldNames().isPresent()) {
            Set<String> names = new TreeSet<>(metric.getOutputFieldNames().get());
            // The names listed for extended_stats are those of its response, not those that a path may use.
            if (value == null || (metric.getType().equals("stats") && !names.contains(value))) {
                throw builder.badPath("[" + name + "] has several values; pick one, such as [" + name + ".avg]");
            }
        }
    }

    /** A composite declares that it has none. */
    private static boolean hasManyBuckets(AggregationBuilder step) {
        return step.bucketCardinality() == BucketCardinality.MANY || step instanceof CompositeAggregationBuilder;
    }

    private static @Nullable AggregationBuilder named(Collection<AggregationBuilder> builders, String name) {
        return builders.stream()
                .filter(builder -> builder.getName().equals(name))
                .findFirst()
                .orElse(null);
    }

    private static @Nullable PipelineAggregationBuilder pipeline(AggregationBuilder parent, String name) {
        return parent.getPipelineAggregations().stream()
                .filter(builder -> builder.getName().equals(name))
                .findFirst()
                .orElse(null);
    }
}
