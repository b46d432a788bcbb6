package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.elasticsearch.action.ActionRequestValidationException;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.search.SearchModule;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.xcontent.NamedXContentRegistry;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.XContentParserConfiguration;
import org.elasticsearch.xcontent.XContentType;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.elasticsearch.pipeline.Bindings;

/** Requests as the node parses and checks them. JSON is written with single quotes, and a backtick for a real one. */
final class Requests {
    static final long HOUR = 3_600_000;

    /** 2024-01-01T00:00Z. */
    static final long MONDAY = 1_704_067_200_000L;

    private static final ObjectMapper JSON = new ObjectMapper();

    /** Loaded on first use, since tests on real nodes need none of Elasticsearch's classes. */
    static final class Registries {
        private static final SearchModule MODULE = new SearchModule(Settings.EMPTY, List.of(new RobustStlPlugin()));

        static final NamedXContentRegistry PARSERS = new NamedXContentRegistry(MODULE.getNamedXContents());
        static final NamedWriteableRegistry READERS = new NamedWriteableRegistry(MODULE.getNamedWriteables());
    }

    private Requests() {}

    static String json(String text) {
        return text.replace('\'', '"').replace('`', '\'');
    }

    static JsonNode tree(String json) {
        try {
            return JSON.readTree(json);
        } catch (JsonProcessingException malformed) {
            throw new AssertionError(json, malformed);
        }
    }

    static AggregatorFactories.Builder parse(String aggregations) {
        XContentParserConfiguration configuration = XContentParserConfiguration.EMPTY.withRegistry(Registries.PARSERS);
        try (XContentParser parser = XContentType.JSON.xContent().createParser(configuration, json(aggregations))) {
            parser.nextToken();
            return AggregatorFactories.parseAggregators(parser);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    /** Everything that happens to a request before a shard sees it. */
    static AggregatorFactories.Builder prepare(String aggregations, SearchScope scope) {
        AggregatorFactories.Builder request = parse(aggregations);
        ActionRequestValidationException invalid = request.validate(null);
        if (invalid != null) {
            throw invalid;
        }
        new Bindings(request).bind(scope);
        return request;
    }

    static AggregatorFactories.Builder prepare(String aggregations) {
        return prepare(aggregations, new SearchScope(0, Limits.DEFAULT, false));
    }

    /** A date histogram {@code h} of field {@code t}, with the average {@code v} and the decomposition {@code stl}. */
    static String buckets(String histogram, String parameters) {
        return "'h': {'date_histogram': {'field': 't', " + histogram + "}, 'aggs': {'v': {'avg': {'field': 'v'}},"
                + " 'stl': {'robust_stl': {" + withPath("v", parameters) + "}}}}";
    }

    /** The summary {@code s} of the histogram from {@link #buckets}. */
    static String summary(String parameters) {
        return "'s': {'robust_stl_summary': {" + withPath("h>v", parameters) + "}}";
    }

    private static String withPath(String path, String parameters) {
        if (parameters.contains("'buckets_path'")) {
            return parameters;
        }
        return "'buckets_path': '" + path + "'" + (parameters.isEmpty() ? "" : ", " + parameters);
    }

    /** Hours of a daily wave of height 10 around 100, with even noise of at most 0.5. */
    static double[] daily(int hours, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, hours)
                .mapToDouble(t -> 100 + 10 * StrictMath.sin(2 * Math.PI * t / 24) + random.nextDouble(-0.5, 0.5))
                .toArray();
    }

    static Limits limits(long buckets, long work) {
        return new Limits(buckets, work, Limits.DEFAULT.fleetBuckets(), Limits.DEFAULT.fleetWork());
    }

    static void assertRefused(String request, String... words) {
        String message = assertThrows(IllegalArgumentException.class, () -> prepare("{" + request + "}"))
                .getMessage();
        for (String word : words) {
            assertTrue(message.contains(word), () -> "no " + word + " in: " + message);
        }
    }

    /** The collected series {@code cpu}, of the average of {@code v}. */
    static String series(String keys) {
        return "'cpu': {'robust_stl_series': {'field': 'v', 'time_field': 't', " + keys + "}}";
    }
}
