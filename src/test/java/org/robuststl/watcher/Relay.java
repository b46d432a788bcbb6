package org.robuststl.watcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.BiFunction;
import org.robuststl.demo.Rest;

/** A server on loopback that a test scripts, to answer as a node in trouble would. */
final class Relay implements AutoCloseable {
    private final HttpServer server;

    /** {@code answers} gets a request's path and body, and gives null to drop the connection. */
    Relay(BiFunction<String, String, Rest.Response> answers) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                Rest.Response answer = answers.apply(exchange.getRequestURI().toString(), body);
                if (answer != null) {
                    exchange.sendResponseHeaders(answer.status(), 0);
                    exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
                }
            }
        });
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
