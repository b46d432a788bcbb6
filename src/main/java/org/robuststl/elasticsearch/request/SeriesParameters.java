package org.robuststl.elasticsearch.request;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.elasticsearch.ElasticsearchParseException;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.elasticsearch.search.aggregations.bucket.histogram.DateIntervalWrapper;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.timeline.DateKeys;
import org.robuststl.support.Internal;

/**
 * The parameters of {@code robust_stl_series}, read and checked as far as they can be without a mapping.
 *
 * @param field null when documents are counted
 * @param percent NaN unless the metric is a percentile
 * @param extendedBounds {@code min} and {@code max}, if given: milliseconds, or text for the time field to read
 */
@Internal
public record SeriesParameters(
        Arguments arguments,
        Metric metric,
        @Nullable String field,
        double percent,
        int minDocCount,
        String timeField,
        DateKeys keys,
        Map<String, Object> extendedBounds) {

    public static final String TIMESTAMP = "@timestamp";
    public static final String EXTENDED_BOUNDS = "extended_bounds";
    public static final String FILTER = "filter";

    private static final String METRIC = "metric";
    private static final String PERCENT = "percent";
    private static final String MIN_DOC_COUNT = "min_doc_count";
    private static final String FIXED = "fixed_interval";
    private static final String CALENDAR = "calendar_interval";

    public static final Set<String> NAMES = Set.of(
            "field",
            "time_field",
            METRIC,
            PERCENT,
            FILTER,
            MIN_DOC_COUNT,
            FIXED,
            CALENDAR,
            "time_zone",
            "offset",
            EXTENDED_BOUNDS);

    private static final int MAX_ZONE_HOURS = 18;

    /** What a bucket holds. The names are on the wire. */
    public enum Metric {
        AVG,
        SUM,
        MIN,
        MAX,
        COUNT,
        RATE,
        PERCENTILE,
        SHARE;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }

        /** Whether every node that knows {@code robust_stl_series} knows it. */
        public boolean isInFirstRelease() {
            return this != RATE && this != PERCENTILE && this != SHARE;
        }
    }

    /** The metric, if an older node would not know it. This refuses nothing, since a request may only be passing. */
    public static Optional<Metric> laterMetric(Arguments arguments) {
        return arguments
                .one(METRIC)
                .flatMap(given -> Arrays.stream(Metric.values())
                        .filter(metric -> !metric.isInFirstRelease() && given.is(metric.name()))
                        .findFirst());
    }

    /** The {@code filter} is a query, and so is not among the arguments. */
    public static SeriesParameters read(Arguments arguments, boolean hasFilter) {
        Metric metric = arguments.choice(METRIC, Metric.AVG);
        String field = arguments.one("field").map(SeriesParameters::fieldName).orElse(null);
        if (hasFilter && metric != Metric.SHARE) {
            throw new Argument(arguments.owner(), FILTER, "{...}")
                    .refusal("only [metric] [share] takes one; to leave documents out, use the search's query");
        } else if (metric == Metric.SHARE && !hasFilter) {
            throw arguments.missing(FILTER, "give the query whose share of the documents you want");
        } else if (metric == Metric.SHARE && field != null) {
            throw arguments.shown("field").refusal("leave it out, since a [share] counts documents");
        } else if (field == null && metric != Metric.COUNT && metric != Metric.SHARE) {
            throw arguments.missing("field", "name a numeric field, or count documents with [metric] [count]");
        }
        ZoneId zone = arguments.one("time_zone").map(SeriesParameters::zone).orElse(ZoneOffset.UTC);
        long offset = arguments.one("offset").map(SeriesParameters::offset).orElse(0L);
        return new SeriesParameters(
                arguments,
                metric,
                field,
                percent(arguments, metric),
                arguments
                        .one(MIN_DOC_COUNT)
                        .map(given -> given.whole(0, Integer.MAX_VALUE))
                        .orElse(0),
                arguments.one("time_field").map(SeriesParameters::fieldName).orElse(TIMESTAMP),
                keys(arguments, zone, offset),
                arguments
                        .one(EXTENDED_BOUNDS)
                        .map(given -> given.object("min", "max"))
                        .orElse(Map.of()));
    }

    /** If not, a field that is mapped as a counter gets its rate. */
    public boolean statesMetric() {
        return arguments.has(METRIC);
    }

    private static double percent(Arguments arguments, Metric metric) {
        if (metric != Metric.PERCENTILE) {
            if (arguments.has(PERCENT)) {
                throw arguments.shown(PERCENT).refusal("add [metric] [percentile], or leave it out");
            }
            return Double.NaN;
        }
        String fix = "use a number from 0 to 100, such as [99]";
        Argument given = arguments.one(PERCENT).orElseThrow(() -> arguments.missing(PERCENT, fix));
        double percent = given.numberIgnoringPercentSign();
        if (!(percent >= 0 && percent <= 100)) {
            throw given.refusal(fix);
        }
        // Other tools ask for the median and above as 0.5 to 0.999.
        if (percent >= 0.5 && percent < 1 && !given.hasPercentSign()) {
            throw given.refusal(fix + ", or write [" + given.trimmed() + "%] if you mean less than one percent");
        }
        return percent;
    }

    private static String fieldName(Argument field) {
        if (field.trimmed().isEmpty()) {
            throw field.refusal("name a field");
        }
        return field.text();
    }

    private static ZoneId zone(Argument zone) {
        try {
            return zone.trimmed().matches("-?\\d{1,2}")
                    ? ZoneOffset.ofHours(zone.whole(-MAX_ZONE_HOURS, MAX_ZONE_HOURS))
                    : ZoneId.of(zone.trimmed());
        } catch (DateTimeException unknown) {
            throw zone.refusal("use a zone such as [Europe/Berlin], or an offset such as [+05:30]");
        }
    }

    private static long offset(Argument offset) {
        String text = offset.trimmed();
        try {
            return text.matches("-?\\d{1,15}")
                    ? Long.parseLong(text)
                    : DateHistogramAggregationBuilder.parseStringOffset(text);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | ElasticsearchParseException unreadable) {
            throw offset.refusal("use a duration such as [+6h] or [-30m], or whole milliseconds");
        }
    }

    private static DateKeys keys(Arguments arguments, ZoneId zone, long offset) {
        if (arguments.has(FIXED) && arguments.has(CALENDAR)) {
            throw arguments.shown(CALENDAR).refusal("give it or [" + FIXED + "], not both");
        }
        Argument given = arguments
                .one(FIXED)
                .or(() -> arguments.one(CALENDAR))
                .orElseThrow(() -> arguments.missing(FIXED, "give one such as [5m], or a [" + CALENDAR + "]"));
        String fix = arguments.has(FIXED)
                ? "use a whole number above 0 of ms, s, m, h or d, such as [5m]; weeks and months are a [" + CALENDAR
                        + "]"
                : "use minute, hour, day, week, month, quarter or year; multiples are a [" + FIXED + "]";
        DateHistogramAggregationBuilder histogram = new DateHistogramAggregationBuilder("series").offset(offset);
        DateKeys keys;
        try {
            DateHistogramInterval interval = new DateHistogramInterval(given.trimmed());
            keys = DateKeys.of(
                    arguments.has(FIXED) ? histogram.fixedInterval(interval) : histogram.calendarInterval(interval),
                    zone);
        } catch (IllegalArgumentException | ElasticsearchParseException unreadable) {
            keys = null;
        }
        if (keys == null) {
            throw given.refusal(fix);
        }
        return keys;
    }

    /** From a time to its bucket's key. */
    public Rounding rounding(long offset) {
        DateIntervalWrapper interval = new DateIntervalWrapper();
        arguments.one(FIXED).ifPresent(given -> interval.fixedInterval(new DateHistogramInterval(given.trimmed())));
        arguments
                .one(CALENDAR)
                .ifPresent(given -> interval.calendarInterval(new DateHistogramInterval(given.trimmed())));
        return interval.createRounding(keys.zone(), offset);
    }

    /** For what only a shard's mapping reveals. */
    public IllegalArgumentException refusal(String name, String fix) {
        Argument given = arguments.one(name).orElse(new Argument(arguments.owner(), name, timeField));
        return given.refusal(fix);
    }
}
