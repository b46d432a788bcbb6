package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import org.elasticsearch.common.util.CollectionUtils;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation;
import org.elasticsearch.search.aggregations.bucket.SingleBucketAggregation;
import org.jspecify.annotations.Nullable;

/**
 * How far a path leads through single and named buckets of the results.
 *
 * @param result null where the path names a bucket that does not exist
 * @param rest the path within that result
 * @param pickedFrom the aggregations of which the path named one bucket
 */
record Reached(@Nullable InternalAggregation result, List<String> rest, List<InternalAggregation> pickedFrom) {

    static Reached along(List<String> path, InternalAggregations from) {
        InternalAggregation step = from.get(path.get(0));
        List<String> rest = path.subList(1, path.size());
        if (step instanceof SingleBucketAggregation single && !rest.isEmpty()) {
            return along(rest, single.getAggregations());
        }
        if (step instanceof MultiBucketsAggregation many && rest.size() > 1 && PathResolver.isBucketKey(rest.get(0))) {
            Reached inner = along(rest.subList(1, rest.size()), inBucket(many, rest.get(0)));
            return new Reached(inner.result, inner.rest, CollectionUtils.appendToCopy(inner.pickedFrom, step));
        }
        return new Reached(step, rest, List.of());
    }

    private static InternalAggregations inBucket(MultiBucketsAggregation many, String quoted) {
        String key = quoted.substring(1, quoted.length() - 1);
        for (MultiBucketsAggregation.Bucket bucket : many.getBuckets()) {
            if (bucket.getKeyAsString().equals(key)) {
                return bucket.getAggregations();
            }
        }
        return InternalAggregations.EMPTY;
    }
}
