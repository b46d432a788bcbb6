package org.robuststl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.RunningNode;
import org.robuststl.demo.SharedNode;

/** The release zip on a stock node, which unlike the test framework enforces entitlements. */
@ExtendWith(SharedNode.class)
class InstalledPluginIT {
    private static final String INDEX = "installed-plugin";
    private static final long HOUR = 3_600_000;
    private static final int HOURS = 24 * 12;
    private static final int SPIKE = 200;
    private static final int GAP = 100;

    @BeforeAll
    static void load(Rest rest) {
        Random random = new Random(1);
        rest.createIndex(INDEX, 3, Map.of("t", "date", "v", "double"));
        rest.index(
                INDEX,
                IntStream.range(0, HOURS)
                        .filter(t -> t != GAP)
                        .mapToObj(t -> Map.of(
                                "t",
                                t * HOUR,
                                "v",
                                100 + season(t) + (t == SPIKE ? 30 : 0) + 0.3 * random.nextGaussian()))
                        .toList());
    }

    @Test
    void theZipHoldsThePluginOneLibraryAndItsLicence() throws IOException {
        try (ZipFile zip = new ZipFile(System.getProperty("plugin.zip"))) {
            List<String> names = zip.stream().map(ZipEntry::getName).toList();
            assertEquals(
                    List.of("ojalgo-LICENSE.txt", "ojalgo.jar", "plugin-descriptor.properties", "robust-stl.jar"),
                    names.stream()
                            .filter(name -> !name.contains("/"))
                            .map(name -> name.replaceFirst("-[\\d.]+jar$", ".jar"))
                            .sorted()
                            .toList());
            assertTrue(names.contains("kibana/robust-stl.ndjson"), names::toString);
        }
    }

    @Test
    void installsWithoutAskingForAnEntitlement(RunningNode node) {
        JsonNode plugin = node.rest()
                .call("GET", "/_nodes/plugins", "")
                .findValue("plugins")
                .get(0);
        assertEquals("robust-stl", plugin.path("name").asText());
        assertEquals(
                System.getProperty("node.version"),
                plugin.path("elasticsearch_version").asText());
        String installer = node.log().substring(0, node.log().indexOf("-> Installed robust-stl"));
        assertFalse(installer.toLowerCase(Locale.ROOT).contains("plugin requires"), installer);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"period\": \"auto\"", "\"method\": \"paper\", \"period\": \"1d\""})
    void decomposesThroughSearch(String parameters, RunningNode node) {
        JsonNode buckets = node.rest().search(INDEX, request(parameters)).at("/aggregations/h/buckets");
        assertEquals(HOURS, buckets.size());
        for (int t = 0; t < HOURS; t++) {
            JsonNode stl = buckets.get(t).path("stl");
            assertEquals(100, stl.path("trend").asDouble(), 1.5, stl::toString);
            if (t == GAP) {
                assertTrue(stl.path("remainder").isNull(), stl::toString);
            } else {
                double sum = stl.path("trend").asDouble()
                        + stl.path("season").asDouble()
                        + stl.path("remainder").asDouble();
                assertEquals(buckets.get(t).at("/v/value").asDouble(), sum, 1e-9);
            }
        }
        assertEquals(season(6), buckets.get(5 * 24 + 6).at("/stl/season").asDouble(), 1.5);
        assertEquals(1, buckets.get(SPIKE).at("/stl/anomaly").asInt());
        assertFalse(node.log().contains("Not entitled: component [robust-stl]"));
    }

    @Test
    void ojAlgoFactorisesAShortPeriodWithoutAnEntitlement(RunningNode node) {
        String parameters = "\"method\": \"paper\", \"period\": 12";
        JsonNode buckets = node.rest().search(INDEX, request(parameters)).at("/aggregations/h/buckets");
        assertEquals(100, buckets.get(HOURS / 2).at("/stl/trend").asDouble(), 12);
        assertFalse(node.log().contains("Not entitled: component [robust-stl]"));
    }

    @Test
    void aBadParameterGetsA400ThatNamesIt(Rest rest) {
        Rest.Response response = rest.send("POST", "/" + INDEX + "/_search", request("\"method\": \"loess\""));
        assertEquals(400, response.status());
        assertTrue(response.body().contains("[method]") && response.body().contains("loess"), response.body());
    }

    private static double season(int t) {
        return 10 * Math.sin(2 * Math.PI * t / 24);
    }

    private static String request(String parameters) {
        return """
                { "size": 0, "aggs": { "h": {
                    "date_histogram": { "field": "t", "fixed_interval": "1h" },
                    "aggs": {
                      "v": { "avg": { "field": "v" } },
                      "stl": { "robust_stl": { "buckets_path": "v", %s } } } } } }""".formatted(parameters);
    }
}
