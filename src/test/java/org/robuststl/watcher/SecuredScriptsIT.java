package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.robuststl.watcher.Metrics.FIELD;
import static org.robuststl.watcher.Metrics.NORMAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.robuststl.demo.NodeLauncher;
import org.robuststl.demo.RunningNode;

/** Both scripts as the zip installs them, over TLS, as users who may do no more than the docs ask for. */
class SecuredScriptsIT {
    private static final String INDEX = "metrics-web";
    private static final String RESULTS = "robust-stl-results";
    private static final String PASSWORD = "a-test-password";

    @TempDir
    static Path home;

    private static RunningNode node;

    @BeforeAll
    static void start() throws IOException {
        String guide = Files.readString(Path.of("docs/scan.md"));
        int role = guide.indexOf('{', guide.indexOf("_security/role/"));
        node = new NodeLauncher()
                .tls()
                .role("scan", guide.substring(role, guide.indexOf("```", role)))
                .role("read", "{\"indices\":[{\"names\":[\"" + INDEX + "\"],\"privileges\":[\"read\"]}]}")
                .user("scanner", PASSWORD, "scan")
                .user("reader", PASSWORD, "read")
                .start();
        new Metrics(5)
                .host("normal", 3, NORMAL)
                .host("spike", 3, age -> age == 3 ? 40 : 0)
                .into(node.rest(), INDEX);
        String template = Files.readString(node.pluginFolder().resolve("watcher/scan-template.json"));
        node.rest().call("PUT", "/_index_template/robust-stl", template);
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void readingIsEnoughToCheckAndToPrint() throws IOException {
        run("check.sh", "reader", PASSWORD).prints(2, "ALERT: .*spike.*");
        run("scan.sh", "reader", PASSWORD).reports(0, "OK: 2 groups: 1 alerting.*");
        run("scan.sh", "reader", PASSWORD, "-o", RESULTS).reports(3, "ERROR: .*unauthorized for user .reader.*");
    }

    @Test
    void theDocumentedRoleWritesResultsOnce() throws IOException {
        String now = Long.toString(System.currentTimeMillis());
        run("scan.sh", "scanner", PASSWORD, "-e", now, "-o", RESULTS).prints(0, "OK: .*; 2 written .*");
        node.rest().call("POST", "/" + RESULTS + "/_rollover", "");
        run("scan.sh", "scanner", PASSWORD, "-e", now, "-o", RESULTS).prints(0, "OK: .*; 0 written .*");
        assertEquals(
                List.of("spike"),
                node.rest()
                        .call("GET", "/" + RESULTS + "/_search?q=robust_stl.alert:true", "")
                        .findValuesAsText("host.name"));
    }

    @Test
    void aWrongPasswordIsAnError() throws IOException {
        run("check.sh", "reader", "mistyped").prints(3, "ERROR: .*unable to authenticate.*");
        run("scan.sh", "reader", "mistyped").reports(3, "ERROR: HTTP 401: .*unable to authenticate.*");
    }

    @Test
    void aCertificateThatIsNotTrustedIsAnError() {
        for (String name : List.of("check.sh", "scan.sh")) {
            Script.run(script(name), node.url().toString(), INDEX, FIELD).reports(3, ".*certificate.*");
        }
    }

    private static Script run(String name, String user, String password, String... options) throws IOException {
        Path netrc = Files.writeString(
                home.resolve("netrc"), "machine 127.0.0.1 login " + user + " password " + password + "\n");
        List<String> arguments = new ArrayList<>(List.of(options));
        arguments.addAll(List.of(node.url().toString(), INDEX, FIELD));
        arguments.addAll(List.of(
                "--netrc-file", netrc.toString(), "--cacert", node.certificate().toString()));
        return Script.run(script(name), arguments.toArray(String[]::new));
    }

    private static Path script(String name) {
        return node.pluginFolder().resolve("watcher").resolve(name);
    }
}
