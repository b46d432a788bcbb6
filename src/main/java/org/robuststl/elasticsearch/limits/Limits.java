package org.robuststl.elasticsearch.limits;

import java.util.List;
import java.util.Locale;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.settings.Settings;
import org.robuststl.support.Internal;

/**
 * What one search may ask for, over all its series and aggregations.
 *
 * @param buckets counting the gaps between those that the histogram has
 * @param work in the units of {@link org.robuststl.support.Budget#spend}
 * @param fleetBuckets for all series of {@code robust_stl_series} together, each of which has {@code buckets} to itself
 * @param fleetWork likewise
 */
@Internal
public record Limits(long buckets, long work, long fleetBuckets, long fleetWork) {
    /** Far above any real series, and far below where sums of counts overflow an int. */
    public static final int MOST_BUCKETS = 50_000_000;

    /**
     * Fifteen of the largest default histograms, and room for the work of one by the paper's method. For a fleet, twice
     * 1,000 hosts of 14 days in buckets of five minutes.
     */
    public static final Limits DEFAULT = new Limits(1_000_000, 6_000_000_000L, 10_000_000, 60_000_000_000L);

    public static final Setting<Integer> MAX_BUCKETS = Setting.intSetting(
            "robust_stl.max_buckets",
            (int) DEFAULT.buckets,
            0,
            MOST_BUCKETS,
            Setting.Property.NodeScope,
            Setting.Property.Dynamic);

    public static final Setting<Long> MAX_WORK = Setting.longSetting(
            "robust_stl.max_work", DEFAULT.work, 0, Setting.Property.NodeScope, Setting.Property.Dynamic);

    public static final Setting<Integer> MAX_FLEET_BUCKETS = Setting.intSetting(
            "robust_stl.max_fleet_buckets",
            (int) DEFAULT.fleetBuckets,
            0,
            Setting.Property.NodeScope,
            Setting.Property.Dynamic);

    public static final Setting<Long> MAX_FLEET_WORK = Setting.longSetting(
            "robust_stl.max_fleet_work", DEFAULT.fleetWork, 0, Setting.Property.NodeScope, Setting.Property.Dynamic);

    public static final List<Setting<?>> SETTINGS = List.of(MAX_BUCKETS, MAX_WORK, MAX_FLEET_BUCKETS, MAX_FLEET_WORK);

    public static Limits of(Settings settings) {
        return new Limits(
                MAX_BUCKETS.get(settings),
                MAX_WORK.get(settings),
                MAX_FLEET_BUCKETS.get(settings),
                MAX_FLEET_WORK.get(settings));
    }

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

    public IllegalArgumentException tooManyFleetBuckets(String aggregation, double wanted) {
        return tooLargeAFleet(aggregation, wanted, "buckets", MAX_FLEET_BUCKETS, fleetBuckets);
    }

    IllegalArgumentException tooMuchFleetWork(String aggregation, double wanted) {
        return tooLargeAFleet(aggregation, wanted, "units of work", MAX_FLEET_WORK, fleetWork);
    }

    private static IllegalArgumentException tooLargeAFleet(
            String aggregation, double wanted, String unit, Setting<?> setting, long limit) {
        return new IllegalArgumentException(String.format(
                Locale.ROOT,
                "%s takes the series of this search to at least [%.0f] %s, but the cluster setting [%s] is [%d]: page"
                        + " through the groups with a composite aggregation, narrow the time range, use a longer"
                        + " interval, or raise the setting",
                aggregation,
                wanted,
                unit,
                setting.getKey(),
                limit));
    }
}
