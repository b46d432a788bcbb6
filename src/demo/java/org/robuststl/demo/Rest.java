package org.robuststl.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** JSON over HTTP to one node. Paths start with a slash, and an empty body is no body. */
public final class Rest {
    static final ObjectMapper JSON = new ObjectMapper();

    private static final int BULK_SIZE = 10_000;
    private static final HttpClient HTTP = client().build();

    private final HttpClient http;
    private final URI url;
    private final @Nullable String authorization;

    /** What the node answered, whatever the status. */
    public record Response(int status, String body) {
        public JsonNode json() {
            return Rest.json(body);
        }
    }

    Rest(URI url) {
        this(HTTP, url, null);
    }

    Rest(URI url, SSLContext trust) {
        this(client().sslContext(trust).build(), url, null);
    }

    private Rest(HttpClient http, URI url, @Nullable String authorization) {
        this.http = http;
        this.url = url;
        this.authorization = authorization;
    }

    private static HttpClient.Builder client() {
        return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY);
    }

    public static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("not JSON: " + text, e);
        }
    }

    public URI url() {
        return url;
    }

    /** The same node, as another user. */
    public Rest as(String user, String password) {
        return new Rest(
                http, url, "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
    }

    public Response send(String method, String path, String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(Duration.ofMinutes(2))
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        try {
            HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Response(response.statusCode(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(method + " " + url + path + " failed", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(method + " " + url + path + " was interrupted", e);
        }
    }

    /** Like {@link #send}, but throws unless the request succeeds. */
    public JsonNode call(String method, String path, String body) {
        Response response = send(method, path, body);
        if (response.status() >= 300) {
            throw new IllegalStateException(
                    method + " " + path + " gave HTTP " + response.status() + ": " + response.body());
        }
        return response.json();
    }

    public JsonNode search(String index, String body) {
        return call("POST", "/" + index + "/_search?allow_partial_search_results=false", body);
    }

    /** Creates an index without replicas. {@code fieldTypes} maps each field's name to its type. */
    public void createIndex(String index, int shards, Map<String, String> fieldTypes) {
        call("PUT", "/" + index, definition(shards, fieldTypes).toString());
    }

    /**
     * Creates a time-series index without replicas, for one counter and documents of {@code [start, end)}.
     *
     * @param dimensions keyword fields, of which the first routes the documents
     */
    public void createCounterIndex(
            String index, int shards, List<String> dimensions, String counter, Instant start, Instant end) {
        ObjectNode body = definition(shards, Map.of("@timestamp", "date"));
        ObjectNode settings = body.withObject("/settings").put("mode", "time_series");
        settings.putArray("routing_path").add(dimensions.get(0));
        settings.putObject("time_series").put("start_time", start.toString()).put("end_time", end.toString());
        ObjectNode properties = body.withObject("/mappings/properties");
        dimensions.forEach(
                field -> properties.putObject(field).put("type", "keyword").put("time_series_dimension", true));
        properties.putObject(counter).put("type", "long").put("time_series_metric", "counter");
        call("PUT", "/" + index, body.toString());
    }

    private static ObjectNode definition(int shards, Map<String, String> fieldTypes) {
        var body = JSON.createObjectNode();
        body.putObject("settings").put("number_of_shards", shards).put("number_of_replicas", 0);
        var properties = body.putObject("mappings").putObject("properties");
        fieldTypes.forEach((field, type) -> properties.putObject(field).put("type", type));
        return body;
    }

    /** Indexes maps or records, and makes them searchable. */
    public void index(String index, List<?> documents) {
        for (int from = 0; from < documents.size(); from += BULK_SIZE) {
            StringBuilder lines = new StringBuilder();
            for (Object document : documents.subList(from, Math.min(from + BULK_SIZE, documents.size()))) {
                JsonNode source = JSON.valueToTree(document);
                lines.append("{\"index\":{}}\n").append(source).append('\n');
            }
            JsonNode reply = call("POST", "/" + index + "/_bulk?filter_path=errors,items.*.error", lines.toString());
            if (reply.path("errors").asBoolean()) {
                throw new IllegalStateException("indexing into [" + index + "] failed: " + reply.at("/items/0"));
            }
        }
        call("POST", "/" + index + "/_refresh", "");
    }
}
