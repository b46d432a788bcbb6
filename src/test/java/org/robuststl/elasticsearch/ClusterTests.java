package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.elasticsearch.action.bulk.BulkRequest;
import org.elasticsearch.action.index.IndexRequest;
import org.elasticsearch.action.search.MultiSearchRequest;
import org.elasticsearch.action.search.MultiSearchResponse;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.search.SearchResponse;
import org.elasticsearch.action.support.WriteRequest;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.test.ESIntegTestCase;
import org.elasticsearch.test.hamcrest.ElasticsearchAssertions;

/** The framework also checks, after each test, that no node's request breaker is still charged. */
@ESIntegTestCase.ClusterScope(
        scope = ESIntegTestCase.Scope.SUITE,
        numDataNodes = 2,
        numClientNodes = 1,
        supportsDedicatedMasters = false)
public class ClusterTests extends ESIntegTestCase {
    private static final String DAY = "'period': '1d'";
    private static final String BERLIN = "'fixed_interval': '1h', 'time_zone': 'Europe/Berlin', 'min_doc_count': 1";
    private static final String FLEET = "{'g': {'terms': {'field': 'host'}, 'aggs': {" + Requests.buckets(BERLIN, DAY)
            + ", " + Requests.summary(DAY) + "}}}";

    @Override
    protected Collection<Class<? extends Plugin>> nodePlugins() {
        return List.of(RobustStlPlugin.class);
    }

    /** Two hosts for ten days across a clock change, each with a spike in its last hour. */
    private void load(String index, int shards) {
        prepareCreate(index)
                .setSettings(indexSettings(shards, 0))
                .setMapping("t", "type=date", "v", "type=double", "host", "type=keyword")
                .get();
        BulkRequest bulk = new BulkRequest().setRefreshPolicy(WriteRequest.RefreshPolicy.IMMEDIATE);
        long start = Instant.parse("2024-03-25T00:00:00Z").toEpochMilli();
        for (int host = 0; host < 2; host++) {
            double[] values = Requests.daily(240, host);
            values[239] += 50;
            for (int t = 0; t < values.length; t++) {
                bulk.add(new IndexRequest(index)
                        .source(Map.of("t", start + t * Requests.HOUR, "v", values[t], "host", "h" + host)));
            }
        }
        ElasticsearchAssertions.assertNoFailures(client().bulk(bulk).actionGet());
    }

    private static SearchRequest request(String index, String aggregations) {
        SearchSourceBuilder source = new SearchSourceBuilder().size(0);
        Requests.parse(aggregations).getAggregatorFactories().forEach(source::aggregation);
        SearchRequest request = new SearchRequest(index).source(source);
        request.setBatchedReduceSize(2);
        return request;
    }

    private static JsonNode search(String node, SearchRequest request) throws Exception {
        List<JsonNode> found = new ArrayList<>();
        ElasticsearchAssertions.assertResponse(
                client(node).search(request), response -> found.add(aggregations(response)));
        return found.get(0);
    }

    private static JsonNode aggregations(SearchResponse response) {
        ElasticsearchAssertions.assertNoFailures(response);
        return Requests.tree(Strings.toString(response.getAggregations()));
    }

    public void testShardsAndCoordinatorDoNotMatter() throws Exception {
        load("one", 1);
        load("five", 5);
        JsonNode expected = search(internalCluster().getMasterName(), request("one", FLEET));
        assertEquals(List.of("true", "true"), expected.findValuesAsText("alert"));
        for (String node : internalCluster().getNodeNames()) {
            assertEquals(node, expected, search(node, request("five", FLEET)));
        }
    }

    /** Shards, slices and partial reduces each merge a part of the series, and the parts cross the wire. */
    public void testACollectedSeriesEqualsTheHistogram() throws Exception {
        load("five", 5);
        String series = Requests.series("'fixed_interval': '1h', 'time_zone': 'Europe/Berlin'");
        String collected = "{" + Nodes.byHost(series + ", " + Requests.summary(DAY + ", 'buckets_path': 'cpu'")) + "}";
        for (String node : internalCluster().getNodeNames()) {
            assertEquals(
                    search(node, request("five", FLEET)).findValues("s"),
                    search(node, request("five", collected)).findValues("s"));
        }
    }

    /** Async search stores its response, and refuses one over 10 MB. */
    public void testAnAnsweredSeriesTravelsWithoutItsValues() throws Exception {
        load("two", 2);
        List<InternalAggregations> found = new ArrayList<>();
        ElasticsearchAssertions.assertResponse(
                client().search(request("two", "{" + Requests.series(Nodes.HOURLY) + "}")),
                response -> found.add(response.getAggregations()));
        assertTrue(WireTest.hex(found.get(0)).length() / 2 < 200);
    }

    public void testMultiSearchRefusesOnlyTheWrongRequest() throws Exception {
        load("two", 2);
        String wrong = "{" + Requests.buckets("'fixed_interval': '7h'", DAY) + "}";
        MultiSearchRequest both =
                new MultiSearchRequest().add(request("two", FLEET)).add(request("two", wrong));
        ElasticsearchAssertions.assertResponse(client().multiSearch(both), response -> {
            MultiSearchResponse.Item[] items = response.getResponses();
            assertEquals(
                    List.of("1d", "1d"), aggregations(items[0].getResponse()).findValuesAsText("duration"));
            assertTrue(
                    items[1].getFailureMessage(), items[1].getFailureMessage().contains("use [21h] or [28h]"));
        });
    }

    public void testTopHitsOfAnEmptyBucketIsAGap() throws Exception {
        load("two", 2);
        JsonNode buckets = search(internalCluster().getRandomNodeName(), request("two", """
                {'h': {'date_histogram': {'field': 't', 'fixed_interval': '30m'}, 'aggs': {
                  'top': {'top_hits': {'size': 1, 'sort': 'v'}},
                  'stl': {'robust_stl': {'buckets_path': 'top[_source.v]', 'period': '1d'}}}}}"""))
                .at("/aggregations/h/buckets");
        assertEquals(buckets.at("/0/top/hits/hits/0/_source/v").asDouble(), IndexedTestCase.sum(buckets.get(0)), 1e-9);
        assertTrue(buckets.at("/1/stl/remainder").isNull());
    }

    public void testLimitsAreDynamic() throws Exception {
        load("two", 2);
        String node = internalCluster().getRandomNodeName();
        for (String setting : List.of("robust_stl.max_buckets", "robust_stl.max_work")) {
            updateClusterSettings(Settings.builder().put(setting, 900));
            try {
                String message = expectThrows(
                                IllegalArgumentException.class,
                                () -> client(node).search(request("two", FLEET)).actionGet())
                        .getMessage();
                assertTrue(message, message.contains("[" + setting + "] is [900]"));
            } finally {
                updateClusterSettings(Settings.builder().putNull(setting));
            }
        }
        assertEquals(List.of("ok", "ok"), search(node, request("two", FLEET)).findValuesAsText("status"));
    }
}
