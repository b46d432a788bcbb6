package org.robuststl.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/** {@code mvn -Pdemo}: a node with the plugin and some metrics to try it on. */
public final class Demo {
    private static final int DEFAULT_PORT = 9200;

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
            metrics.load(rest);
            System.out.printf("%n%s%nTry:%n%n%s%n%n", Report.table(rest, metrics.end()), Report.curl(rest));
            System.out.printf(
                    "Or judge every host:%n%nsh %s -g host %s %s cpu%n%n",
                    node.pluginFolder().resolve("watcher/scan.sh"), node.url(), ServiceMetrics.INDEX);
            if (!Boolean.getBoolean("demo.once")) {
                stayUp(node);
            }
        }
    }

    private static void stayUp(RunningNode node) throws IOException, InterruptedException {
        Path sources = Path.of(System.getProperty("basedir", "."), "src");
        try (DemoPage page = new DemoPage(sources, node.rest())) {
            System.out.println(
                    installVega(sources)
                            ? "Charts:        " + page.url()
                            : "The charts need Vega, which npm could not install. Install Node.js with npm, run `npm ci` in "
                                    + sources + ", then open " + page.url());
            System.out.println("Elasticsearch: " + node.url() + "\nCtrl-C stops the demo and deletes its data.");
            System.out.println("Elasticsearch has stopped. Its log is " + node.awaitEnd());
        }
    }

    private static boolean installVega(Path sources) throws InterruptedException {
        if (Files.isDirectory(sources.resolve("node_modules/vega"))) {
            return true;
        }
        try {
            ProcessBuilder npm = new ProcessBuilder("npm", "ci", "--omit=dev", "--loglevel=error", "--fetch-retries=0");
            return npm.directory(sources.toFile()).inheritIO().start().waitFor() == 0;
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
