package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.robuststl.watcher.Metrics.FIELD;
import static org.robuststl.watcher.Metrics.NORMAL;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** The shipped curl and jq check, against a real node and against a server that answers badly. */
@ExtendWith(SharedNode.class)
class CheckScriptIT {
    private static final String INDEX = "checked";
    private static final String LONG = "checked-long";
    private static final String MONTHS = "checked-months";
    private static final String NORMAL_SUMMARY =
            "\"aggregations\":{\"health\":{\"status\":\"ok\",\"recent\":{\"alert\":false,\"max_score\":1}}}";

    private static String url;
    private static Metrics metrics;

    @BeforeAll
    static void load(Rest rest) {
        url = rest.url().toString();
        metrics = new Metrics(5)
                .host("normal", 3, NORMAL)
                .host("spike", 3, age -> age == 3 ? 40 : age == 50 ? -10 : 0)
                .host("shift", 3, age -> age <= 24 ? 40 : 0)
                .host("recovered", 3, age -> age <= 56 && age > 20 ? -85 : 0)
                .host("stopped", 3, age -> age < 12 ? Double.NaN : 0)
                .into(rest, INDEX);
    }

    @AfterAll
    static void deleteIndex(Rest rest) {
        rest.call("DELETE", "/" + String.join(",", INDEX, LONG, MONTHS) + "?ignore_unavailable=true", "");
    }

    @Test
    void aNormalMetricExitsWithZero() throws Exception {
        assertCheck(0, "OK: latency.ms: highest recent score \\d.*", "-q", host("normal"), url, INDEX, FIELD);
        assertCheck(
                0,
                "OK: .*",
                "-q",
                host("normal"),
                "-p",
                "1h,1d",
                "-z",
                "Asia/Tokyo",
                "-i",
                "10m",
                "-s",
                "3d",
                "-d",
                "5m",
                "-t",
                "@timestamp",
                url + "/",
                "check*d",
                FIELD);
    }

    @Test
    void anAlertExitsWithTwoAndSaysWhatHappened() throws Exception {
        assertCheck(
                2,
                "ALERT: latency.ms: " + metrics.key(3) + ": spike, saw 1[34]\\d[.\\d]*, expected (9|10)\\d[.\\d]*"
                        + "; incident \\w+: severity \\d+, since " + metrics.key(3) + ".*",
                "-q",
                host("spike"),
                url,
                INDEX,
                FIELD);
        assertCheck(
                2,
                "ALERT: latency.ms: " + metrics.key(24)
                        + ": level_shift, saw 1[34]\\d[.\\d]*, expected (9|10)\\d[.\\d]*; incident open: .*",
                "-r",
                "3h",
                "-q",
                host("shift"),
                url,
                INDEX,
                FIELD);
    }

    @Test
    void theStatusIsTwoForAsLongAsTheIncidentIsOpen() {
        String open = "ALERT: latency.ms: still away .*; incident open: severity \\d+, since " + metrics.key(24);
        assertCheck(2, open + " \\(.*saw 1[34]\\d.*\\)", "-q", host("shift"), url, INDEX, FIELD);
        String over = "incident recovered: severity \\d+, since " + metrics.key(56) + ", until " + metrics.key(20);
        assertCheck(0, "OK: .*; " + over + ".*", "-r", "2h", "-q", host("recovered"), url, INDEX, FIELD);
        assertCheck(0, "OK: [^;]*", "-q", host("recovered"), url, INDEX, FIELD);
    }

    @Test
    void theDefaultHistoryHoldsTwoWholeWeeks(Rest rest) {
        new Metrics(5).host("a", 15, NORMAL).into(rest, LONG);
        assertCheck(0, "OK: .*", "-p", "1w", url, LONG, FIELD);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"' -.5 .. 2e2 '|{\"min\":-0.5,\"max\":200}", "+0..|{\"min\":0}", "None|\"none\""})
    void boundsReachTheNodeAsTyped(String typed, String sent, Rest rest) throws Exception {
        List<String> requests = new CopyOnWriteArrayList<>();
        try (Relay relay = new Relay((path, body) -> {
            requests.add(body);
            return rest.send("POST", path, body);
        })) {
            assertCheck(0, "OK: .*", "-b", typed, "-q", host("normal"), relay.url(), INDEX, FIELD);
        }
        assertEquals(Rest.json(sent), Rest.json(requests.get(0)).findValue("bounds"));
    }

    @Test
    void anExcludedTimeNeitherAlertsNorIsMissing() {
        String spike = metrics.key(3) + ".." + metrics.key(2);
        assertCheck(0, "OK: .*score.*", "-x", spike, "-x", "..2020-01-01", "-q", host("spike"), url, INDEX, FIELD);
        assertCheck(0, "OK: .*excluded", "-x", "now-2h/h..", "-q", host("stopped"), url, INDEX, FIELD);
    }

    @Test
    void aMonthlyPeriodTakesMonthsOfHistory(Rest rest) {
        new Metrics(60).host("a", 100, NORMAL).into(rest, MONTHS);
        assertCheck(0, "OK: .*", "-p", "1d,1M", "-s", "95d", "-i", "1h", "-r", "6h", url, MONTHS, FIELD);
        assertCheck(1, "NO DATA: .*month.*", "-p", "1d,1M", "-i", "1h", "-r", "6h", url, MONTHS, FIELD);
    }

    @ParameterizedTest
    @CsvSource({
        "-b, 0-100, -b takes two ends",
        "-b, '', -b takes two ends",
        "-b, 0...5, -b takes two ends",
        "-b, '0..1,000', -b takes numbers",
        "-b, 9..1, bounds",
        "-P, {, -P takes a JSON object",
        "-S, 99, -S takes a JSON object",
        "-P, '', -P takes a JSON object",
        "-S, {\"metric\":\"sum\"}, -S cannot set .metric.",
        "-P, {\"min_sevrity\":1}, min_sevrity",
        "-a, percentile, percent",
        "-x, 2026-12-24, -x takes two ends",
        "-x, '', -x takes two ends",
        "-x, 24.12.2026..27.12.2026, 24.12.2026"
    })
    void aBadOptionIsNamed(String option, String value, String reason) {
        assertCheck(3, "ERROR: .*" + reason + ".*", option, value, url, INDEX, FIELD);
    }

    @Test
    void tooLittleDataExitsWithOne() throws Exception {
        assertCheck(1, "NO DATA: .*no recent bucket has a value", "-q", host("stopped"), url, INDEX, FIELD);
        assertCheck(1, "NO DATA: .*two cycles.*", "-p", "1w", url, INDEX, FIELD);
        assertCheck(1, "NO DATA: .+", "-q", host("absent"), url, INDEX, FIELD);
        assertCheck(1, "NO DATA: a\"b \\$\\(c\\): .+", url, INDEX, "a\"b $(c)");
    }

    @Test
    void aBadRequestExitsWithThreeAndNamesTheCause() throws Exception {
        assertCheck(3, "ERROR: .*no such index.*", url, "absent", FIELD);
        assertCheck(3, "ERROR: .*no such index.*", url, "absent*", FIELD);
        assertCheck(3, "ERROR: .*period.*soon.*", "-p", "soon", url, INDEX, FIELD);
        assertCheck(3, "ERROR: -q is not JSON.*", "-q", "{", url, INDEX, FIELD);
        assertCheck(3, ".*ERROR: the request failed", url, INDEX, FIELD, "--no-such-option");
        assertCheck(3, "Usage: .*", url, INDEX);
        assertCheck(3, "Usage: .*", url, "", FIELD);
        assertCheck(3, ".*Usage: .*", "-y", url, INDEX, FIELD);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "<html>Bad Gateway</html>",
                "[]",
                "{}",
                "{\"error\":\"no handler\"}",
                "{\"timed_out\":false,\"_shards\":{\"failed\":0}}",
                "{\"timed_out\":true,\"_shards\":{\"failed\":0}," + NORMAL_SUMMARY + "}",
                "{\"timed_out\":false,\"_shards\":{\"failed\":1}," + NORMAL_SUMMARY + "}",
                "{\"timed_out\":false,\"_shards\":{\"failed\":0},\"_clusters\":{\"total\":2,\"successful\":1},"
                        + NORMAL_SUMMARY + "}"
            })
    void anIncompleteOrForeignAnswerIsAnError(String answer) throws Exception {
        assertAnswer(3, "ERROR: .+", answer);
    }

    @Test
    void theSameAnswerIsNormalWhenComplete() throws Exception {
        assertAnswer(0, "OK: .+", "{\"timed_out\":false,\"_shards\":{\"failed\":0}," + NORMAL_SUMMARY + "}");
    }

    @Test
    void aDroppedConnectionIsAnError() throws Exception {
        assertAnswer(3, ".*ERROR: the request failed", null);
    }

    private static void assertAnswer(int status, String output, String answer) throws Exception {
        try (Relay relay = new Relay((path, body) -> answer == null ? null : new Rest.Response(200, answer))) {
            assertCheck(status, output, relay.url(), INDEX, FIELD);
        }
    }

    private static String host(String name) {
        return "{\"term\":{\"host.name\":\"" + name + "\"}}";
    }

    private static void assertCheck(int status, String output, String... arguments) {
        Script.run(Watch.FOLDER.resolve("check.sh"), arguments).prints(status, output);
    }
}
