package org.robuststl.demo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Gives the browser tests in src/test/js a node, the demo's data and the demo's page. */
@Tag("browser")
@ExtendWith(SharedNode.class)
class DashboardIT {
    @Test
    void drawsTheShippedDashboardInABrowser(Rest rest) throws IOException, InterruptedException {
        // The ranking and the forecast go by the node's clock.
        ServiceMetrics metrics = new ServiceMetrics(Instant.now());
        metrics.load(rest, Instant.now());
        Path screenshots = Files.createDirectories(Path.of("target/screenshots").toAbsolutePath());
        Path output = Path.of("target/browser-tests.log");
        try (DemoPage page = new DemoPage(Path.of("src"), rest, metrics)) {
            ProcessBuilder command = new ProcessBuilder(
                            "node",
                            "--test",
                            "--test-concurrency=1",
                            "--test-reporter=spec",
                            "src/test/js/dashboard.test.js",
                            "src/test/js/workloads.test.js")
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile());
            command.environment().put("DASHBOARD_TEST", setup(page, rest, metrics, screenshots));
            Process tests = command.start();
            try {
                assertTrue(tests.waitFor(15, TimeUnit.MINUTES), "the browser tests did not end");
            } finally {
                tests.destroy();
                System.out.println(Files.readString(output));
            }
            assertEquals(0, tests.exitValue(), "a browser test failed; see " + output);
        } finally {
            for (JsonNode index : rest.call("GET", "/_cat/indices/browser-*?format=json", "")) {
                rest.call("DELETE", "/" + index.path("index").asText(), "");
            }
            rest.call("DELETE", "/" + ServiceMetrics.INDEX, "");
        }
    }

    static String setup(DemoPage page, Rest rest, ServiceMetrics metrics, Path screenshots) {
        var setup = Rest.JSON
                .createObjectNode()
                .put("page", page.url().toString())
                .put("node", rest.url().toString())
                .put("screenshots", screenshots.toString());
        Map.of(
                        "end", metrics.end(),
                        "shift", metrics.start(ServiceMetrics.LEVEL_SHIFT),
                        "spike", metrics.start(ServiceMetrics.SPIKE),
                        "gap", metrics.start(ServiceMetrics.GAP),
                        "gapEnd", metrics.start(ServiceMetrics.GAP).plus(ServiceMetrics.GAP.length()),
                        "outage", metrics.start(ServiceMetrics.OUTAGE),
                        "outageEnd", metrics.start(ServiceMetrics.OUTAGE).plus(ServiceMetrics.OUTAGE.length()),
                        "overload", metrics.start(ServiceMetrics.OVERLOAD),
                        "full", metrics.end().plus(ServiceMetrics.DISK_FULL_IN))
                .forEach((name, time) -> setup.put(name, time.toEpochMilli()));
        return setup.toString();
    }
}
