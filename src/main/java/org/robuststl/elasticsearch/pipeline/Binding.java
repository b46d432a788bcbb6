package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import org.elasticsearch.search.aggregations.AggregationBuilder;

/** One of our aggregations in a request, with the histogram or collected series that it reads. */
record Binding(StlBuilder builder, AggregationBuilder source, List<String> metricPath) {

    /** Equal for those on one source that analyse each of its series alike. */
    Object analysis() {
        // A summary of one named bucket reads one series of many, and the others would be kept for nothing.
        List<String> path = builder.path();
        boolean picks =
                path.subList(0, path.size() - metricPath.size()).stream().anyMatch(PathResolver::isBucketKey);
        return picks ? new Object() : List.of(metricPath, builder.arguments().thatShapeTheAnalysis());
    }
}
