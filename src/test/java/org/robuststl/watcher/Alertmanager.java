package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.robuststl.demo.Rest;

/** A real Prometheus Alertmanager on loopback, and the webhook that it notifies. */
final class Alertmanager implements AutoCloseable {
    private static final Pattern LISTENING = Pattern.compile("Listening on\" address=(127\\.0\\.0\\.1:[1-9]\\d*)");
    /** An alert that is posted without an end would resolve at once. Each alert is a notification of its own. */
    private static final String CONFIGURATION = """
            global: { resolve_timeout: 1s }
            route: { receiver: test, group_by: ['...'], group_wait: 0s, group_interval: 200ms, repeat_interval: 24h }
            receivers: [{ name: test, webhook_configs: [{ url: 'WEBHOOK', send_resolved: true }] }]
            """;

    private final BlockingQueue<JsonNode> received = new LinkedBlockingQueue<>();
    private final Relay webhook;
    private final Process process;
    private final Path log;

    Alertmanager(Path folder) throws IOException {
        webhook = new Relay((path, body) -> {
            Rest.json(body).get("alerts").forEach(received::add);
            return new Rest.Response(200, "");
        });
        Path configuration =
                Files.writeString(folder.resolve("alertmanager.yml"), CONFIGURATION.replace("WEBHOOK", webhook.url()));
        log = folder.resolve("log");
        process = new ProcessBuilder(
                        program().orElseThrow().toString(),
                        "--config.file=" + configuration,
                        "--storage.path=" + folder.resolve("data"),
                        "--web.listen-address=127.0.0.1:0",
                        "--cluster.listen-address=")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    static Optional<Path> program() {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(folder ->
                        Stream.of(Path.of(folder, "prometheus-alertmanager"), Path.of(folder, "alertmanager")))
                .filter(Files::isExecutable)
                .findFirst();
    }

    /** Waits until it listens. */
    String url() throws IOException, InterruptedException {
        Instant deadline = Instant.now().plusSeconds(60);
        Matcher listening = LISTENING.matcher("");
        while (!listening.reset(Files.readString(log)).find()) {
            boolean ended = process.waitFor(50, TimeUnit.MILLISECONDS);
            assertTrue(!ended && Instant.now().isBefore(deadline), Files.readString(log));
        }
        return "http://" + listening.group(1);
    }

    /** The notified alerts since the last call. Waits for so many, and then for longer than any other would take. */
    List<JsonNode> notifications(int expected) throws InterruptedException {
        List<JsonNode> alerts = new ArrayList<>();
        while (true) {
            JsonNode alert = received.poll(alerts.size() < expected ? 30_000 : 1500, TimeUnit.MILLISECONDS);
            if (alert == null) {
                return alerts;
            }
            alerts.add(alert);
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        webhook.close();
    }
}
