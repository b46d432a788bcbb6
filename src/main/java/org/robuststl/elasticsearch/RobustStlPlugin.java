package org.robuststl.elasticsearch;

import java.util.Collection;
import java.util.List;
import org.elasticsearch.action.support.MappedActionFilter;
import org.elasticsearch.common.settings.ClusterSettings;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.plugins.ActionPlugin;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.plugins.SearchPlugin;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.pipeline.BucketsBuilder;
import org.robuststl.elasticsearch.pipeline.SearchFilter;
import org.robuststl.elasticsearch.pipeline.SummaryBuilder;
import org.robuststl.elasticsearch.response.BucketResult;
import org.robuststl.elasticsearch.response.SummaryResult;
import org.robuststl.elasticsearch.wire.Types;

/** Registers the {@code robust_stl} and {@code robust_stl_summary} pipeline aggregations and their limits. */
public final class RobustStlPlugin extends Plugin implements SearchPlugin, ActionPlugin {
    private volatile long maxBuckets = Limits.DEFAULT.buckets();
    private volatile long maxWork = Limits.DEFAULT.work();

    /** Called by the node. */
    public RobustStlPlugin() {}

    @Override
    public List<PipelineAggregationSpec> getPipelineAggregations() {
        return List.of(
                new PipelineAggregationSpec(Types.BUCKETS, BucketsBuilder::new, BucketsBuilder::parse)
                        .addResultReader(BucketResult::new),
                new PipelineAggregationSpec(Types.SUMMARY, SummaryBuilder::new, SummaryBuilder::parse)
                        .addResultReader(SummaryResult::new));
    }

    @Override
    public List<Setting<?>> getSettings() {
        return List.of(Limits.MAX_BUCKETS, Limits.MAX_WORK);
    }

    @Override
    public Collection<?> createComponents(PluginServices services) {
        ClusterSettings settings = services.clusterService().getClusterSettings();
        settings.initializeAndWatch(Limits.MAX_BUCKETS, value -> maxBuckets = value);
        settings.initializeAndWatch(Limits.MAX_WORK, value -> maxWork = value);
        return List.of();
    }

    @Override
    public Collection<MappedActionFilter> getMappedActionFilters() {
        return List.of(new SearchFilter(() -> new Limits(maxBuckets, maxWork)));
    }
}
