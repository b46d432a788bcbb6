package org.robuststl.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Instant;

/** {@code mvn -Pdemo}: a node with the plugin and some metrics to try it on. */
public final class Demo {
    private static final int DEFAULT_PORT = 9200;

    private Demo() {}

    public static void main(String[] args) throws IOException {
        int port = freePort(System.getProperty("demo.port", Integer.toString(DEFAULT_PORT)));
        System.out.println("\nInstalling the plugin and starting Elasticsearch...");
        try (RunningNode node =
                new NodeLauncher().heap("1g").setting("http.port", port).start()) {
            Rest rest = node.rest();
            System.out.printf(
                    "Indexing %d days of metrics into [%s]...%n",
                    ServiceMetrics.HISTORY.toDays(), ServiceMetrics.INDEX);
            ServiceMetrics metrics = new ServiceMetrics(Instant.now(), ServiceMetrics.HOSTS);
            metrics.load(rest);
            System.out.printf("%n%s%nTry:%n%n%s%n%n", Report.table(rest, metrics.end()), Report.curl(rest));
            if (!Boolean.getBoolean("demo.once")) {
                System.out.println("Elasticsearch is at " + node.url() + ". Ctrl-C stops it and deletes its data.");
                System.out.println("Elasticsearch has stopped. Its log is " + node.awaitEnd());
            }
        }
    }

    /** Checked up front, since the node would take many seconds to find out. */
    static int freePort(String requested) {
        if (!requested.matches("\\d{1,5}") || Integer.parseInt(requested) > 65_535) {
            throw new IllegalArgumentException(
                    "[demo.port] must be a number from 0 to 65535 but is [" + requested + "]");
        }
        int port = Integer.parseInt(requested);
        try {
            new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
            return port;
        } catch (IOException e) {
            throw new IllegalStateException(
                    "port " + port + " is not free (" + e.getMessage()
                            + "); choose another with -Ddemo.port=N, or any free one with -Ddemo.port=0",
                    e);
        }
    }
}
