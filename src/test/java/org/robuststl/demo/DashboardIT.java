package org.robuststl.demo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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
        // The ranking and the forecast go by the node's clock. On a half hour, the buckets are the same in every run.
        ServiceMetrics metrics =
                new ServiceMetrics(Instant.ofEpochSecond(Instant.now().getEpochSecond() / 1800 * 1800));
        metrics.load(rest);
        Path screenshots = Files.createDirectories(Path.of("target/screenshots").toAbsolutePath());
        Path output = Path.of("target/browser-tests.log");
        try (DemoPage page = new DemoPage(Path.of("src"), rest)) {
            var setup = Rest.JSON
                    .createObjectNode()
                    .put("page", page.url().toString())
                    .put("node", rest.url().toString())
                    .put("screenshots", screenshots.toString());
            Map.of(
                            "end", Duration.ZERO,
                            "spike", ServiceMetrics.SPIKE,
                            "dip", ServiceMetrics.DIP,
                            "shift", ServiceMetrics.LEVEL_SHIFT,
                            "gap", ServiceMetrics.GAP,
                            "gapEnd", ServiceMetrics.GAP.minus(ServiceMetrics.GAP_LENGTH))
                    .forEach((name, age) ->
                            setup.put(name, metrics.end().minus(age).toEpochMilli()));

            ProcessBuilder command = new ProcessBuilder("node", "--test-reporter=spec", "src/test/js/dashboard.test.js")
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile());
            command.environment().put("DASHBOARD_TEST", setup.toString());
            Process tests = command.start();
            try {
                assertTrue(tests.waitFor(15, TimeUnit.MINUTES), "the browser tests did not end");
            } finally {
                tests.destroy();
                System.out.println(Files.readString(output));
            }
            assertEquals(0, tests.exitValue(), "a browser test failed; see " + output);
        } finally {
            rest.call(
                    "DELETE",
                    "/" + ServiceMetrics.INDEX
                            + ",browser-long,browser-fleet,browser-months,browser-short?ignore_unavailable=true",
                    "");
        }
    }
}
