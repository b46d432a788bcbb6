package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.robuststl.elasticsearch.Requests.assertRefused;

import java.io.IOException;
import org.elasticsearch.common.Strings;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The summary's {@code capacity} and what a fleet asks of a summary, checked before any shard is searched. */
@ExtendWith(EsLogging.class)
class CapacityParsingTest {
    private static String request(String keys, String summary, String fleet) {
        return Nodes.byHost(Requests.series(keys) + ", " + Requests.summary("'buckets_path': 'cpu', " + summary))
                + ", 'fleet': {'robust_stl_fleet': {'buckets_path': 'g>s', " + fleet + "}}";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            90                                                 | [capacity]        | give an object
            {}                                                 | [capacity]        | [max] or [min]
            {'max': 90}                                        | [capacity]        | [within]
            {'within': '14d'}                                  | [capacity]        | [max] or [min]
            {'limit': 90, 'within': '14d'}                     | [capacity]        | [max] or [min]
            {'max': [90], 'within': '14d'}                     | [capacity]        | give an object
            {'min': 90, 'max': 10, 'within': 1}                | [capacity]        | [min] must be below [max]
            {'max': '90%', 'within': '14d'}                    | [capacity.max]    | the metric's units
            {'max': 1e999, 'within': '14d'}                    | [capacity.max]    | finite
            {'max': 110, 'within': 1}, 'bounds': {'max': 100}  | [capacity.max]    | within [bounds]
            {'min': 0, 'within': 1}, 'model': 'multiplicative' | [capacity.min]    | above 0
            {'max': 90, 'within': 0}                           | [capacity.within] | from 1
            {'max': 90, 'within': '-14d'}                      | [capacity.within] | a duration such as
            {'max': 90, 'within': '6m'}                        | [capacity.within] | M means months
            {'max': 90, 'within': 100001}                      | [capacity.within] | at most 100000 buckets
            {'max': 90, 'within': '99999999y'}                 | [capacity.within] | at most 100000 buckets
            """)
    void aWrongCapacityIsRefused(String capacity, String name, String fix) {
        assertRefused(request(Nodes.HOURLY, "'capacity': " + capacity, "'size': 1"), name, fix);
    }

    @Test
    void theHorizonIsLimitedInYearsToo() {
        assertRefused(
                request("'calendar_interval': 'year'", "'capacity': {'max': 90, 'within': 51}", "'size': 1"),
                "at most 50 years");
    }

    @Test
    void onlyTheSummaryTakesIt() {
        assertRefused(Requests.buckets(Nodes.HOURLY, "'capacity': {}"), "belongs to [robust_stl_summary]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'order': 'score'              | [order]        | [severity, impact, capacity]
            'order': {'severity': 'desc'} | [order]        | give a string
            'order': 'capacity'           | [order]        | aggregation [s] a [capacity]
            'retire_after': 0             | [retire_after] | from 1
            'retire_after': 'never'       | [retire_after] | a duration such as
            """)
    void aWrongFleetIsRefused(String fleet, String name, String fix) {
        assertRefused(request(Nodes.HOURLY, "'size': 1", fleet), name, fix);
    }

    @Test
    void aNumericHistogramTakesOnlyCounts() {
        String histogram = "'h': {'histogram': {'field': 'v', 'interval': 1}}, ";
        assertRefused(
                histogram + Requests.summary("'buckets_path': 'h>_count', 'capacity': {'max': 1, 'within': '1d'}"),
                "[capacity.within]",
                "count of buckets");
        assertRefused(
                Nodes.byHost(histogram + Requests.summary("'buckets_path': 'h>_count'"))
                        + ", 'fleet': {'robust_stl_fleet': {'buckets_path': 'g>s', 'retire_after': '1d'}}",
                "[retire_after]",
                "count of buckets");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'max': '0.9', 'min': null, 'within': '3M'} | 'order': 'Capacity'
            {'min': -5, 'max': 5, 'within': '90m'}      | 'order': 'impact', 'retire_after': '1 day'
            """)
    void aRequestSurvivesJsonAndTheWire(String capacity, String fleet) throws IOException {
        AggregatorFactories.Builder request =
                Requests.prepare("{" + request(Nodes.HOURLY, "'capacity': " + capacity, fleet) + "}");
        assertEquals(request, Requests.parse(Strings.toString(request)));
        assertEquals(request, WireTest.read(WireTest.hex(request), AggregatorFactories.Builder::new));
    }
}
