package org.robuststl.demo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A node that {@link NodeLauncher} started. It ends, and its files go, on {@link #close} or with this JVM. */
public final class RunningNode implements AutoCloseable {
    private static final Duration START_LIMIT = Duration.ofMinutes(5);
    private static final Duration STOP_LIMIT = Duration.ofSeconds(30);

    private final Process script;
    private final Path home;
    private final Path log;
    private final boolean secured;
    private final @Nullable SelfSigned tls;

    private RunningNode(Process script, Path home, Path log, boolean secured, @Nullable SelfSigned tls) {
        this.script = script;
        this.home = home;
        this.log = log;
        this.secured = secured;
        this.tls = tls;
    }

    static RunningNode await(Process script, Path home, Path log, boolean secured, @Nullable SelfSigned tls) {
        RunningNode node = new RunningNode(script, home, log, secured, tls);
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
        return URI.create((tls == null ? "http://" : "https://")
                + read(home.resolve("logs/http.ports")).strip());
    }

    /** {@code host:port}, as {@code cluster.remote.*.seeds} takes it. */
    public String transportAddress() {
        return read(home.resolve("logs/transport.ports")).strip();
    }

    /** A client, which is a superuser's if security is on. */
    public Rest rest() {
        Rest rest = tls == null ? new Rest(url()) : new Rest(url(), tls.trust());
        return secured ? rest.as(NodeLauncher.ADMIN, NodeLauncher.ADMIN_PASSWORD) : rest;
    }

    /** The PEM file that a client of a node with TLS must trust. */
    public Path certificate() {
        return Objects.requireNonNull(tls, "the node has no TLS").certificate();
    }

    /** Where the installer has unpacked the plugin's zip. */
    public Path pluginFolder() {
        return home.resolve("plugins/robust-stl");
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
        return Files.exists(home.resolve("logs/http.ports"))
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
