package org.robuststl.demo;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Starts a stock Elasticsearch distribution, with the plugin's zip installed, on loopback.
 * Maven names the two zips in the system properties {@code distribution.zip} and {@code plugin.zip}.
 */
public final class NodeLauncher {
    static final String ADMIN = "test-admin";
    static final String ADMIN_PASSWORD = "test-admin-password";

    private final Map<String, Object> settings = new LinkedHashMap<>();
    private final Map<String, Object> roles = new LinkedHashMap<>();
    private final List<String> users = new ArrayList<>();
    private String heap = "512m";
    private boolean tls;
    private @Nullable Path otherPlugin;

    public NodeLauncher() {
        settings.put("cluster.name", "robust-stl");
        settings.put("discovery.type", "single-node");
        settings.put("network.host", "127.0.0.1");
        // Port 0 lets the system choose, and the ports file tells what it chose.
        settings.put("http.port", 0);
        settings.put("transport.port", 0);
        settings.put("node.portsfile", true);
        // A laptop's disk is often fuller than the watermarks allow.
        settings.put("cluster.routing.allocation.disk.threshold_enabled", false);
    }

    /** Sets the heap's size as {@code -Xmx} takes it. */
    public NodeLauncher heap(String size) {
        heap = size;
        return this;
    }

    /** Installs this zip in place of the one that was built. */
    public NodeLauncher plugin(Path zip) {
        otherPlugin = zip.toAbsolutePath();
        return this;
    }

    /** Makes it the master of a cluster that others may join. With no list of seeds it would probe the usual ports. */
    public NodeLauncher founding(String name) {
        return member(name, List.of()).setting("cluster.initial_master_nodes", List.of(name));
    }

    /** Makes it a data node in the cluster of a {@link #founding} node. */
    public NodeLauncher joining(String name, RunningNode master) {
        return member(name, List.of(master.transportAddress()))
                .setting("node.roles", List.of("data", "remote_cluster_client"));
    }

    private NodeLauncher member(String name, List<String> seeds) {
        return setting("node.name", name)
                .setting("discovery.type", "multi-node")
                .setting("discovery.seed_hosts", seeds);
    }

    /** Adds a line to {@code elasticsearch.yml}. */
    public NodeLauncher setting(String name, Object value) {
        settings.put(name, value);
        return this;
    }

    /** Defines a role by the JSON that the role API takes. */
    public NodeLauncher role(String name, String definition) {
        roles.put(name, Rest.json(definition));
        return this;
    }

    /** Adds a user to the file realm, which turns security on. The password has six characters or more, and no space. */
    public NodeLauncher user(String name, String password, String role) {
        users.add(String.join(" ", name, password, role));
        return this;
    }

    /** Serves HTTPS with a certificate of its own. It takes a {@link #user}, without which security is off. */
    public NodeLauncher tls() {
        tls = true;
        return setting("xpack.security.http.ssl.enabled", true)
                .setting("xpack.security.http.ssl.certificate", SelfSigned.CERTIFICATE)
                .setting("xpack.security.http.ssl.key", SelfSigned.KEY);
    }

    /** Returns once the node answers requests. */
    public RunningNode start() {
        Path distribution = zip("distribution.zip");
        Path plugin = zip("plugin.zip");
        try {
            // Not under target/, which the user that a root build hands the node to may be unable to reach.
            Path work = Files.createTempDirectory("robust-stl-node-");
            Path logs = Files.createDirectories(plugin.resolveSibling("node-logs"));
            Path log = logs.resolve(work.getFileName() + ".log");
            ProcessBuilder command = new ProcessBuilder(
                            "sh",
                            prepare(work).toString(),
                            work.toString(),
                            distribution.toString(),
                            Objects.requireNonNullElse(otherPlugin, plugin)
                                    .toUri()
                                    .toString())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile());
            command.environment().put("ES_JAVA_HOME", System.getProperty("java.home"));
            command.environment().remove("ES_PATH_CONF");
            SelfSigned certificate = tls ? SelfSigned.in(work.resolve("config")) : null;
            return RunningNode.await(command.start(), work.resolve("home"), log, !users.isEmpty(), certificate);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes the configuration and the script that applies it, and returns the script. JSON is valid YAML. */
    private Path prepare(Path work) throws IOException {
        List<String> accounts = new ArrayList<>(users);
        if (!users.isEmpty()) {
            accounts.add(String.join(" ", ADMIN, ADMIN_PASSWORD, "superuser"));
        }
        Files.write(work.resolve("users"), accounts);

        Path config = work.resolve("config");
        Path options = Files.createDirectories(config.resolve("jvm.options.d"));
        Files.write(options.resolve("heap.options"), List.of("-Xms" + heap, "-Xmx" + heap));
        List<String> lines = yaml(settings);
        lines.add("xpack.security.enabled: " + !users.isEmpty());
        Files.write(config.resolve("elasticsearch.yml"), lines);
        Files.write(config.resolve("roles.yml"), yaml(roles));

        Path script = work.resolve("run-node.sh");
        try (InputStream source = Objects.requireNonNull(NodeLauncher.class.getResourceAsStream("run-node.sh"))) {
            Files.copy(source, script);
        }
        return script;
    }

    private static List<String> yaml(Map<String, Object> entries) {
        List<String> lines = new ArrayList<>();
        entries.forEach((name, value) -> lines.add(name + ": " + Rest.JSON.valueToTree(value)));
        return lines;
    }

    private static Path zip(String property) {
        String path = System.getProperty(property);
        if (path == null || !Files.isRegularFile(Path.of(path))) {
            throw new IllegalStateException("system property [" + property + "] must name a zip but is [" + path
                    + "]; run through `mvn verify`");
        }
        return Path.of(path).toAbsolutePath();
    }
}
