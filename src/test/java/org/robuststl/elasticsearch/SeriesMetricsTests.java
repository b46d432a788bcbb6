package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.robuststl.elasticsearch.limits.Limits;

/** The framework splits the index into shards at random, trips the breaker at random, and checks that nothing leaks. */
public class SeriesMetricsTests extends IndexedTestCase {
    private static final int HOURS = 12;

    /** Ten documents an hour, six minutes apart, whose values count up from 1. The last hour has only four. */
    private void addCounting() {
        for (int i = 0; i < 10 * HOURS - 6; i++) {
            add(hour(0) + i * Requests.HOUR / 10, i + 1, "a");
        }
    }

    private JsonNode latest(String parameters, String summary) throws IOException {
        return search("'cpu': {'robust_stl_series': {'time_field': 't', " + HOURLY + ", " + parameters + "}}, "
                        + Requests.summary("'buckets_path': 'cpu'" + summary))
                .at("/s/latest/value");
    }

    public void testEachMetricOfTheLastBucket() throws IOException {
        addCounting();
        assertEquals(
                113,
                latest("'field': 'v', 'metric': 'percentile', 'percent': 75", "")
                        .asDouble(),
                0);
        assertEquals(1 / 360.0, latest("'field': 'v', 'metric': 'rate'", "").asDouble(), 1e-12);
        assertEquals(
                0.25,
                latest("'metric': 'share', 'filter': {'range': {'t': {'lte': " + hour(HOURS - 1) + "}}}", "")
                        .asDouble(),
                0);
    }

    public void testTooFewDocumentsMakeAGapOfEveryMetric() throws IOException {
        addCounting();
        for (String metric : new String[] {
            "'metric': 'count'",
            "'field': 'v'",
            "'field': 'v', 'metric': 'max'",
            "'field': 'v', 'metric': 'rate'",
            "'field': 'v', 'metric': 'percentile', 'percent': 50",
            "'metric': 'share', 'filter': {'match_all': {}}"
        }) {
            assertEquals(metric, latest(metric, ""), latest(metric + ", 'min_doc_count': 4", ""));
            assertTrue(metric, latest(metric, "").isNumber());
            assertTrue(metric, latest(metric + ", 'min_doc_count': 5", "").isNull());
        }
    }

    public void testAnEmptyBucketHasNoShareAndNoCountUnderAMinimum() throws IOException {
        addCounting();
        String longer = ", 'extended_bounds': {'max': " + hour(HOURS) + "}";
        assertTrue(latest("'metric': 'share', 'filter': {'match_all': {}}" + longer, "")
                .isNull());
        assertEquals(0, latest("'metric': 'count'" + longer, "").asDouble(-1), 0);
        assertTrue(latest("'metric': 'count', 'min_doc_count': 1" + longer, "").isNull());
    }

    public void testAFieldThatIsNotMappedHasGapsAndAKeywordIsRefused() throws IOException {
        addCounting();
        for (String metric : new String[] {"'metric': 'rate'", "'metric': 'percentile', 'percent': 50"}) {
            assertTrue(latest("'field': 'nowhere', " + metric, "").isNull());
            String message = expectThrows(
                            IllegalArgumentException.class, () -> latest("'field': 'host', " + metric, ""))
                    .getMessage();
            assertTrue(message, message.startsWith("[field] of robust_stl_series aggregation [cpu] is [host]"));
        }
    }

    public void testMoreValuesThanOneBatch() throws IOException {
        for (int i = 0; i < 40_000; i++) {
            add(hour(i % 4), i % 4 == 3 ? i / 400 : 7, "a");
        }
        assertEquals(
                89,
                latest("'field': 'v', 'metric': 'percentile', 'percent': 90", "")
                        .asDouble(),
                0);
    }

    /** Ordered by a metric, a terms merges every candidate before it picks. */
    public void testGroupsThatTermsDropsDoNotCountTowardsTheLimits() throws IOException {
        for (int host = 0; host < 5; host++) {
            add(hour(host == 0 ? -1_000 : 0), 1, "h" + host);
            add(hour(host + 5), 1, "h" + host);
        }
        String request = "'g': {'terms': {'field': 'host', 'size': 2, 'order': {'seen': 'desc'}}, 'aggs': {"
                + "'seen': {'max': {'field': 't'}}, " + Requests.series(HOURLY) + ", "
                + Requests.summary("'buckets_path': 'cpu'") + "}}";
        limits = new Limits(10, Limits.DEFAULT.work(), 19, Limits.DEFAULT.work());
        assertEquals(
                "[h4, h3]",
                search(request)
                        .at("/g/buckets")
                        .valueStream()
                        .map(group -> group.get("key").asText())
                        .toList()
                        .toString());
        limits = new Limits(10, Limits.DEFAULT.work(), 18, Limits.DEFAULT.work());
        expectThrows(IllegalArgumentException.class, () -> search(request));
    }
}
