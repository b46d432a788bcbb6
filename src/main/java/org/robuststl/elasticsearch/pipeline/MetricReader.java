package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalMultiBucketAggregation;
import org.elasticsearch.search.aggregations.InvalidAggregationPathException;
import org.elasticsearch.search.aggregations.metrics.NumericMetricsAggregation;
import org.elasticsearch.search.aggregations.pipeline.BucketHelpers.GapPolicy;
import org.jspecify.annotations.Nullable;

/** Reads one number from a bucket as Elasticsearch's own pipelines do, but without their map and boxes for each. */
final class MetricReader {
    private final StlBuilder builder;
    private final GapPolicy policy;
    private final List<String> path;
    private final String name;
    private final List<String> rest;
    private final boolean count;
    private final boolean own;

    MetricReader(StlBuilder builder, List<String> path, GapPolicy policy) {
        this.builder = builder;
        this.policy = policy;
        this.path = path;
        name = path.get(0);
        rest = List.copyOf(path.subList(1, path.size()));
        count = path.get(path.size() - 1).equals(PathResolver.COUNT);
        own = name.equals(PathResolver.COUNT) || name.equals("_key");
    }

    /** NaN for a gap. */
    double in(InternalMultiBucketAggregation.InternalBucket bucket) {
        boolean empty = bucket.getDocCount() == 0;
        if (count && rest.isEmpty()) {
            return (double) bucket.getDocCount();
        }
        Object found = find(bucket);
        double value;
        if (found instanceof NumericMetricsAggregation.SingleValue single) {
            value = single.value();
        } else if (found instanceof Number number) {
            value = number.doubleValue();
        } else if (found != null) {
            throw builder.badPath(
                    found instanceof NumericMetricsAggregation.MultiValue values
                            ? "[" + values.getName() + "] has several values; add one of " + values.valueNames()
                            : "that is not a number; name a numeric metric, or [_count]");
        } else if (count) {
            value = 0;
        } else {
            // Another pipeline left this bucket out, as a derivative does the first: that is no zero.
            return empty ? absent(false, false) : Double.NaN;
        }
        if (Double.isFinite(value) && (!empty || count || policy == GapPolicy.KEEP_VALUES)) {
            return value;
        }
        return absent(false, false);
    }

    /** The value of a bucket that the histogram left out, as it would be had it been there. */
    double absent(boolean knownEmpty, boolean total) {
        boolean zero = knownEmpty && (count || (total && policy == GapPolicy.KEEP_VALUES));
        return zero || policy == GapPolicy.INSERT_ZEROS ? 0 : Double.NaN;
    }

    private @Nullable Object find(InternalMultiBucketAggregation.InternalBucket bucket) {
        try {
            if (own) {
                return bucket.getProperty(name, path);
            }
            List<InternalAggregation> aggregations = bucket.getAggregations().asList();
            for (int i = 0; i < aggregations.size(); i++) {
                if (aggregations.get(i).getName().equals(name)) {
                    return rest.isEmpty()
                            ? aggregations.get(i)
                            : aggregations.get(i).getProperty(rest);
                }
            }
            return null;
        } catch (InvalidAggregationPathException noSuchBucket) {
            return null;
        } catch (IndexOutOfBoundsException noHit) {
            // How top_hits answers when its bucket, or a filter on the way to it, is empty.
            if (bucket.getDocCount() == 0 || rest.size() > 1) {
                return null;
            }
            throw builder.badPath("name one value of one hit, such as [" + name + "[_source.load]]");
        } catch (IllegalArgumentException | UnsupportedOperationException unreadable) {
            throw builder.badPath("name a number that [" + name + "] has (" + unreadable.getMessage() + ")");
        }
    }
}
