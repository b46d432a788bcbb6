package org.robuststl.elasticsearch.limits;

import java.util.Locale;
import org.elasticsearch.common.settings.Setting;
import org.robuststl.support.Internal;

/**
 * What one search may ask for, over all its series and aggregations.
 *
 * @param buckets slots, which include the gaps between buckets
 * @param work in the units of {@link org.robuststl.support.Budget#spend}
 */
@Internal
public record Limits(long buckets, long work) {
    /** Far above any real series, and far below where sums of counts overflow an int. */
    public static final int MOST_BUCKETS = 50_000_000;

    /** Fifteen of the largest default histograms, and room for the work of one by the paper's method. */
    public static final Limits DEFAULT = new Limits(1_000_000, 6_000_000_000L);

    public static final Setting<Integer> MAX_BUCKETS = Setting.intSetting(
            "robust_stl.max_buckets",
            (int) DEFAULT.buckets,
            0,
            MOST_BUCKETS,
            Setting.Property.NodeScope,
            Setting.Property.Dynamic);

    public static final Setting<Long> MAX_WORK = Setting.longSetting(
            "robust_stl.max_work", DEFAULT.work, 0, Setting.Property.NodeScope, Setting.Property.Dynamic);

    IllegalArgumentException tooManyBuckets(String aggregation, double wanted) {
        return new IllegalArgumentException(String.format(
                Locale.ROOT,
                "%s takes this search to at least [%.0f] buckets, counting every series and the gaps between keys,"
                        + " but the cluster setting [%s] is [%d]: narrow the time range, use a longer interval or"
                        + " fewer series, or raise the setting",
                aggregation,
                wanted,
                MAX_BUCKETS.getKey(),
                buckets));
    }

    IllegalArgumentException tooMuchWork(String aggregation, double wanted) {
        return new IllegalArgumentException(String.format(
                Locale.ROOT,
                "%s takes this search to at least [%.0f] units of work, but the cluster setting [%s] is [%d]: use"
                        + " fewer buckets or series, the default [method], smaller radii or fewer iterations, or"
                        + " raise the setting",
                aggregation,
                wanted,
                MAX_WORK.getKey(),
                work));
    }
}
