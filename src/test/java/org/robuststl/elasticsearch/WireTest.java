package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.elasticsearch.common.bytes.BytesReference;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.io.stream.NamedWriteableAwareStreamInput;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationBuilders;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.elasticsearch.collect.SeriesBuilder;
import org.robuststl.elasticsearch.collect.SeriesResult;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.elasticsearch.pipeline.Bindings;
import org.robuststl.elasticsearch.pipeline.BucketsBuilder;
import org.robuststl.elasticsearch.response.BucketResult;
import org.robuststl.elasticsearch.response.FleetResult;
import org.robuststl.elasticsearch.response.SummaryResult;

/** The bytes here are a promise to the nodes of a rolling upgrade: add to the header's block, and never change them. */
@ExtendWith(EsLogging.class)
class WireTest {
    /** Version 1 with an empty block, and the same with three bytes from a later release. */
    private static final String HEADER = "0100";

    private static final String LATER_HEADER = "0103aabbcc";

    private static final String REQUEST = "03" + text("stl") + "0101" + text("v") + "ff" + "%s" + "02" + "06"
            + text("method") + "0105" + text("paper") + "06" + text("period") + "0102" + text("24");
    private static final String BUCKET = "03" + text("stl") + "ff" + "03" + text("raw") + "%s" + "02" + text("ok")
            + "09" + "3ff0000000000000" + "4000000000000000" + "7ff8000000000000" + "0000000000000000".repeat(6);
    private static final String SUMMARY = "01" + text("s") + "ff" + "03" + text("raw") + "%s" + "02"
            + "06" + text("status") + "0002" + text("ok")
            + "06" + text("recent") + "0902" + "0005" + text("alert") + "0501" + "0009" + text("max_score") + "ff";

    private static final String SERIES_REQUEST = "03" + text("cpu") + "0000" + "ff" + "%s" + "02" + "0e"
            + text("fixed_interval") + "0102" + text("5m") + "06" + text("metric") + "0105" + text("count");

    /** This release's mark, and no filter. */
    private static final String CURRENT_HEADER = "01020100";

    /** The bucket 1 of 3 documents, whose sketch has the value 1 once and 2 twice. */
    private static final String PERCENTILE = "03" + text("cpu") + "ff" + "010101" + "0a" + text("PERCENTILE") + "03"
            + text("raw") + "00" + "00" + "00" + "01" + "0000000000000001".repeat(2) + "09" + "000306" + "80ff17810102";

    /** The bucket 1, and the counter "a" with one reading of 1 at the time 1. */
    private static final String RATE = "03" + text("cpu") + "ff" + HEADER + "04" + text("RATE") + "03" + text("raw")
            + "00" + "00" + "00" + "X" + "01" + "01" + text("a") + "01" + "X";

    private static final String ONE_VALUE = "01" + "0000000000000001".repeat(2) + "0a" + "00000000000000f03f00";

    /** No minimum, a maximum of 9, and the keys 1, 3, 5 and 6, whose values are 1 and whose counts are 2. */
    private static final String SERIES = "03" + text("cpu") + "ff" + "%s" + "03" + text("AVG") + "03" + text("raw")
            + "00" + "010000000000000009" + "00" + "04" + "0000000000000001" + "0000000000000006" + "28"
            + "00X04X00X01X".replace("X", "000000000000f03f02");

    private static final String FLEET =
            "01" + text("f") + "ff" + "03" + text("raw") + "%s" + "01" + "05" + text("alert") + "0501";

    private static String text(String ascii) {
        return HexFormat.of().formatHex(ascii.getBytes(StandardCharsets.US_ASCII));
    }

    static String hex(Writeable value) throws IOException {
        try (BytesStreamOutput out = new BytesStreamOutput()) {
            value.writeTo(out);
            return HexFormat.of().formatHex(BytesReference.toBytes(out.bytes()));
        }
    }

    static <T> T read(String hex, Writeable.Reader<T> reader) throws IOException {
        StreamInput in = new NamedWriteableAwareStreamInput(
                StreamInput.wrap(HexFormat.of().parseHex(hex)), Requests.Registries.READERS);
        T value = reader.read(in);
        assertEquals(0, in.available(), "bytes left over");
        return value;
    }

    private static <T extends Writeable> void assertBytes(String layout, T value, Writeable.Reader<T> reader)
            throws IOException {
        assertEquals(layout.formatted(HEADER), hex(value));
        assertEquals(value, read(layout.formatted(HEADER), reader));
        assertEquals(value, read(layout.formatted(LATER_HEADER), reader));
        String message = assertThrows(IllegalArgumentException.class, () -> read(layout.formatted("0200"), reader))
                .getMessage();
        assertTrue(message.contains("version [2]"), message);
    }

    private static PipelineAggregationBuilder pipeline(AggregatorFactories.Builder request) {
        return request.getPipelineAggregatorFactories().iterator().next();
    }

    @Test
    void request() throws IOException {
        assertBytes(
                REQUEST,
                pipeline(Requests.parse(
                        "{'stl': {'robust_stl': {'buckets_path': 'v', 'period': 24, 'method': 'paper'}}}")),
                BucketsBuilder::new);
    }

    @Test
    void bucket() throws IOException {
        double[] rows = new double[20];
        System.arraycopy(new double[] {1, 2, Double.NaN}, 0, rows, 10, 3);
        BucketResult second =
                new BucketResult("stl", null, DocValueFormat.RAW, new BucketResult.Table("ok", 10, rows), 10);
        assertBytes(BUCKET, second, BucketResult::new);
    }

    @Test
    void summary() throws IOException {
        Map<String, Object> recent = new LinkedHashMap<>();
        recent.put("alert", true);
        recent.put("max_score", null);
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("status", "ok");
        body.put("recent", recent);
        assertBytes(SUMMARY, new SummaryResult("s", null, DocValueFormat.RAW, body, 1), SummaryResult::new);
    }

    @Test
    void seriesRequest() throws IOException {
        AggregatorFactories.Builder request =
                Requests.parse("{'cpu': {'robust_stl_series': {'metric': 'count', 'fixed_interval': '5m'}}}");
        assertEquals(
                SERIES_REQUEST.formatted(CURRENT_HEADER),
                hex(request.getAggregatorFactories().iterator().next()));
        Writeable.Reader<SeriesBuilder> reader = in -> new SeriesBuilder(in, () -> Limits.DEFAULT);
        assertBytes(SERIES_REQUEST, read(SERIES_REQUEST.formatted(HEADER), reader), reader);
        assertEquals(
                SERIES_REQUEST.formatted(CURRENT_HEADER), hex(read(SERIES_REQUEST.formatted("01030100aa"), reader)));
    }

    @Test
    void aNewMetricIsAlsoSentAsAParameterThatAnOlderNodeRefuses() throws IOException {
        AggregatorFactories.Builder request = Requests.parse(
                "{'cpu': {'robust_stl_series': {'field': 'v', 'metric': 'rate', 'fixed_interval': '5m'}}}");
        assertTrue(hex(request).contains("04" + text("rate") + "010a" + text("the metric")), hex(request));
        assertEquals(request, read(hex(request), AggregatorFactories.Builder::new));
    }

    @Test
    void seriesOfTheNewMetrics() throws IOException {
        for (String bytes : List.of(PERCENTILE, RATE.replace("X", ONE_VALUE))) {
            SeriesResult series = read(bytes, SeriesResult::new);
            assertEquals(bytes, hex(series));
            assertArrayEquals(new double[] {1}, series.keys());
        }
    }

    @Test
    void series() throws IOException {
        SeriesResult series = read(SERIES.formatted(HEADER), SeriesResult::new);
        assertBytes(SERIES, series, SeriesResult::new);
        assertArrayEquals(new double[] {1, 3, 5, 6, 9}, series.keys());
        series.forEach((key, value) -> assertEquals(0.5, value));
    }

    @Test
    void fleet() throws IOException {
        assertBytes(FLEET, new FleetResult("f", null, Map.of("alert", true)), FleetResult::new);
    }

    @Test
    void aLaterParameterIsPassedOnButNeverIgnored() throws IOException {
        String later = REQUEST.formatted(HEADER).replace(text("method"), text("kernel"));
        BucketsBuilder builder = read(later, BucketsBuilder::new);
        AggregationBuilder histogram =
                AggregationBuilders.histogram("h").interval(1).subAggregation(builder);
        new Bindings(AggregatorFactories.builder().addAggregator(histogram))
                .bind(new SearchScope(0, Limits.DEFAULT, false));
        assertEquals(later, hex(builder));
        String message =
                assertThrows(IllegalArgumentException.class, builder::create).getMessage();
        assertTrue(message.contains("[kernel]") && message.contains("upgrade"), message);
    }

    /** The bytes of a request are the key of the shard request cache. */
    @Test
    void bindingLeavesTheBytesAlone() throws IOException {
        String request = "{" + Requests.buckets("'fixed_interval': '1h'", "") + ", " + Requests.summary("") + "}";
        assertEquals(
                hex(Requests.parse(request)),
                hex(Requests.prepare(request, new SearchScope(12_345, Limits.DEFAULT, false))));
    }
}
