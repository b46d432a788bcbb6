package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;

/** Incidents as a request asks for them and a response tells them. */
public class IncidentAggregatorTests extends IndexedTestCase {
    private static final String DAY = "'period': '1d', ";

    /** Ten days, with 40 missing from hours 200 to 205 and from the last three. */
    private void addOutages() {
        double[] values = Requests.daily(240, 1);
        for (int t = 200; t < values.length; t++) {
            values[t] -= t < 206 || t >= 237 ? 40 : 0;
        }
        addHourly(values, "a");
    }

    public void testListsIncidentsNewestFirst() throws IOException {
        addOutages();
        JsonNode summary = summary(HOURLY, DAY + "'format': '0.0'");
        JsonNode incidents = summary.get("incidents");
        assertEquals(List.of("open", "recovered"), incidents.findValuesAsText("state"));
        assertEquals(List.of("" + hour(237), "" + hour(200)), incidents.findValuesAsText("key"));
        assertEquals(List.of("null", "2024-01-09T14:00:00.000Z"), incidents.findValuesAsText("end_key_as_string"));
        assertEquals(-240, incidents.at("/1/impact").asDouble(), 6);
        assertEquals(
                40,
                incidents.at("/1/baseline").asDouble()
                        - incidents.at("/1/value").asDouble(),
                2);
        assertTrue(incidents.at("/1/impact_as_string").asText().matches("-2\\d\\d\\.\\d"));
        assertEquals(incidents.get(0), summary.get("incident"));
        assertEquals(
                40,
                summary.at("/latest/expected").asDouble()
                        - summary.at("/latest/value").asDouble(),
                2);
    }

    public void testTheNewestIsToldWhateverTheSize() throws IOException {
        addOutages();
        JsonNode summary = summary(HOURLY, DAY + "'size': 0, 'recent': 40");
        assertEquals("[] \"open\"", summary.get("incidents") + " " + summary.at("/incident/state"));
        assertTrue(summary.at("/recent/recovered").asBoolean());
    }

    public void testExplainsWhatPagedAndWhatDidNot() throws IOException {
        addOutages();
        for (String[] asked : new String[][] {
            {"'min_change': ' 20 % ', 'min_duration': '3h'", "null"},
            {"'min_change': '60%'", "below_min_change"},
            {"'min_change': 50", "below_min_change"},
            {"'min_duration': '7h'", "below_min_duration"},
            {"'min_severity': 100", "below_min_severity"}
        }) {
            JsonNode recent = summary(HOURLY, DAY + "'recent': 3, 'explain': true, " + asked[0])
                    .get("recent");
            assertEquals(asked[0], asked[1].equals("null"), recent.get("alert").asBoolean());
            assertEquals(asked[1], recent.at("/events/0/explanation/held_back").asText());
            assertTrue(recent.at("/events/0/explanation/factors/rarity").asDouble() > 0);
        }
    }

    public void testOtherPipelinesReadTheStateAndTheSeverity() throws IOException {
        addOutages();
        JsonNode found = search(
                "'hosts': {'terms': {'field': 'host'}, 'aggs': {" + Requests.buckets(HOURLY, DAY + "'holdout': 0")
                        + ", " + Requests.summary(DAY + "'size': 0")
                        + "}}, 'open': {'sum_bucket': {'buckets_path': 'hosts>s.open'}},"
                        + " 'worst': {'max_bucket': {'buckets_path': 'hosts>s.severity'}}");
        assertEquals(1, found.at("/open/value").asInt());
        assertEquals(
                found.at("/hosts/buckets/0/s/incident/severity").asInt(-1),
                found.at("/worst/value").asInt());
    }

    public void testWrongValuesNameTheirFix() {
        for (String[] wrong : new String[][] {
            {"'min_severity': 101", "[min_severity]", "from 0 to 100"},
            {"'min_severity': 'critical'", "[min_severity]", "from 0 to 100"},
            {"'min_change': -1", "[min_change]", "0 or more"},
            {"'min_change': '0,5%'", "[min_change]", "with a point"},
            {"'min_change': '5ms'", "[min_change]", "[10%]"},
            {"'min_change': '1e999'", "[min_change]", "[10%]"},
            {"'min_duration': 0", "[min_duration]", "from 1"},
            {"'min_duration': '90m'", "[min_duration]", "use [1h] or [2h]"},
            {"'accept_after': 'never'", "[accept_after]", "such as [1d]"},
            {"'accept_after': '2h', 'min_duration': '3h'", "[accept_after]", "at least as long"},
            {"'explain': 'yes'", "[explain]", "[true, false]"}
        }) {
            Requests.assertRefused(
                    Requests.buckets(HOURLY, "'period': '1d'") + ", " + Requests.summary(wrong[0]), wrong[1], wrong[2]);
        }
    }
}
