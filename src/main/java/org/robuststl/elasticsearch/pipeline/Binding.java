package org.robuststl.elasticsearch.pipeline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.support.Internal;

/** One of our aggregations in a request, with the histogram that it reads. */
@Internal
public record Binding(StlBuilder builder, AggregationBuilder histogram, List<String> metricPath) {

    /** Finds them at any depth of a request that Elasticsearch has validated. */
    public static List<Binding> allIn(AggregatorFactories.Builder root) {
        List<Binding> found = new ArrayList<>();
        collect(null, root.getAggregatorFactories(), root.getPipelineAggregatorFactories(), found);
        return found;
    }

    private static void collect(
            @Nullable AggregationBuilder parent,
            Collection<AggregationBuilder> aggregations,
            Collection<PipelineAggregationBuilder> pipelines,
            List<Binding> found) {
        for (PipelineAggregationBuilder pipeline : pipelines) {
            if (pipeline instanceof SummaryBuilder summary) {
                found.add(PathResolver.toHistogram(summary, aggregations));
            } else if (pipeline instanceof BucketsBuilder buckets && parent != null) {
                found.add(new Binding(buckets, parent, buckets.path()));
            }
        }
        for (AggregationBuilder child : aggregations) {
            collect(child, child.getSubAggregations(), child.getPipelineAggregations(), found);
        }
    }

    /** Tells each builder where its series comes from, and refuses what cannot work on that histogram. */
    public static void bind(List<Binding> readers, SearchScope scope) {
        IdentityHashMap<AggregationBuilder, Integer> counts = new IdentityHashMap<>();
        readers.forEach(binding -> counts.merge(binding.histogram, 1, Integer::sum));
        for (Binding binding : readers) {
            boolean total = PathResolver.isTotal(binding);
            binding.builder.bind(
                    SeriesSpec.of(binding.histogram, total, counts.getOrDefault(binding.histogram, 1), scope));
        }
    }
}
