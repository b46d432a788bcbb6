package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import java.util.Map;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.InternalMultiBucketAggregation;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation;
import org.elasticsearch.search.aggregations.pipeline.SiblingPipelineAggregator;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.FleetParameters;
import org.robuststl.elasticsearch.response.FleetBody;
import org.robuststl.elasticsearch.response.FleetResult;
import org.robuststl.elasticsearch.response.SummaryResult;

/** Finds the groups on a fleet's path and the summary of each. Its answer is made of what those already hold. */
final class FleetAggregator extends SiblingPipelineAggregator {
    private final FleetBuilder builder;
    private final List<String> path;
    private final FleetParameters parameters;

    FleetAggregator(FleetBuilder builder, FleetParameters parameters, @Nullable Map<String, Object> metadata) {
        super(builder.getName(), builder.getBucketsPaths(), metadata);
        this.builder = builder;
        this.parameters = parameters;
        path = builder.path();
    }

    @Override
    public InternalAggregation doReduce(InternalAggregations siblings, AggregationReduceContext context) {
        Reached groups = Reached.along(path, siblings);
        FleetBody body = new FleetBody(parameters);
        TermsCut cut = TermsCut.of(groups.result(), builder.grouping());
        boolean partial = cut.partial() || picksFromCutTerms(groups);
        if (groups.result() instanceof InternalMultiBucketAggregation<?, ?> many) {
            for (MultiBucketsAggregation.Bucket group : many.getBuckets()) {
                Reached found = Reached.along(groups.rest(), group.getAggregations());
                body.add(group, found.result() instanceof SummaryResult summary ? summary : null);
                partial = partial || picksFromCutTerms(found);
            }
        }
        FleetResult result = new FleetResult(name(), metadata(), body.build(cut.omitted(), partial));
        if (partial) {
            builder.notePartial(result);
        }
        return result;
    }

    private static boolean picksFromCutTerms(Reached reached) {
        return reached.pickedFrom().stream()
                .anyMatch(terms -> TermsCut.of(terms, null).partial());
    }
}
