package org.robuststl.elasticsearch.response;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.terms.StringTerms;
import org.junit.jupiter.api.Test;
import org.robuststl.elasticsearch.request.FleetParameters;
import org.robuststl.elasticsearch.request.FleetParameters.Order;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.wire.Json;

/** The ranking rules, on summaries that state just what each rule reads. */
class FleetBodyTest {
    private static final List<SummaryResult> GROUPS = List.of(
            group("down", 0, "'recent': {'max_score': 0}, " + incident("open", 1, 100, -500)),
            group("just down", 0, "'recent': {'alert': true, 'max_score': 90}, " + incident("open", 9, 100, -50)),
            group(
                    "blip",
                    0,
                    "'recent': {'alert': true, 'recovered': true, 'severity': 60, 'max_score': 99}, "
                            + incident("recovered", 8, 60, 70)),
            group("slow", 0, "'recent': {'max_score': 1}, " + incident("open", 2, 30, 9000)),
            group("just silent", 8, "'recent': {'missing': 1}"),
            group("long silent", 3, "'recent': {'missing': 1}"),
            group("better", 0, "'recent': {'recovered': true, 'max_score': 1}, " + incident("recovered", 1, 99, 1e6)),
            group(
                    "once bad",
                    0,
                    "'recent': {'max_score': 3}, 'latest': {'value': 9, 'baseline': 10}, "
                            + incident("recovered", 1, 99, 1e6)),
            group("a little low", 0, "'recent': {'max_score': 2}, 'latest': {'value': 90, 'baseline': 100}"));

    private static String incident(String state, int key, int severity, double impact) {
        return "'incident': {'state': '" + state + "', 'key': " + key + ", 'severity': " + severity + ", 'impact': "
                + impact + "}";
    }

    private static SummaryResult group(String name, int lastKey, String fields) {
        Map<String, Object> body = Json.of(("{'status': 'ok', " + fields + "}").replace('\'', '"'));
        return new SummaryResult(
                name, null, DocValueFormat.RAW, body, 1, new Silence(lastKey, 0, Interval.TIMELESS, false));
    }

    private static Map<String, Object> fleet(Order order, int seed) {
        List<SummaryResult> shuffled = new ArrayList<>(GROUPS);
        Collections.shuffle(shuffled, new Random(seed));
        FleetBody body = new FleetBody(new FleetParameters(GROUPS.size(), order, null));
        for (SummaryResult summary : shuffled) {
            BytesRef key = new BytesRef(summary.getName());
            body.add(new StringTerms.Bucket(key, 1, InternalAggregations.EMPTY, false, 0, DocValueFormat.RAW), summary);
        }
        return body.build(false, false);
    }

    private static List<?> top(Order order, int seed, String field) {
        return ((List<?>) fleet(order, seed).get("top"))
                .stream().map(entry -> ((Map<?, ?>) entry).get(field)).toList();
    }

    @Test
    void aHostThatIsDownLeadsThoughItNoLongerAlerts() {
        for (int seed = 0; seed < 5; seed++) {
            assertEquals(
                    "[down, just down, blip, slow, just silent, long silent, better, once bad, a little low]",
                    top(Order.SEVERITY, seed, "key").toString());
        }
    }

    @Test
    void impactCountsOnEitherSideAndOnlyWhileItIsNews() {
        for (int seed = 0; seed < 5; seed++) {
            assertEquals(
                    "[slow, down, blip, just down, just silent, long silent, better, a little low, once bad]",
                    top(Order.IMPACT, seed, "key").toString());
        }
    }

    @Test
    void countsEachStateAndPassesTheIncidentOn() {
        Map<String, Object> fleet = fleet(Order.SEVERITY, 0);
        assertEquals(
                List.of(9, 2, 3, 2, 2),
                List.of("groups", "alerting", "open", "recovered", "silent").stream()
                        .map(fleet::get)
                        .toList());
        assertEquals(
                GROUPS.get(0).body().get("incident"),
                top(Order.SEVERITY, 0, "incident").get(0));
    }
}
