package org.robuststl.elasticsearch;

import java.util.Collection;
import java.util.List;
import org.elasticsearch.action.support.MappedActionFilter;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.plugins.ActionPlugin;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.plugins.SearchPlugin;
import org.robuststl.elasticsearch.collect.OlderNodeFilter;
import org.robuststl.elasticsearch.collect.SeriesModule;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.pipeline.BucketsBuilder;
import org.robuststl.elasticsearch.pipeline.FleetBuilder;
import org.robuststl.elasticsearch.pipeline.SearchFilter;
import org.robuststl.elasticsearch.pipeline.SummaryBuilder;
import org.robuststl.elasticsearch.response.BucketResult;
import org.robuststl.elasticsearch.response.FleetResult;
import org.robuststl.elasticsearch.response.SummaryResult;
import org.robuststl.elasticsearch.wire.Types;

/** Registers the {@code robust_stl} aggregations and their limits. */
public final class RobustStlPlugin extends Plugin implements SearchPlugin, ActionPlugin {
    private volatile Limits limits = Limits.DEFAULT;
    private final SeriesModule series = new SeriesModule(() -> limits);

    /** Called by the node. */
    public RobustStlPlugin() {}

    @Override
    public List<PipelineAggregationSpec> getPipelineAggregations() {
        return List.of(
                new PipelineAggregationSpec(Types.BUCKETS, BucketsBuilder::new, BucketsBuilder::parse)
                        .addResultReader(BucketResult::new),
                new PipelineAggregationSpec(Types.SUMMARY, SummaryBuilder::new, SummaryBuilder::parse)
                        .addResultReader(SummaryResult::new),
                new PipelineAggregationSpec(Types.FLEET, FleetBuilder::new, FleetBuilder::parse)
                        .addResultReader(FleetResult::new));
    }

    @Override
    public List<AggregationSpec> getAggregations() {
        return List.of(series.spec());
    }

    @Override
    public List<Setting<?>> getSettings() {
        return Limits.SETTINGS;
    }

    @Override
    public Collection<?> createComponents(PluginServices services) {
        ClusterService cluster = services.clusterService();
        limits = Limits.of(cluster.getSettings());
        cluster.getClusterSettings()
                .addSettingsUpdateConsumer(settings -> limits = Limits.of(settings), Limits.SETTINGS);
        series.start(services.indicesService().getCircuitBreakerService());
        return List.of();
    }

    @Override
    public Collection<MappedActionFilter> getMappedActionFilters() {
        return List.of(new SearchFilter(() -> limits), new OlderNodeFilter());
    }
}
