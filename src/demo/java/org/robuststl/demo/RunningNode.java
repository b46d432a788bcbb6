package org.robuststl.demo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** A node that {@link NodeLauncher} started. It ends, and its files go, on {@link #close} or with this JVM. */
public final class RunningNode implements AutoCloseable {
    private static final Duration START_LIMIT = Duration.ofMinutes(5);
    private static final Duration STOP_LIMIT = Duration.ofSeconds(30);

    private final Process script;
    private final Path portFiles;
    private final Path log;
    private final boolean secured;

    private RunningNode(Process script, Path portFiles, Path log, boolean secured) {
        this.script = script;
        this.portFiles = portFiles;
        this.log = log;
        this.secured = secured;
    }

    static RunningNode await(Process script, Path portFiles, Path log, boolean secured) {
        RunningNode node = new RunningNode(script, portFiles, log, secured);
        // The script would stop the node anyway; the hook makes the JVM's exit wait until the port is free again.
        Runtime.getRuntime().addShutdownHook(new Thread(node::close));
        Instant deadline = Instant.now().plus(START_LIMIT);
        while (!node.answers()) {
            if (node.endsWithin(Duration.ofMillis(200)) || Instant.now().isAfter(deadline)) {
                node.close();
                throw new IllegalStateException("Elasticsearch did not start. From " + log + ":\n" + node.log());
            }
        }
        return node;
    }

    /** The node's HTTP address, without a trailing slash. */
    public URI url() {
        return URI.create("http://" + read(portFiles.resolve("http.ports")).strip());
    }

    /** {@code host:port}, as {@code cluster.remote.*.seeds} takes it. */
    public String transportAddress() {
        return read(portFiles.resolve("transport.ports")).strip();
    }

    /** A client, which is a superuser's if security is on. */
    public Rest rest() {
        Rest rest = new Rest(url());
        return secured ? rest.as(NodeLauncher.ADMIN, NodeLauncher.ADMIN_PASSWORD) : rest;
    }

    /** All that the installer and the node have printed. */
    public String log() {
        return read(log);
    }

    /** Blocks until the node has ended, and returns where its log is. */
    Path awaitEnd() {
        script.onExit().join();
        return log;
    }

    @Override
    public void close() {
        try {
            script.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (!endsWithin(STOP_LIMIT)) {
            script.descendants().forEach(ProcessHandle::destroyForcibly);
            endsWithin(STOP_LIMIT);
        }
    }

    private boolean answers() {
        return Files.exists(portFiles.resolve("http.ports"))
                && rest().send("GET", "/_cluster/health?wait_for_status=yellow", "")
                                .status()
                        == 200;
    }

    private boolean endsWithin(Duration limit) {
        try {
            return script.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while waiting for Elasticsearch", e);
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
