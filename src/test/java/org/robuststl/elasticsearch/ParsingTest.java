package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.elasticsearch.Requests.assertRefused;
import static org.robuststl.elasticsearch.Requests.buckets;
import static org.robuststl.elasticsearch.Requests.summary;

import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.elasticsearch.common.Strings;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.robuststl.analysis.Options;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.Direction;
import org.robuststl.elasticsearch.pipeline.PathBuilder;
import org.robuststl.elasticsearch.request.Parameters;
import org.robuststl.elasticsearch.request.SummaryParameters;
import org.robuststl.elasticsearch.timeline.DateKeys;

@ExtendWith(EsLogging.class)
class ParsingTest {
    private static final String HOURLY = "'fixed_interval': '1h'";

    private static Options options(String histogram, String parameters) {
        AggregationBuilder parent = Requests.prepare("{" + buckets(histogram, parameters) + "}")
                .getAggregatorFactories()
                .iterator()
                .next();
        PathBuilder stl =
                (PathBuilder) parent.getPipelineAggregations().iterator().next();
        DateKeys keys = DateKeys.of((DateHistogramAggregationBuilder) parent, ZoneOffset.UTC);
        return Parameters.read(stl.arguments()).options(keys.interval(), true);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "24",
                "24.0",
                "2.4e1",
                "'24'",
                "'24.0'",
                "' 24 '",
                "'+24'",
                "'024'",
                "'1d'",
                "'1D'",
                "' 1d '",
                "'1 day'",
                "'1 Day'",
                "'1\u00a0d'",
                "'\ufeff1d\\r\\n'",
                "'24h'",
                "'24H'",
                "'1440m'",
                "'1440 MIN'",
                "'86400s'",
                "'86400000ms'",
                "'1.0d'",
                "['1d']"
            })
    void readsADayHoweverItIsTyped(String period) {
        assertEquals(List.of(24), options(HOURLY, "'period': " + period).periods());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'fixed_interval': '1h'         | ['1w', '1d'] | [24, 168]
            'fixed_interval': '1h'         | 'Auto'       | []
            'fixed_interval': '1h'         | ['auto']     | []
            'fixed_interval': '90m'        | '1d'         | [16]
            'fixed_interval': '30m'        | '1.5h'       | [3]
            'fixed_interval': '7h'         | '1w'         | [24]
            'calendar_interval': '1m'      | '1h'         | [60]
            'calendar_interval': 'minute'  | '30m'        | [30]
            'calendar_interval': 'day'     | '1w'         | [7]
            'calendar_interval': 'week'    | '52w'        | [52]
            'calendar_interval': '1M'      | '1y'         | [12]
            'calendar_interval': 'month'   | '6M'         | [6]
            'calendar_interval': 'month'   | '1Q'         | [3]
            'calendar_interval': 'quarter' | '1 year'     | [4]
            'calendar_interval': '1y'      | '11y'        | [11]
            """)
    void countsPeriodsInBuckets(String histogram, String period, String counts) {
        assertEquals(counts, options(histogram, "'period': " + period).periods().toString());
    }

    @Test
    void everyParameterReachesTheOptions() {
        Options options = options(HOURLY, """
                'period': 24, 'method': 'Paper', 'model': ' multiplicative', 'holdout': '2h', 'threshold': '3.5',
                'direction': 'DOWN', 'lambda1': 1, 'lambda2': 0, 'season_cycles': 3, 'season_radius': 4,
                'season_time_sigma': 5, 'season_value_sigma': 6e-3, 'denoise_radius': 7, 'denoise_time_sigma': 8,
                'denoise_value_sigma': '.9', 'max_iterations': 10, 'tolerance': 0.011""");
        Tuning tuning = new Tuning(1.0, 0.0, 3, 4, 5.0, 0.006, 7, 8.0, 0.9, 10, 0.011);
        assertEquals(
                new Options(
                        List.of(24),
                        Options.Method.PAPER,
                        Options.Model.MULTIPLICATIVE,
                        2,
                        3.5,
                        Direction.DOWN,
                        tuning),
                options);
        assertEquals(Options.of(List.of()), options(HOURLY, ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'period': 1                                   | period              | 1          | from 2 to
            'period': -24                                 | period              | -24        | from 2 to
            'period': 24.5                                | period              | 24.5       | whole number
            'period': 4294967320                          | period              | 4294967320 | whole number
            'period': '10.000'                            | period              | 10.000     | no point or separator
            'period': '1,440'                             | period              | 1,440      | no separators
            'period': '1,5h'                              | period              | 1,5h       | decimals with a point
            'period': '1d,1w'                             | period              | 1d,1w      | JSON list
            'period': '1 440'                             | period              | 1 440      | count of buckets
            'period': '1d12h'                             | period              | 1d12h      | duration such as
            'period': 'daily'                             | period              | daily      | [1d]
            'period': true                                | period              | true       | [1d]
            'period': '0d'                                | period              | 0d         | at least 2
            'period': '1h'                                | period              | 1h         | from 2 to
            'period': '150m'                              | period              | 150m       | use [2h] or [3h]
            'period': '120M'                              | period              | 120M       | minutes are m
            'period': '1y'                                | period              | 1y         | [52w]
            'period': []                                  | period              | ""         | from 1 to 8
            'period': [2,3,4,5,6,7,8,9,10]                | period              | 2, 3, 4, 5, 6, 7, 8, 9, 10 | from 1 to 8
            'period': [24, '1d']                          | period              | 24, 1d     | each period once
            'period': [24, 'auto']                        | period              | 24, auto   | [auto] alone
            'period': [[24]]                              | period              | [...]      | string or a number
            'period': null                                | period              | null       | leave it out
            'period': [24, 168], 'method': 'paper'        | period              | 24, 168    | [refined]
            'method': 'stl'                               | method              | stl        | [refined, paper]
            'method': ['paper', 'refined']                | method              | paper, refined | one value
            'gap_policy': 'zeros'                         | gap_policy          | zeros      | insert_zeros
            'partial_buckets': false                      | partial_buckets     | false      | none
            'holdout': -1                                 | holdout             | -1         | from 0 to
            'holdout': '90m'                              | holdout             | 90m        | use [1h] or [2h]
            'threshold': 0                                | threshold           | 0          | above 0
            'threshold': 'NaN'                            | threshold           | NaN        | finite
            'threshold': '1e999'                          | threshold           | 1e999      | finite
            'threshold': '3d'                             | threshold           | 3d         | finite
            'threshold': '3,5'                            | threshold           | 3,5        | decimals with a point
            'lambda1': -1                                 | lambda1             | -1         | from 0 to
            'season_cycles': 0                            | season_cycles       | 0          | from 1 to
            'season_radius': 2000000000                   | season_radius       | 2000000000 | from 0 to
            'season_radius': 13, 'period': '1d'           | season_radius       | 13         | at most 12
            'season_radius': 0, 'season_time_sigma': 2    | season_time_sigma   | 2          | raise [season_radius]
            'denoise_radius': 0, 'denoise_time_sigma': 2  | denoise_time_sigma  | 2          | raise [denoise_radius]
            'denoise_radius': 0, 'denoise_value_sigma': 2 | denoise_value_sigma | 2          | raise [denoise_radius]
            'max_iterations': 1, 'tolerance': 0.1         | tolerance           | 0.1        | raise [max_iterations]
            'format': '0.0.0'                             | format              | 0.0.0      | [0.00]
            'format': 'yyyy'                              | format              | yyyy       | [0.00]
            'buckets_path': ''                            | buckets_path        | ""         | such as
            'buckets_path': 'v['                          | buckets_path        | v[         | such as
            'buckets_path': ['v', 'v']                    | buckets_path        | v, v       | one value
            """)
    void refusalNamesParameterValueAndFix(String parameters, String name, String value, String fix) {
        assertRefused(
                buckets(HOURLY, parameters),
                "[" + name + "] of robust_stl aggregation [stl] is [" + value + "]: ",
                fix);
        assertRefused(buckets(HOURLY, "") + ", " + summary(parameters), "[" + name + "] of robust_stl_summary", fix);
    }

    @Test
    void refusesWhatTheOtherAggregationOrNoneTakes() {
        assertRefused(buckets(HOURLY, "'peroid': 24"), "[peroid]", "did you mean [period]");
        assertRefused(buckets(HOURLY, "'xyzzy': 24"), "[xyzzy]", "use any of", "holdout");
        assertRefused(buckets(HOURLY, "'recent': 1"), "[recent]", "belongs to [robust_stl_summary]");
        assertRefused("'s': {'robust_stl_summary': {}}", "[buckets_path]", "is missing");
        assertRefused(buckets(HOURLY, "") + ", " + summary("'recent': 0"), "[recent]", "from 1 to");
        assertRefused(buckets(HOURLY, "") + ", " + summary("'recent': '30m'"), "[recent]", "buckets of [1h]");
        assertRefused(buckets(HOURLY, "") + ", " + summary("'size': -1"), "[size]", "from 0 to");
        assertRefused(buckets(HOURLY, "") + ", " + summary("'alert_on': 'all'"), "[alert_on]", "[unusual, any]");
    }

    @Test
    void refusesDurationsThatTheParentCannotCount() {
        assertRefused(buckets("'calendar_interval': 'month'", "'period': '12m'"), "[12m]", "m means minutes");
        assertRefused(buckets("'calendar_interval': 'quarter'", "'period': '7M'"), "use [6M] or [9M]");
        assertRefused(
                "'h': {'histogram': {'field': 'v', 'interval': 1}, 'aggs': {'stl': {'robust_stl':"
                        + " {'buckets_path': '_count', 'period': '1d'}}}}",
                "[1d]",
                "count of buckets");
    }

    @Test
    void refusesAParentThatIsNoHistogram() {
        String stl = "'stl': {'robust_stl': {'buckets_path': '_count'}}";
        assertRefused(stl, "must have a histogram");
        assertRefused("'g': {'terms': {'field': 'host'}, 'aggs': {" + stl + "}}", "must have a histogram");
        assertRefused(
                "'g': {'terms': {'field': 'host'}, 'aggs': {" + buckets(HOURLY, "") + "}}, "
                        + summary("'buckets_path': 'g>h>v'"),
                "[g] has many buckets",
                "put the summary inside it");
        assertRefused(buckets(HOURLY, "") + ", " + summary("'buckets_path': 'h'"), "[over_time>cpu]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'percentiles': {'field': 'v'}} | m         | [m[99]]
            {'percentiles': {'field': 'v'}} | m.p99     | [m[99]]
            {'stats': {'field': 'v'}}       | m         | [m.avg]
            {'stats': {'field': 'v'}}       | m.mean    | [m.avg]
            {'filter': {'match_all': {}}}   | m         | [>_count]
            {'terms': {'field': 'host'}}    | m>_count  | pick one
            """)
    void refusesAPathThatIsNoNumber(String metric, String path, String fix) {
        assertRefused(
                "'h': {'histogram': {'field': 'v', 'interval': 1}, 'aggs': {'m': " + metric
                        + ", 'stl': {'robust_stl': {'buckets_path': '" + path + "'}}}}",
                "[buckets_path]",
                "[" + path + "]",
                fix);
    }

    /** Whatever is typed is either refused as a bad request, or survives JSON and the wire unchanged. */
    @Test
    void fuzz() throws IOException {
        List<String> names = new ArrayList<>(new TreeSet<>(Parameters.NAMES));
        names.addAll(new TreeSet<>(SummaryParameters.NAMES));
        String[] intervals = {
            HOURLY, "'fixed_interval': '1ms'", "'calendar_interval': '1q'", "'fixed_interval': '999999d'"
        };
        SplittableRandom random = new SplittableRandom(6);
        int accepted = 0;
        for (int round = 0; round < 5_000; round++) {
            Map<String, String> given = new TreeMap<>();
            for (int count = random.nextInt(1, 3); count > 0; count--) {
                given.put(names.get(random.nextInt(names.size())), anyValue(random, 0));
            }
            String parameters = given.entrySet().stream()
                    .map(entry -> "'" + entry.getKey() + "': " + entry.getValue())
                    .collect(Collectors.joining(", "));
            String interval = intervals[random.nextInt(intervals.length)];
            String text = "{"
                    + (round % 2 == 0
                            ? buckets(interval, parameters)
                            : buckets(interval, "") + ", " + summary(parameters))
                    + "}";
            AggregatorFactories.Builder request;
            try {
                request = Requests.prepare(text);
            } catch (IllegalArgumentException refusal) {
                String message = refusal.getMessage();
                assertTrue(
                        message.contains("for path")
                                || given.keySet().stream().anyMatch(name -> message.contains("[" + name + "]")),
                        text + message);
                continue;
            } catch (RuntimeException failure) {
                throw new AssertionError(text, failure);
            }
            accepted++;
            assertEquals(request, Requests.parse(Strings.toString(request)), text);
            assertEquals(request, WireTest.read(WireTest.hex(request), AggregatorFactories.Builder::new), text);
        }
        assertTrue(accepted > 100, "only " + accepted + " requests were valid");
    }

    private static String anyValue(SplittableRandom random, int depth) {
        String[] bare = {
            "0",
            "1",
            "2",
            "24",
            "-1",
            "0.5",
            "1e308",
            "1e-320",
            "1e999",
            "2147483648",
            "99999999999999999999",
            "true",
            "null",
            "{}"
        };
        String[] pieces = {
            "0",
            "1",
            "24",
            "999999999999",
            ".",
            ",",
            "-",
            "+",
            "e",
            "d",
            "M",
            "ms",
            "y",
            " ",
            "\u00a0",
            "\u0662",
            "auto",
            "paper",
            "up",
            "NaN",
            "h",
            "v",
            ">",
            "[",
            "]",
            "`",
            "#",
            "%",
            "_count",
            "\\u0000"
        };
        int kind = random.nextInt(depth < 2 ? 8 : 7);
        if (kind < 3) {
            return bare[random.nextInt(bare.length)];
        }
        Stream<Integer> parts = IntStream.range(0, random.nextInt(5)).boxed();
        return kind < 7
                ? parts.map(part -> pieces[random.nextInt(pieces.length)]).collect(Collectors.joining("", "'", "'"))
                : parts.map(part -> anyValue(random, depth + 1)).collect(Collectors.joining(", ", "[", "]"));
    }
}
