package org.robuststl.elasticsearch.pipeline;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.AbstractPercentilesAggregationBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.Argument;

/** Follows a {@code buckets_path} through the request, to refuse a wrong one before any shard works on it. */
final class PathResolver {
    static final String COUNT = "_count";

    private static final Set<String> HISTOGRAMS = Set.of("date_histogram", "histogram", "auto_date_histogram");
    private static final Set<String> TOTALS = Set.of("sum", "value_count", "cardinality");

    private PathResolver() {}

    /** Whether this part of a path picks one bucket, as in {@code hosts['a']}. */
    static boolean isBucketKey(String part) {
        return part.length() > 1 && part.startsWith("'") && part.endsWith("'");
    }

    /** Splits a summary's path at its histogram. */
    static Binding toHistogram(SummaryBuilder summary, Collection<AggregationBuilder> siblings) {
        List<String> path = summary.path();
        int at = 0;
        for (AggregationBuilder step = named(siblings, path.get(0)); step != null && ++at < path.size(); ) {
            if (isBucketKey(path.get(at))) {
                at++;
            } else if (HISTOGRAMS.contains(step.getType())) {
                return new Binding(summary, step, path.subList(at, path.size()));
            } else if (step.bucketCardinality() == AggregationBuilder.BucketCardinality.MANY) {
                throw summary.badPath("[" + step.getName() + "] has many buckets and is no histogram; put the summary"
                        + " inside it, beside a date_histogram, histogram or auto_date_histogram");
            }
            step = at < path.size() ? named(step.getSubAggregations(), path.get(at)) : null;
        }
        throw summary.badPath("name a date_histogram, histogram or auto_date_histogram beside the summary and then"
                + " a metric in it, such as [over_time>cpu] or [over_time>_count]");
    }

    /** Whether the metric is a count or sum, which is 0 in an empty bucket and grows with a bucket's length. */
    static boolean isTotal(Binding binding) {
        List<String> path = binding.metricPath();
        AggregationBuilder parent = binding.histogram();
        for (int at = 0; at < path.size(); at++) {
            AggregationBuilder step = named(parent.getSubAggregations(), path.get(at));
            if (step == null) {
                return path.get(at).equals(COUNT);
            }
            String next = at + 1 < path.size() ? path.get(at + 1) : null;
            if (step.bucketCardinality() == AggregationBuilder.BucketCardinality.NONE) {
                checkValueName(binding.builder(), step, next);
                return TOTALS.contains(step.getType())
                        || (step.getOutputFieldNames().isPresent() && ("sum".equals(next) || "count".equals(next)));
            }
            if (step.bucketCardinality() == AggregationBuilder.BucketCardinality.MANY) {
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
        return false;
    }

    private static void checkValueName(StlBuilder builder, AggregationBuilder metric, @Nullable String value) {
        String name = metric.getName();
        if (metric instanceof AbstractPercentilesAggregationBuilder<?>) {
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

    private static @Nullable AggregationBuilder named(Collection<AggregationBuilder> builders, String name) {
        return builders.stream()
                .filter(builder -> builder.getName().equals(name))
                .findFirst()
                .orElse(null);
    }
}
