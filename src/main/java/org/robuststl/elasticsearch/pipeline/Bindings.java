package org.robuststl.elasticsearch.pipeline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.collect.SeriesBuilder;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.support.Internal;

/** The histograms and collected series of one request, each with those of our aggregations that read it. */
@Internal
public final class Bindings {
    private final List<AggregationBuilder> sources = new ArrayList<>();
    private final IdentityHashMap<AggregationBuilder, List<Binding>> readers = new IdentityHashMap<>();
    private final List<Fleet> fleets = new ArrayList<>();

    private record Fleet(FleetBuilder builder, PathResolver.Groups groups) {}

    /** Finds them at any depth of a request that Elasticsearch has validated. */
    public Bindings(AggregatorFactories.Builder root) {
        find(null, root.getAggregatorFactories(), root.getPipelineAggregatorFactories());
    }

    private void find(
            @Nullable AggregationBuilder parent,
            Collection<AggregationBuilder> aggregations,
            Collection<PipelineAggregationBuilder> pipelines) {
        for (PipelineAggregationBuilder pipeline : pipelines) {
            if (pipeline instanceof SummaryBuilder summary) {
                Binding binding = PathResolver.toSource(summary, aggregations);
                readersOf(binding.source()).add(binding);
            } else if (pipeline instanceof BucketsBuilder buckets && parent != null) {
                readersOf(parent).add(new Binding(buckets, parent, buckets.path()));
            } else if (pipeline instanceof FleetBuilder fleet) {
                fleets.add(new Fleet(fleet, PathResolver.toSummary(fleet, aggregations)));
            }
        }
        for (AggregationBuilder child : aggregations) {
            if (child instanceof SeriesBuilder) {
                readersOf(child);
            }
            find(child, child.getSubAggregations(), child.getPipelineAggregations());
        }
    }

    private List<Binding> readersOf(AggregationBuilder source) {
        return readers.computeIfAbsent(source, added -> {
            sources.add(added);
            return new ArrayList<>();
        });
    }

    boolean isEmpty() {
        return sources.isEmpty();
    }

    /** Tells each builder where its series comes from, and refuses what cannot work on that source. */
    public void bind(SearchScope scope) {
        for (AggregationBuilder source : sources) {
            List<Binding> all = readersOf(source);
            if (source instanceof SeriesBuilder series) {
                series.bind(scope, Math.max(1, all.size()));
            }
            for (List<Binding> alike : all.stream()
                    .collect(Collectors.groupingBy(Binding::analysis, LinkedHashMap::new, Collectors.toList()))
                    .values()) {
                for (Binding binding : alike) {
                    MetricKind metric = PathResolver.kindOf(binding);
                    binding.builder().bind(SeriesSpec.of(source, metric, all.size(), alike.size(), scope));
                }
            }
        }
        fleets.forEach(fleet -> fleet.builder.bind(fleet.groups));
    }

    /** Before the response is handed on. */
    void searched(int shards) {
        if (shards == 1) {
            fleets.forEach(fleet -> fleet.builder.searchedOneShard());
        }
    }
}
