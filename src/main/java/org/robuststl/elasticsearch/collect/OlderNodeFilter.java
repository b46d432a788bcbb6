package org.robuststl.elasticsearch.collect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.elasticsearch.ExceptionsHelper;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.ActionRequest;
import org.elasticsearch.action.ActionResponse;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.search.SearchResponse;
import org.elasticsearch.action.search.ShardSearchFailure;
import org.elasticsearch.action.search.TransportSearchAction;
import org.elasticsearch.action.support.ActionFilterChain;
import org.elasticsearch.action.support.MappedActionFilter;
import org.elasticsearch.tasks.Task;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.wire.Json;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/**
 * Fails a search if a node with an older plugin refused to collect its series. Elasticsearch would answer with HTTP
 * 200, and series that lack the documents of that node.
 */
@Internal
public final class OlderNodeFilter implements MappedActionFilter {
    /** The words of every release for a parameter from a later one. */
    private static final String UNKNOWN = "does not know this parameter";

    @Override
    public String actionName() {
        return TransportSearchAction.TYPE.name();
    }

    @Override
    public <Q extends ActionRequest, R extends ActionResponse> void apply(
            Task task, String action, Q request, ActionListener<R> listener, ActionFilterChain<Q, R> chain) {
        boolean aggregates = request instanceof SearchRequest search
                && search.source() != null
                && search.source().aggregations() != null;
        chain.proceed(task, action, request, aggregates ? listener.delegateFailure(OlderNodeFilter::answer) : listener);
    }

    private static <R> void answer(ActionListener<R> listener, R response) {
        Exception refusal = response instanceof SearchResponse search ? refusal(search) : null;
        if (refusal == null) {
            listener.onResponse(response);
        } else {
            listener.onFailure(refusal);
        }
    }

    private static @Nullable Exception refusal(SearchResponse response) {
        List<ShardSearchFailure> failures = new ArrayList<>(List.of(response.getShardFailures()));
        failures.addAll(ofRemotes(response.getClusters()));
        for (ShardSearchFailure failure : failures) {
            Optional<Throwable> cause =
                    ExceptionsHelper.unwrapCausesAndSuppressed(failure.getCause(), OlderNodeFilter::isRefusal);
            if (cause.isPresent()) {
                return new IllegalArgumentException(cause.get().getMessage(), failure.getCause());
            }
        }
        return null;
    }

    /**
     * A remote cluster that fails is skipped by default, and its failure is not among those of the shards. Only the JSON
     * lists the clusters in every release.
     */
    private static List<ShardSearchFailure> ofRemotes(SearchResponse.@Nullable Clusters clusters) {
        List<ShardSearchFailure> failures = new ArrayList<>();
        if (clusters != null
                && clusters.getTotal() > 0
                && Json.of(clusters).get("_clusters") instanceof Map<?, ?> all
                && all.get("details") instanceof Map<?, ?> details) {
            for (Object alias : details.keySet()) {
                SearchResponse.Cluster remote = clusters.getCluster(alias.toString());
                failures.addAll(remote == null ? List.of() : remote.getFailures());
            }
        }
        return failures;
    }

    private static boolean isRefusal(Throwable cause) {
        String message = cause.getMessage();
        return message != null && message.contains(Types.SERIES) && message.contains(UNKNOWN);
    }
}
