package org.robuststl.watcher;

import co.elastic.clients.elasticsearch.ElasticsearchClient;
import co.elastic.clients.elasticsearch._types.aggregations.FieldDateMath;
import co.elastic.clients.elasticsearch.core.SearchRequest;
import co.elastic.clients.json.JsonData;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Both aggregations through the official Java client, which knows them as custom ones. */
final class ClientExample {
    /** A bucket outside its band. */
    record Anomaly(String time, double value, double expected) {}

    /** Whether the last half hour is unusual, and every anomaly in the history. */
    record Health(boolean alert, List<Anomaly> anomalies) {}

    private ClientExample() {}

    static Health check(ElasticsearchClient client, String index, String field) throws IOException {
        JsonData stl = JsonData.of(Map.of("buckets_path", "metric", "partial_buckets", "both"));
        JsonData summary =
                JsonData.of(Map.of("buckets_path", "over_time>metric", "partial_buckets", "both", "recent", "30m"));
        SearchRequest request = SearchRequest.of(search -> search.index(index)
                .size(0)
                .allowNoIndices(false)
                .allowPartialSearchResults(false)
                .query(query -> query.range(range -> range.date(
                        date -> date.field("@timestamp").gte("now-22d").lte("now-2m"))))
                .aggregations(
                        "over_time",
                        histogram -> histogram
                                .dateHistogram(buckets -> buckets.field("@timestamp")
                                        .fixedInterval(interval -> interval.time("5m"))
                                        .extendedBounds(
                                                bounds -> bounds.max(FieldDateMath.of(max -> max.expr("now-2m")))))
                                .aggregations("metric", metric -> metric.avg(avg -> avg.field(field)))
                                .aggregations("stl", custom -> custom._custom("robust_stl", stl)))
                .aggregations("health", custom -> custom._custom("robust_stl_summary", summary)));
        var aggregations = client.search(request, Void.class).aggregations();

        JsonObject health = aggregations.get("health")._custom().toJson().asJsonObject();
        JsonObject recent = health.getJsonObject("recent");
        if (recent.isNull("max_score")) {
            throw new IllegalStateException(
                    "cannot judge [" + field + "]: " + health.getString("reason", "no recent bucket has a value"));
        }
        List<Anomaly> anomalies = new ArrayList<>();
        for (var bucket :
                aggregations.get("over_time").dateHistogram().buckets().array()) {
            JsonObject parts =
                    bucket.aggregations().get("stl")._custom().toJson().asJsonObject();
            if (parts.getInt("anomaly") != 0) {
                double value = bucket.aggregations().get("metric").avg().value();
                anomalies.add(new Anomaly(
                        bucket.keyAsString(),
                        value,
                        parts.getJsonNumber("baseline").doubleValue()));
            }
        }
        return new Health(recent.getBoolean("alert"), anomalies);
    }
}
