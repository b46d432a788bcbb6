package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import java.util.Map;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.InternalMultiBucketAggregation;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation;
import org.elasticsearch.search.aggregations.bucket.terms.AbstractInternalTerms;
import org.elasticsearch.search.aggregations.pipeline.SiblingPipelineAggregator;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.response.FleetBody;
import org.robuststl.elasticsearch.response.FleetResult;
import org.robuststl.elasticsearch.response.SummaryResult;
import org.robuststl.elasticsearch.wire.Json;

/** Finds the groups on a fleet's path and the summary of each. Its answer is made of what those already hold. */
final class FleetAggregator extends SiblingPipelineAggregator {
    private final List<String> path;
    private final int size;

    FleetAggregator(FleetBuilder builder, int size, @Nullable Map<String, Object> metadata) {
        super(builder.getName(), builder.getBucketsPaths(), metadata);
        this.size = size;
        path = builder.path();
    }

    @Override
    public InternalAggregation doReduce(InternalAggregations siblings, AggregationReduceContext context) {
        Reached groups = Reached.along(path, siblings);
        FleetBody body = new FleetBody(size);
        boolean omitted = false;
        if (groups.result() instanceof InternalMultiBucketAggregation<?, ?> many) {
            for (MultiBucketsAggregation.Bucket group : many.getBuckets()) {
                InternalAggregation found =
                        Reached.along(groups.rest(), group.getAggregations()).result();
                body.add(group, found instanceof SummaryResult summary ? summary : null);
            }
            omitted = leftGroupsOut(many);
        }
        return new FleetResult(name(), metadata(), body.build(omitted));
    }

    /** Read from the JSON without the buckets, since {@code multi_terms} tells it nowhere else. */
    private static boolean leftGroupsOut(InternalMultiBucketAggregation<?, ?> groups) {
        return groups instanceof AbstractInternalTerms<?, ?>
                && Json.of(groups.create(List.of())).get(groups.getName()) instanceof Map<?, ?> terms
                && terms.get("sum_other_doc_count") instanceof Number others
                && others.longValue() > 0;
    }
}
