package org.robuststl.elasticsearch.pipeline;

import java.util.function.Supplier;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.ActionRequest;
import org.elasticsearch.action.ActionResponse;
import org.elasticsearch.action.search.SearchPhaseExecutionException;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.search.SearchResponse;
import org.elasticsearch.action.search.SearchTask;
import org.elasticsearch.action.search.TransportSearchAction;
import org.elasticsearch.action.support.ActionFilterChain;
import org.elasticsearch.action.support.MappedActionFilter;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.tasks.Task;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.support.Internal;

/**
 * Binds our aggregations to their histograms before a search starts, since Elasticsearch tells a pipeline nothing of
 * its parent. Every search passes here on the node that coordinates it, also from msearch, async search or another
 * cluster.
 */
@Internal
public final class SearchFilter implements MappedActionFilter {
    private final Supplier<Limits> limits;

    public SearchFilter(Supplier<Limits> limits) {
        this.limits = limits;
    }

    @Override
    public String actionName() {
        return TransportSearchAction.TYPE.name();
    }

    @Override
    public <Q extends ActionRequest, R extends ActionResponse> void apply(
            Task task, String action, Q request, ActionListener<R> listener, ActionFilterChain<Q, R> chain) {
        Bindings bindings = request instanceof SearchRequest search
                        && search.source() != null
                        && search.source().aggregations() != null
                ? new Bindings(search.source().aggregations())
                : null;
        if (bindings == null || bindings.isEmpty()) {
            chain.proceed(task, action, request, listener);
            return;
        }
        // Async search has a class of task of its own, which is all that tells it apart in older releases.
        SearchScope scope =
                new SearchScope(System.currentTimeMillis(), limits.get(), task.getClass() != SearchTask.class);
        bindings.bind(scope);
        ActionListener<R> plain = listener.delegateResponse((next, failure) -> next.onFailure(explained(failure)));
        ActionListener<R> counting = plain.delegateFailure((next, response) -> {
            if (response instanceof SearchResponse searched) {
                bindings.searched(searched.getTotalShards() - searched.getSkippedShards());
            }
            next.onResponse(response);
        });
        chain.proceed(task, action, request, ActionListener.runBefore(counting, scope::close));
    }

    /** Elasticsearch wraps a refusal from the reduce phase in an exception with no reason, which is all Kibana shows. */
    private static Exception explained(Exception failure) {
        if (failure instanceof SearchPhaseExecutionException
                && Strings.isNullOrEmpty(failure.getMessage())
                && failure.getCause() instanceof RuntimeException cause
                && (cause instanceof IllegalArgumentException || cause instanceof CircuitBreakingException)) {
            return cause;
        }
        return failure;
    }
}
