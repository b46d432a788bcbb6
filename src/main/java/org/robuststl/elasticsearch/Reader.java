package org.robuststl.elasticsearch;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;
import org.jspecify.annotations.Nullable;

/** One of our aggregations in a request, with the histogram that it reads. */
record Reader(StlBuilder builder, AggregationBuilder histogram, List<String> metricPath) {

    /** Finds them at any depth of a request that Elasticsearch has validated. */
    static List<Reader> allIn(AggregatorFactories.Builder root) {
        List<Reader> found = new ArrayList<>();
        collect(null, root.getAggregatorFactories(), root.getPipelineAggregatorFactories(), found);
        return found;
    }

    private static void collect(
            @Nullable AggregationBuilder parent,
            Collection<AggregationBuilder> aggregations,
            Collection<PipelineAggregationBuilder> pipelines,
            List<Reader> found) {
        for (PipelineAggregationBuilder pipeline : pipelines) {
            if (pipeline instanceof SummaryBuilder summary) {
                found.add(Paths.toHistogram(summary, aggregations));
            } else if (pipeline instanceof BucketsBuilder buckets && parent != null) {
                found.add(new Reader(buckets, parent, buckets.path()));
            }
        }
        for (AggregationBuilder child : aggregations) {
            collect(child, child.getSubAggregations(), child.getPipelineAggregations(), found);
        }
    }

    /** Tells each builder where its series comes from, and refuses what cannot work on that histogram. */
    static void bind(List<Reader> readers, SearchScope scope) {
        IdentityHashMap<AggregationBuilder, Integer> counts = new IdentityHashMap<>();
        readers.forEach(reader -> counts.merge(reader.histogram, 1, Integer::sum));
        for (Reader reader : readers) {
            boolean total = Paths.isTotal(reader);
            reader.builder.bind(Source.of(reader.histogram, total, counts.getOrDefault(reader.histogram, 1), scope));
        }
    }
}
