package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import java.util.Map;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalOrder;
import org.elasticsearch.search.aggregations.bucket.terms.AbstractInternalTerms;
import org.elasticsearch.search.aggregations.bucket.terms.Terms;
import org.elasticsearch.search.aggregations.bucket.terms.TermsAggregationBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.wire.Json;

/**
 * What a {@code terms} or {@code multi_terms} has cut. Each shard sends only its own best {@code shard_size} groups.
 *
 * @param omitted whether whole groups are left out
 * @param partial whether a group that was returned may lack the documents of some shard
 */
record TermsCut(boolean omitted, boolean partial) {
    /** The request is null where it is not known. */
    static TermsCut of(@Nullable InternalAggregation result, @Nullable AggregationBuilder request) {
        // Read from the JSON without the buckets, since multi_terms tells it nowhere else.
        if (!(result instanceof AbstractInternalTerms<?, ?> groups
                && Json.of(groups.create(List.of())).get(groups.getName()) instanceof Map<?, ?> counts)) {
            return new TermsCut(false, false);
        }
        boolean omitted = isNotZero(counts.get("sum_other_doc_count"));
        // A shard that filled its shard_size makes this above 0 in order of count, and -1 in order of a metric.
        boolean partial = omitted && isNotZero(counts.get("doc_count_error_upper_bound"));
        if (request instanceof TermsAggregationBuilder terms) {
            if (partial && terms.showTermDocCountError() && result instanceof Terms listed) {
                partial = listed.getBuckets().stream().anyMatch(group -> group.getDocCountError() != 0);
            }
            // The first keys of the search are among the first of each shard, unless min_doc_count lets later ones in.
            partial |= omitted && InternalOrder.isKeyOrder(terms.order()) && terms.minDocCount() > 1;
            // Elasticsearch counts what this drops nowhere.
            partial |= terms.shardMinDocCount() > 1;
        }
        return new TermsCut(omitted, partial && !groups.getBuckets().isEmpty());
    }

    private static boolean isNotZero(@Nullable Object count) {
        return count instanceof Number number && number.longValue() != 0;
    }
}
