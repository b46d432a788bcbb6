package org.robuststl.elasticsearch;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.elasticsearch.transport.Transports;

/** A poll of an async search reduces what has come so far, on the thread that read the poll from the network. */
public class PollTests extends IndexedTestCase {
    private static final String DAY = "'period': '1d'";
    private static final String REQUEST = Nodes.byHost(Nodes.both(HOURLY, DAY) + ", " + Requests.series(HOURLY)
                    + ", 'health': {'robust_stl_summary': {'buckets_path': 'cpu'}}")
            + ", 'fleet': {'robust_stl_fleet': {'buckets_path': 'g>health'}}";

    private JsonNode searchOnTransportThread() throws IOException {
        Thread thread = Thread.currentThread();
        String name = thread.getName();
        thread.setName(name + Transports.TEST_MOCK_TRANSPORT_THREAD_PREFIX);
        try {
            return search(REQUEST);
        } finally {
            thread.setName(name);
        }
    }

    public void testAPollAnalysesNothingOnATransportThread() throws IOException {
        addHourly(Requests.daily(96, 1), "a");
        polled = true;
        assertEquals(List.of("ok", "ok", "ok"), search(REQUEST).findValuesAsText("status"));
        // Too little for any analysis, and enough to mark each bucket.
        limits = Requests.limits(96, 40_000);
        JsonNode found = searchOnTransportThread();
        assertEquals(Set.of("pending"), Set.copyOf(found.findValuesAsText("status")));
        assertTrue(found.at("/g/buckets/0/h/buckets/95/stl/baseline").isNull());
        assertEquals(
                "false 0 1 0",
                found.at("/fleet/alert") + " " + found.at("/fleet/silent") + " " + found.at("/fleet/unjudged") + " "
                        + found.at("/g/buckets/0/s/recent/missing"));
    }

    public void testASearchThatNobodyPollsIsAlwaysAnswered() throws IOException {
        addHourly(Requests.daily(96, 1), "a");
        assertEquals(List.of("ok", "ok", "ok"), searchOnTransportThread().findValuesAsText("status"));
    }
}
