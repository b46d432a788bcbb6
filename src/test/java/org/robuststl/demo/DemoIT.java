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
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedNode.class)
class DemoIT {
    private static final ServiceMetrics METRICS = new ServiceMetrics(Instant.now());

    @BeforeAll
    static void load(Rest rest) {
        METRICS.load(rest, Instant.now());
    }

    @AfterAll
    static void delete(Rest rest) {
        rest.call("DELETE", "/" + ServiceMetrics.INDEX, "");
    }

    @Test
    void theTableShowsOneOpenAndOneRecoveredIncident(Rest rest) {
        String table = Report.table(rest, METRICS.end());
        List<List<String>> rows = table.lines()
                .filter(line -> line.matches("\\w+-\\d .*"))
                .map(line -> List.of(line.split(" {2,}")))
                .toList();
        assertEquals(2, rows.size(), table);
        List<String> open = rows.get(0);
        assertEquals(List.of("checkout-1", "open"), open.subList(0, 2), table);
        assertEquals(List.of(time(METRICS.start(ServiceMetrics.OVERLOAD)), "-"), open.subList(4, 6), table);
        assertEquals(36, Double.parseDouble(open.get(6)) - Double.parseDouble(open.get(7)), 6, table);
        List<String> recovered = rows.get(1);
        Instant outage = METRICS.start(ServiceMetrics.OUTAGE);
        assertEquals(List.of("search-1", "recovered"), recovered.subList(0, 2), table);
        assertEquals(
                List.of(time(outage), time(outage.plus(ServiceMetrics.OUTAGE.length()))),
                recovered.subList(4, 6),
                table);
    }

    @Test
    void theTableSaysWhenTheOneFillingDiskIsFull(Rest rest) {
        String table = Report.table(rest, METRICS.end());
        Matcher disk = Pattern.compile("The disk of (\\S+) will be 90% full at (\\S+) ([\\d:]+)")
                .matcher(table);
        assertTrue(disk.find(), table);
        assertEquals("search-2", disk.group(1));
        Duration left = Duration.between(METRICS.end(), Instant.parse(disk.group(2) + "T" + disk.group(3) + ":00Z"));
        assertEquals(ServiceMetrics.DISK_FULL_IN.toHours(), left.toHours(), 36, table);
        assertFalse(disk.find(), table);
    }

    @Test
    void theSuggestedRequestFindsTheDailyCycleAndTheOpenIncident(Rest rest) {
        JsonNode health = rest.search(ServiceMetrics.INDEX, Report.SUMMARY).at("/aggregations/health");
        assertEquals("[1d]", health.path("periods").findValuesAsText("duration").toString(), health::toString);
        assertEquals("open", health.at("/incident/state").asText(), health::toString);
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
        try (DemoPage page = new DemoPage(Path.of("src"), rest, METRICS)) {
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

    private static String time(Instant instant) {
        return instant.toString().substring(0, 16).replace('T', ' ');
    }
}
