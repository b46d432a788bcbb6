package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.robuststl.elasticsearch.Requests.assertRefused;
import static org.robuststl.elasticsearch.Requests.buckets;

import java.io.IOException;
import org.elasticsearch.common.Strings;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(EsLogging.class)
class CalendarParsingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'bounds': {'min': 5, 'max': 1}                          | [bounds]       | [min] must be below [max]
            'bounds': {'min': 1, 'max': 1}                          | [bounds]       | [min] must be below [max]
            'bounds': {}                                            | [bounds]       | or [none]
            'bounds': 100                                           | [bounds]       | or [none]
            'bounds': [0, 100]                                      | [bounds]       | not a list
            'bounds': '{min: 0}'                                    | [bounds]       | give an object
            'bounds': {'low': 0}                                    | [bounds]       | [min], [max]
            'bounds': {'max': '100%'}                               | [bounds.max]   | finite number
            'bounds': {'max': '1,000'}                              | [bounds.max]   | no separators
            'bounds': {'max': 1e999}                                | [bounds.max]   | finite number
            'bounds': {'max': 0}, 'model': 'multiplicative'         | [bounds]       | above 0
            'exclude': '2024-12-24'                                 | [exclude]      | [from], [to]
            'exclude': [{}]                                         | [exclude]      | [from], [to] or both
            'exclude': [{'gte': '2024-12-24'}]                      | [exclude]      | [from], [to]
            'exclude': [{'from': 'soon'}]                           | [exclude.from] | [2026-12-24]
            'exclude': [{'from': ''}]                               | [exclude.from] | [2026-12-24]
            'exclude': [{'to': '24/12/2024'}]                       | [exclude.to]   | [2026-12-24]
            'exclude': [{'to': '2024-02-30'}]                       | [exclude.to]   | [2026-12-24]
            'exclude': [{'to': '20241224'}]                         | [exclude.to]   | dashes
            'exclude': [{'to': 'now-1x'}]                           | [exclude.to]   | date math
            'exclude': [{'from': '2024-12-24', 'to': '2024-12-24'}] | [exclude]      | give the next as [to]
            'exclude': [{'from': 'now-1d/d', 'to': 'now-2d/d'}]     | [exclude]      | must be before
            'exclude': {'from': '2024-12-24', 'every': '1y'}        | [exclude]      | both [from] and [to]
            'exclude': {'from': 0, 'to': 1, 'every': 7}             | [exclude.every] | [1d], [1w], [1M] or [1y]
            'exclude': {'from': 0, 'to': 1, 'every': 'weekly'}      | [exclude.every] | [1d], [1w], [1M] or [1y]
            'exclude': {'from': 0, 'to': 1, 'every': '0d'}          | [exclude.every] | [1d], [1w], [1M] or [1y]
            'exclude': {'from': 0, 'to': 1, 'every': '101y'}        | [exclude.every] | at most 100 years
            'exclude': {'from': 0, 'to': 1, 'every': '1m'}          | [exclude.every] | M means months
            'exclude': {'from': 0, 'to': 1, 'every': '1h'}          | [exclude.every] | every bucket
            'exclude': {'from': 0, 'to': 86400000, 'every': '1d'}   | [exclude.every] | all later time
            'period': ['1M', 'month']                               | [period]       | duration
            'period': ['1M', '1 month']                             | [period]       | each period once
            'period': '2M'                                          | [period]       | vary in length
            'period': ['1d', '1w', '1M'], 'method': 'paper'         | [period]       | takes one period
            """)
    void nonsenseIsRefused(String parameters, String name, String fix) {
        assertRefused(buckets(Nodes.HOURLY, parameters), name, fix);
        assertRefused(
                Requests.series(Nodes.HOURLY) + ", " + Requests.summary("'buckets_path': 'cpu', " + parameters),
                name,
                fix);
    }

    @Test
    void theHistogramDecidesWhatFits() {
        assertRefused(buckets("'fixed_interval': '7h'", "'period': '1M'"), "divide a day");
        assertRefused(buckets("'calendar_interval': 'week'", "'period': '1M'"), "divide a day");
        assertRefused(
                "'h': {'histogram': {'field': 'v', 'interval': 1}, 'aggs': {'stl': {'robust_stl': {'buckets_path': '_count', 'exclude': [{'to': '2024-01-01'}]}}}}",
                "[exclude.to]",
                "use a number");
        assertRefused(
                "'h': {'histogram': {'field': 'v', 'interval': 1}, 'aggs': {'stl': {'robust_stl': {'buckets_path': '_count', 'exclude': [{'from': 1, 'to': 2, 'every': '1d'}]}}}}",
                "[exclude.every]",
                "no clock");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'bounds': 'None'",
                "'bounds': {'min': -1.5, 'max': null}",
                "'exclude': []",
                "'exclude': {'from': '2024-12-24', 'to': '2024-12-27', 'every': '1y', 'key': 'holidays'}",
                "'exclude': {'from': 'now/d+2h', 'to': 'now'}",
                "'exclude': [{'from': 0, 'to': '2024-01-02'}, {'from': '2025-01-01T00:00+01:00', 'key': 'a \\\\ b'}]",
                "'period': ['1w', '1M'], 'method': 'paper'"
            })
    void aRequestSurvivesJsonAndTheWire(String parameters) throws IOException {
        AggregatorFactories.Builder request = Requests.prepare("{" + buckets(Nodes.HOURLY, parameters) + "}");
        assertEquals(request, Requests.parse(Strings.toString(request)));
        assertEquals(request, WireTest.read(WireTest.hex(request), AggregatorFactories.Builder::new));
    }
}
