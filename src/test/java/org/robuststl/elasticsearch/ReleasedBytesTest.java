package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.robuststl.elasticsearch.pipeline.PathBuilder;
import org.robuststl.elasticsearch.response.FleetResult;

/** What released plugins send and store, with every parameter of theirs. {@link WireTest} has the layouts. */
@ExtendWith(EsLogging.class)
class ReleasedBytesTest {
    @ParameterizedTest(name = "{0} {index}")
    @CsvFileSource(resources = "/org/robuststl/released-requests.csv", delimiter = '|')
    void aPipelineIsReadWholeAppliedAndWrittenAlike(String release, String json, String base64) throws IOException {
        String hex = HexFormat.of().formatHex(Base64.getDecoder().decode(base64));
        PipelineAggregationBuilder read =
                WireTest.read(hex, in -> in.readNamedWriteable(PipelineAggregationBuilder.class));
        PipelineAggregationBuilder parsed =
                Requests.parse(json).getPipelineAggregatorFactories().iterator().next();
        assertEquals(parsed, read, release);
        assertEquals(parsed.getName(), ((PathBuilder) read).create().name());
        assertEquals(hex, WireTest.hex(out -> out.writeNamedWriteable(parsed)));
    }

    @Test
    void aStoredFleetHasGapsForTheCountsThatCameLater() throws IOException {
        FleetResult stored =
                WireTest.read(WireTest.hex(new FleetResult("f", null, Map.of("silent", 2))), FleetResult::new);
        assertEquals(2, stored.value("silent"));
        assertEquals(Double.NaN, stored.value("retired"));
    }
}
