package org.robuststl.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** {@code mvn -Pdemo}: a node with the plugin and some metrics to try it on. */
public final class Demo {
    private static final int DEFAULT_PORT = 9200;
    private static final Path SOURCES = Path.of(System.getProperty("basedir", "."), "src");

    private Demo() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        int port = freePort(System.getProperty("demo.port", Integer.toString(DEFAULT_PORT)));
        System.out.println("\nInstalling the plugin and starting Elasticsearch...");
        try (RunningNode node =
                new NodeLauncher().heap("1g").setting("http.port", port).start()) {
            Rest rest = node.rest();
            System.out.printf(
                    "Indexing %d days of metrics into [%s]...%n",
                    ServiceMetrics.HISTORY.toDays(), ServiceMetrics.INDEX);
            ServiceMetrics metrics = new ServiceMetrics(Instant.now());
            metrics.load(rest, Instant.now());
            System.out.printf("%n%s%nTry:%n%n%s%n%n", Report.table(rest, metrics.end()), Report.curl(rest));
            System.out.printf(
                    "Or judge every host:%n%nsh %s -g host %s %s cpu%n%n",
                    node.pluginFolder().resolve("watcher/scan.sh"), node.url(), ServiceMetrics.INDEX);
            if (Boolean.getBoolean("demo.pictures")) {
                drawPictures(rest, metrics);
            } else if (!Boolean.getBoolean("demo.once")) {
                stayUp(node, metrics);
            }
        }
    }

    /** Redraws docs/images. */
    private static void drawPictures(Rest rest, ServiceMetrics metrics) throws IOException, InterruptedException {
        try (DemoPage page = new DemoPage(SOURCES, rest, metrics)) {
            if (!npm("ci", "--loglevel=error")
                    || !npm("run", "pictures", page.url().toString())) {
                throw new IllegalStateException("the pictures were not drawn; they need Node.js, npm and Chromium");
            }
        }
    }

    private static void stayUp(RunningNode node, ServiceMetrics metrics) throws IOException, InterruptedException {
        try (DemoPage page = new DemoPage(SOURCES, node.rest(), metrics)) {
            System.out.println(
                    installVega()
                            ? "Charts:        " + page.url()
                            : "The charts need Vega, which npm could not install. Install Node.js with npm, run `npm ci` in "
                                    + SOURCES + ", then open " + page.url());
            System.out.println("Elasticsearch: " + node.url() + "\nCtrl-C stops the demo and deletes its data.");
            System.out.println("Elasticsearch has stopped. Its log is " + node.awaitEnd());
        }
    }

    private static boolean installVega() throws InterruptedException {
        return Files.isDirectory(SOURCES.resolve("node_modules/vega"))
                || npm("ci", "--omit=dev", "--loglevel=error", "--fetch-retries=0");
    }

    private static boolean npm(String... arguments) throws InterruptedException {
        try {
            ProcessBuilder npm = new ProcessBuilder("npm");
            npm.command().addAll(List.of(arguments));
            return npm.directory(SOURCES.toFile()).inheritIO().start().waitFor() == 0;
        } catch (IOException noNpm) {
            return false;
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
