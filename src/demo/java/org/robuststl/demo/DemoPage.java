package org.robuststl.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Serves the dashboards on loopback, and passes their searches, and nothing else, to the demo's node. Readings keep
 * coming for as long as it is open.
 */
final class DemoPage implements AutoCloseable {
    private static final Pattern SEARCH = Pattern.compile("/search/([a-z0-9][a-z0-9_.*-]*)");
    private static final Pattern LIBRARY = Pattern.compile("/lib/(vega[a-z0-9-]*/build/[\\w.-]+\\.js)");
    private static final Pattern PAGE_FILE = Pattern.compile("/(\\w+\\.(?:js|css))");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript");
    /** Like Kibana's, it forbids {@code eval}, so Vega runs only with its expression interpreter. */
    private static final String POLICY = "default-src 'self' 'unsafe-inline'; img-src data:";

    private final Path sources;
    private final Rest node;
    private final HttpServer server;
    private final Feed feed;

    /** {@code sources} is the project's {@code src} directory. */
    DemoPage(Path sources, Rest node, ServiceMetrics metrics) throws IOException {
        this.sources = sources;
        this.node = node;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                handle(exchange);
            }
        });
        server.start();
        feed = new Feed(metrics, node);
    }

    URI url() {
        return URI.create("http://localhost:" + server.getAddress().getPort());
    }

    @Override
    public void close() {
        server.stop(0);
        feed.close();
    }

    private void handle(HttpExchange exchange) throws IOException {
        String method = exchange.getRequestMethod();
        String path = exchange.getRequestURI().getRawPath();
        Matcher search = SEARCH.matcher(path);
        if (!fromThePage(exchange)) {
            reply(exchange, 403, "text/plain", "This server answers only its own page, " + url());
        } else if (method.equals("POST") && search.matches()) {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            Rest.Response response = node.send("POST", "/" + search.group(1) + "/_search", body);
            reply(exchange, response.status(), "application/json", response.body());
        } else if (method.equals("GET") && path.equals("/disk.ndjson")) {
            reply(exchange, 200, "text/plain", diskDashboard());
        } else if (method.equals("GET") && Files.isRegularFile(file(path))) {
            String name = file(path).toString();
            String type = TYPES.getOrDefault(name.substring(name.lastIndexOf('.') + 1), "text/plain");
            reply(exchange, 200, type, Files.readString(file(path)));
        } else {
            reply(exchange, 404, "text/plain", "Not found");
        }
    }

    /** Made as a user would make it, by the shipped command. */
    private String diskDashboard() throws IOException {
        String command = sources.resolve("main/dist/kibana/dashboard.mjs").toString();
        String capacity = "--capacity=.." + ServiceMetrics.DISK_LIMIT;
        Process process = new ProcessBuilder(
                        "node", command, "--field=disk", "--aggregation=max", "--bounds=0..100", capacity)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (InputStream output = process.getInputStream()) {
            return new String(output.readAllBytes(), UTF_8);
        }
    }

    /** Keeps out other sites that the user has open, also one whose name has been pointed at loopback. */
    private boolean fromThePage(HttpExchange exchange) {
        int port = server.getAddress().getPort();
        String host = String.valueOf(exchange.getRequestHeaders().getFirst("Host"));
        String origin = exchange.getRequestHeaders().getFirst("Origin");
        return Set.of("localhost:" + port, "127.0.0.1:" + port).contains(host)
                && (origin == null || origin.equals("http://" + host));
    }

    /** A directory stands for no file. */
    private Path file(String path) {
        Matcher library = LIBRARY.matcher(path);
        Matcher page = PAGE_FILE.matcher(path);
        if (library.matches()) {
            return sources.resolve("node_modules").resolve(library.group(1));
        }
        if (page.matches()) {
            return sources.resolve("demo/web").resolve(page.group(1));
        }
        return switch (path) {
            case "/" -> sources.resolve("demo/web/index.html");
            case "/robust-stl.ndjson" -> sources.resolve("main/dist/kibana/robust-stl.ndjson");
            default -> sources;
        };
    }

    private static void reply(HttpExchange exchange, int status, String type, String text) throws IOException {
        byte[] body = text.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
        exchange.getResponseHeaders().set("Content-Security-Policy", POLICY);
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }
}
