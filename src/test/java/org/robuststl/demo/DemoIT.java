package org.robuststl.demo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedNode.class)
class DemoIT {
    private static final ServiceMetrics METRICS = new ServiceMetrics(Instant.parse("2025-03-13T20:03:00Z"));

    @BeforeAll
    static void load(Rest rest) {
        METRICS.load(rest);
    }

    @AfterAll
    static void delete(Rest rest) {
        rest.call("DELETE", "/" + ServiceMetrics.INDEX, "");
    }

    @Test
    void theTableShowsEachPlantedEventForWhatItIs(Rest rest) {
        String table = Report.table(rest, METRICS.end());
        assertEquals("-1", cells(table, "2025-03-11 11:00")[5], table);
        assertEquals(9, Double.parseDouble(cells(table, "2025-03-12 00:00")[6]), 1, table);
        assertEquals("-", cells(table, "2025-03-12 13:00")[3], table);
        assertEquals(19, Double.parseDouble(cells(table, "2025-03-13 11:00")[3]), 1.5, table);
        assertEquals("1", cells(table, "2025-03-13 11:00")[5], table);
        assertEquals("0", cells(table, "2025-03-13 10:50")[5], table);
    }

    @Test
    void theSuggestedRequestFindsTheDailyCycle(Rest rest) {
        JsonNode health = rest.search(ServiceMetrics.INDEX, Report.SUMMARY).at("/aggregations/health");
        assertEquals("[1d]", health.path("periods").findValuesAsText("duration").toString(), health::toString);
    }

    @Test
    void aBusyOrImpossiblePortIsNamed(Rest rest) {
        String busy = Integer.toString(rest.url().getPort());
        String message = assertThrows(IllegalStateException.class, () -> Demo.freePort(busy))
                .getMessage();
        assertTrue(message.contains("port " + busy) && message.contains("-Ddemo.port"), message);
        assertTrue(assertThrows(IllegalArgumentException.class, () -> Demo.freePort("70000"))
                .getMessage()
                .contains("[70000]"));
    }

    @Test
    void thePagePassesOnItsOwnSearchesAndNothingElse(Rest rest) throws IOException, InterruptedException {
        try (DemoPage page = new DemoPage(Path.of("src"), rest)) {
            Rest client = new Rest(page.url());
            assertEquals(200, client.send("GET", "/", "").status());
            assertTrue(client.call("POST", "/search/service-metrics", "{\"size\":0}")
                    .has("hits"));
            assertEquals(
                    404, client.send("DELETE", "/search/service-metrics", "").status());
            assertEquals(
                    404,
                    client.send("POST", "/search/service-metrics/_close", "").status());
            assertEquals(
                    404,
                    client.send("GET", "/lib/vega/build/../../../../pom.xml", "")
                            .status());

            HttpRequest fromAnotherSite = HttpRequest.newBuilder(URI.create(page.url() + "/search/service-metrics"))
                    .header("Origin", "http://other.example")
                    .POST(HttpRequest.BodyPublishers.ofString("{}"))
                    .build();
            var response = HttpClient.newHttpClient().send(fromAnotherSite, HttpResponse.BodyHandlers.discarding());
            assertEquals(403, response.statusCode());
            assertFalse(
                    response.headers().firstValue("Access-Control-Allow-Origin").isPresent());
        }
    }

    /** Value, trend, season, remainder, score, anomaly and level shift. */
    private static String[] cells(String table, String time) {
        String row =
                table.lines().filter(line -> line.startsWith(time)).findFirst().orElseThrow();
        return row.substring(time.length()).strip().split(" +");
    }
}
