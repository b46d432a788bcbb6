package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.document.SortedSetDocValuesField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.common.Strings;
import org.elasticsearch.index.mapper.DateFieldMapper;
import org.elasticsearch.plugins.SearchPlugin;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.AggregatorTestCase;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;

/** Runs JSON requests on a Lucene index of the fields {@code t}, {@code v} and {@code host}. */
public abstract class IndexedTestCase extends AggregatorTestCase {
    static final String HOURLY = "'fixed_interval': '1h'";

    private final List<List<IndexableField>> documents = new ArrayList<>();

    long now = Long.MAX_VALUE;
    Limits limits = Limits.DEFAULT;
    boolean polled;

    @Override
    protected List<SearchPlugin> getSearchPlugins() {
        return List.of(new RobustStlPlugin());
    }

    static long hour(int index) {
        return Requests.MONDAY + index * Requests.HOUR;
    }

    void add(long time, double value, String host) {
        documents.add(List.of(
                new SortedNumericDocValuesField("t", time),
                new LongPoint("t", time),
                new SortedNumericDocValuesField("v", NumericUtils.doubleToSortableLong(value)),
                new SortedSetDocValuesField("host", new BytesRef(host))));
    }

    /** One document an hour, but none for NaN. */
    void addHourly(double[] values, String host) {
        for (int t = 0; t < values.length; t++) {
            if (!Double.isNaN(values[t])) {
                add(hour(t), values[t], host);
            }
        }
    }

    void clear() {
        documents.clear();
    }

    /** The framework runs one aggregation, so a filter holds the siblings. */
    static String inFilter(String aggregations) {
        return "{'all': {'filter': {'match_all': {}}, 'aggs': {" + aggregations + "}}}";
    }

    JsonNode search(String aggregations) throws IOException {
        try (SearchScope scope = new SearchScope(now, limits, polled)) {
            return run(Requests.prepare(inFilter(aggregations), scope));
        }
    }

    JsonNode run(AggregatorFactories.Builder request) throws IOException {
        AggTestConfig config = new AggTestConfig(
                request.getAggregatorFactories().iterator().next(),
                dateField("t", DateFieldMapper.Resolution.MILLISECONDS),
                doubleField("v"),
                keywordField("host"));
        List<InternalAggregation> result = new ArrayList<>();
        this.<AggregationBuilder, InternalAggregation>testCase(
                writer -> writer.addDocuments(documents), result::add, config);
        return Requests.tree(Strings.toString(result.get(0))).get("all");
    }

    JsonNode buckets(String histogram, String parameters) throws IOException {
        return search(Requests.buckets(histogram, parameters)).at("/h/buckets");
    }

    JsonNode summary(String histogram, String parameters) throws IOException {
        return search(Requests.buckets(histogram, "'period': 2") + ", " + Requests.summary(parameters))
                .get("s");
    }

    static Map<Long, JsonNode> byKey(JsonNode buckets) {
        Map<Long, JsonNode> results = new TreeMap<>();
        buckets.forEach(bucket -> results.put(bucket.get("key").asLong(), bucket.get("stl")));
        return results;
    }

    /** The indices of the buckets with an anomaly or a level shift. */
    static List<Integer> flagged(JsonNode buckets) {
        return IntStream.range(0, buckets.size())
                .filter(i -> buckets.get(i).at("/stl/anomaly").asInt() != 0
                        || buckets.get(i).at("/stl/level_shift").asDouble() != 0)
                .boxed()
                .toList();
    }

    static List<Integer> unjudged(JsonNode buckets) {
        return IntStream.range(0, buckets.size())
                .filter(i -> buckets.get(i).at("/stl/remainder").isNull())
                .boxed()
                .toList();
    }

    /** The value that was decomposed. */
    static double sum(JsonNode bucket) {
        return Stream.of("trend", "season", "remainder")
                .mapToDouble(
                        part -> Double.parseDouble(bucket.get("stl").get(part).asText()))
                .sum();
    }

    static List<String> fields(JsonNode object) {
        return object.properties().stream().map(Map.Entry::getKey).toList();
    }
}
