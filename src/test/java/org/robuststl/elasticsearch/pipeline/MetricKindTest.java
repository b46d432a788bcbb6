package org.robuststl.elasticsearch.pipeline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationBuilders;
import org.elasticsearch.search.aggregations.metrics.SumAggregationBuilder;
import org.elasticsearch.search.aggregations.pipeline.AbstractPipelineAggregationBuilder;
import org.elasticsearch.search.aggregations.pipeline.PipelineAggregator;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.XContentParserConfiguration;
import org.elasticsearch.xcontent.json.JsonXContent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.elasticsearch.EsLogging;

/** The modules that have {@code rate}, {@code derivative} and {@code moving_fn} are not published, so these stand in. */
@ExtendWith(EsLogging.class)
class MetricKindTest {
    private static final class Rate extends SumAggregationBuilder {
        Rate() {
            super("rate");
        }

        @Override
        public String getType() {
            return "rate";
        }
    }

    private static final class Pipeline extends AbstractPipelineAggregationBuilder<Pipeline> {
        private final Map<String, Integer> settings;

        Pipeline(String name, String type, Map<String, Integer> settings, String... paths) {
            super(name, type, paths);
            this.settings = settings;
        }

        @Override
        protected XContentBuilder internalXContent(XContentBuilder builder, Params params) throws IOException {
            return builder.mapContents(settings);
        }

        @Override
        public String getWriteableName() {
            return type;
        }

        @Override
        public TransportVersion getMinimalSupportedVersion() {
            return TransportVersion.current();
        }

        @Override
        protected void validate(ValidationContext context) {
            throw new UnsupportedOperationException();
        }

        @Override
        protected void doWriteTo(StreamOutput out) {
            throw new UnsupportedOperationException();
        }

        @Override
        protected PipelineAggregator createInternal(Map<String, Object> meta) {
            throw new UnsupportedOperationException();
        }
    }

    private final AggregationBuilder histogram = AggregationBuilders.dateHistogram("h")
            .subAggregation(new Rate())
            .subAggregation(AggregationBuilders.max("counter"))
            .subAggregation(new Pipeline("slope", "derivative", Map.of(), "counter"))
            .subAggregation(new Pipeline("scaled", "bucket_script", Map.of(), "counter", "slope.normalized_value"))
            .subAggregation(new Pipeline("gauge", "bucket_script", Map.of(), "counter"))
            .subAggregation(new Pipeline("smooth", "moving_fn", Map.of("window", 3, "shift", 1), "rate"))
            .subAggregation(new Pipeline("slow", "moving_fn", Map.of("window", 30), "rate"))
            .subAggregation(new Pipeline("loop", "bucket_script", Map.of(), "loop"));

    private Binding binding(String path, String more) throws IOException {
        String json = ("{'buckets_path': '" + path + "'" + more + "}").replace('\'', '"');
        try (XContentParser parser = JsonXContent.jsonXContent.createParser(XContentParserConfiguration.EMPTY, json)) {
            parser.nextToken();
            return PathResolver.toSource(SummaryBuilder.parse(parser, "s"), List.of(histogram));
        }
    }

    private List<Integer> lags(String metric) throws IOException {
        return PathResolver.kindOf(binding("h>" + metric, "")).unevenLags();
    }

    @Test
    void aShortBucketIsFollowedToWhatItDistorts() throws IOException {
        assertEquals(List.of(0), lags("rate"));
        assertEquals(List.of(0, 1), lags("slope"));
        assertEquals(List.of(0, 1), lags("scaled"));
        assertEquals(List.of(0, 1, 2), lags("smooth"));
        for (String unharmed : List.of("counter", "gauge", "slow", "loop")) {
            assertEquals(List.of(), lags(unharmed), unharmed);
        }
    }

    @Test
    void anAnalysisIsKeptOnlyForAnAggregationThatAsksTheSame() throws IOException {
        Object plain = binding("h>rate", "").analysis();
        assertEquals(
                plain,
                binding("h>rate", ", 'recent': 3, 'size': 0, 'format': '0.0'").analysis());
        assertNotEquals(plain, binding("h>counter", "").analysis());
        assertNotEquals(plain, binding("h>rate", ", 'direction': 'up'").analysis());
    }
}
