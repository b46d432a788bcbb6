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

@ExtendWith(EsLogging.class)
class FleetParsingTest {
    private static final String HEALTH =
            Requests.series(Nodes.HOURLY) + ", " + Requests.summary("'buckets_path': 'cpu'");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'field': 'v'                                                             | [fixed_interval] | is missing
            'fixed_interval': '5m'                                                   | [field]          | [metric] [count]
            'field': '', 'fixed_interval': '5m'                                      | [field]          | name a field
            'field': 'v', 'fixed_interval': '1w'                                     | [1w]             | [calendar_interval]
            'field': 'v', 'fixed_interval': '0s'                                     | [0s]             | above 0
            'field': 'v', 'fixed_interval': '1.5h'                                   | [1.5h]           | whole number
            'field': 'v', 'fixed_interval': 300                                      | [300]            | such as [5m]
            'field': 'v', 'calendar_interval': '2d'                                  | [2d]             | [fixed_interval]
            'field': 'v', 'calendar_interval': 'day', 'fixed_interval': '1d'         | [day]            | not both
            'field': 'v', 'fixed_interval': '5m', 'metric': 'median'                 | [median]         | [avg, sum, min, max, count, rate, percentile, share]
            'fixed_interval': '5m', 'metric': 'rate'                                 | [field]          | is missing
            'field': 'v', 'fixed_interval': '5m', 'metric': 'percentile'             | [percent]        | such as [99]
            'field': 'v', 'fixed_interval': '5m', 'percent': 99                      | [percent]        | add [metric] [percentile]
            'field': 'v', 'fixed_interval': '5m', 'metric': 'percentile', 'percent': 101      | [101]   | from 0 to 100
            'field': 'v', 'fixed_interval': '5m', 'metric': 'percentile', 'percent': '99,9'   | [99,9]  | from 0 to 100
            'field': 'v', 'fixed_interval': '5m', 'metric': 'percentile', 'percent': 0.99     | [99]    | write [0.99%]
            'field': 'v', 'fixed_interval': '5m', 'metric': 'percentile', 'percent': [50, 99] | [percent] | not a list
            'fixed_interval': '5m', 'metric': 'share'                                | [filter]         | is missing
            'fixed_interval': '5m', 'metric': 'share', 'filter': 'status:500'        | [filter]         | is no query
            'fixed_interval': '5m', 'metric': 'share', 'filter': {}                  | [filter]         | is no query
            'fixed_interval': '5m', 'metric': 'share', 'filter': {'trem': {}}        | [filter]         | unknown query [trem]
            'fixed_interval': '5m', 'metric': 'count', 'filter': {'match_all': {}}   | [filter]         | only [metric] [share]
            'field': 'v', 'fixed_interval': '5m', 'metric': 'share', 'filter': {'match_all': {}} | [field] | leave it out
            'field': 'v', 'fixed_interval': '5m', 'min_doc_count': -1                | [min_doc_count]  | whole number
            'field': 'v', 'fixed_interval': '5m', 'time_zone': 'Berlin'              | [time_zone]      | [Europe/Berlin]
            'field': 'v', 'fixed_interval': '5m', 'offset': 'late'                   | [offset]         | [+6h]
            'field': 'v', 'fixed_interval': '5m', 'offset': ''                       | [offset]         | [+6h]
            'field': 'v', 'fixed_interval': '5m', 'extended_bounds': 'now'           | [now]            | [min], [max]
            'field': 'v', 'fixed_interval': '5m', 'extended_bounds': {'to': 'now'}   | [extended_bounds] | [min], [max]
            'field': 'v', 'fixed_interval': '5m', 'extended_bounds': {'max': [1]}    | [extended_bounds] | a number or a string
            'field': 'v', 'fixed_interval': '5m', 'period': '1d'                     | [period]         | [robust_stl_summary]
            'field': 'v', 'fixed_interval': '5m', 'timefield': 't'                   | [timefield]      | time_field
            """)
    void aWrongSeriesIsRefused(String parameters, String cause, String fix) {
        assertRefused(
                "'cpu': {'robust_stl_series': {" + parameters + "}}",
                "robust_stl_series aggregation [cpu]",
                cause,
                fix);
    }

    @Test
    void aSummaryIsCheckedAgainstItsSeries() {
        String series = Requests.series("'fixed_interval': '7h'") + ", ";
        assertRefused(series + Requests.summary("'buckets_path': 'cpu', 'period': '1d'"), "use [21h] or [28h]");
        assertRefused(series + Requests.summary("'buckets_path': 'cpu>_count'"), "end the path at [cpu]");
        assertRefused(
                "'cpu': {'robust_stl_series': {'metric': 'count', " + Nodes.HOURLY
                        + "}, 'aggs': {'v': {'avg': {'field': 'v'}}}}",
                "beside it");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'size': 5                               | is missing
            'buckets_path': 'g'                     | [hosts>health]
            'buckets_path': 'g>in>cpu'              | [hosts>health]
            'buckets_path': 'g>in>s.max_score'      | [hosts>health]
            'buckets_path': 'g>in>s'                | several aggregations
            'buckets_path': 'g[`a`]>in>s', 'size': -1 | from 0 to 65536
            """)
    void aWrongFleetIsRefused(String parameters, String fix) {
        assertRefused(
                Nodes.byHost("'in': {'terms': {'field': 'disk'}, 'aggs': {" + HEALTH + "}}")
                        + ", 'fleet': {'robust_stl_fleet': {" + parameters + "}}",
                "robust_stl_fleet aggregation [fleet]",
                fix);
    }

    @Test
    void aFilterOfAnyLengthSurvivesJsonAndTheWire() throws IOException {
        String values = "'a', ".repeat(1_000);
        AggregatorFactories.Builder request = Requests.parse("{'errors': {'robust_stl_series': {'metric': 'Share',"
                + " 'filter': {'terms': {'host': [" + values + "'b']}}, 'fixed_interval': '5m'}}}");
        assertEquals(request, Requests.parse(Strings.toString(request)));
        assertEquals(request, WireTest.read(WireTest.hex(request), AggregatorFactories.Builder::new));
    }

    /** Watcher and the slow log write a request out, and Watcher reads it again. */
    @Test
    void aRequestSurvivesBeingWrittenAsJson() {
        String series = Requests.series(Nodes.HOURLY + ", 'offset': 5, 'extended_bounds': {'min': 0, 'max': 'now'}");
        AggregatorFactories.Builder request =
                Requests.prepare("{" + Nodes.byHost(series + ", " + Requests.summary("'buckets_path': 'cpu'"))
                        + ", 'fleet': {'robust_stl_fleet': {'buckets_path': 'g>s', 'size': 3}}}");
        String written = Strings.toString(request);
        assertEquals(request, Requests.parse(written));
        assertEquals(
                0,
                Requests.tree(written).findValue("extended_bounds").get("min").asInt(-1));
    }
}
