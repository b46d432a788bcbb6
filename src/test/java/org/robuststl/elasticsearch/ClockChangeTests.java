package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Random;

/** Berlin's clocks go forward in bucket 84 of these, which so has one hour where the others have two. */
public class ClockChangeTests extends IndexedTestCase {
    private static final int SHORT = 84;

    /** A counter that rises steadily, read every ten minutes. */
    private JsonNode buckets(String inputs) throws IOException {
        clear();
        long start = Instant.parse("2024-03-24T01:00:00Z").toEpochMilli();
        Random noise = new Random(1);
        double counter = 0;
        for (int i = 0; i < 10 * 144 - 6; i++) {
            counter += 100 + noise.nextDouble();
            add(start + i * 600_000L, counter, "a");
        }
        return search(
                        "'h': {'date_histogram': {'field': 't', 'fixed_interval': '2h', 'time_zone': 'Europe/Berlin'}, 'aggs': {"
                                + inputs + ", 'stl': {'robust_stl': {'buckets_path': 'x', 'period': '1d'}}}}")
                .at("/h/buckets");
    }

    public void testTheDifferenceOfACounterIsNotJudged() throws IOException {
        for (String reading : List.of("max", "min", "avg")) {
            JsonNode buckets =
                    buckets("'v': {'" + reading + "': {'field': 'v'}}, 'x': {'serial_diff': {'buckets_path': 'v'}}");
            assertEquals(reading, List.of(), flagged(buckets));
            assertEquals(reading, List.of(0, SHORT, SHORT + 1), unjudged(buckets));
        }
    }

    public void testACountIsFollowedThroughPipelinesToItsEcho() throws IOException {
        JsonNode buckets = buckets(
                "'sum': {'cumulative_sum': {'buckets_path': '_count'}}, 'x': {'serial_diff': {'buckets_path': 'sum', 'lag': 12}}");
        assertEquals(List.of(SHORT, SHORT + 12), unjudged(buckets).subList(12, 14));
    }

    public void testAGaugeIsJudged() throws IOException {
        assertEquals(List.of(), unjudged(buckets("'x': {'avg': {'field': 'v'}}")));
    }
}
