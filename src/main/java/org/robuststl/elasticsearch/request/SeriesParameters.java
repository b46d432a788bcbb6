package org.robuststl.elasticsearch.request;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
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
 * @param extendedBounds {@code min} and {@code max}, if given: milliseconds, or text for the time field to read
 */
@Internal
public record SeriesParameters(
        Arguments arguments,
        Metric metric,
        @Nullable String field,
        String timeField,
        DateKeys keys,
        Map<String, Object> extendedBounds) {

    public static final String TIMESTAMP = "@timestamp";
    public static final String EXTENDED_BOUNDS = "extended_bounds";

    private static final String FIXED = "fixed_interval";
    private static final String CALENDAR = "calendar_interval";

    public static final Set<String> NAMES =
            Set.of("field", "time_field", "metric", FIXED, CALENDAR, "time_zone", "offset", EXTENDED_BOUNDS);

    private static final int MAX_ZONE_HOURS = 18;

    /** What a bucket holds. The names are on the wire. */
    public enum Metric {
        AVG,
        SUM,
        MIN,
        MAX,
        COUNT
    }

    public static SeriesParameters read(Arguments arguments) {
        Metric metric = arguments.choice("metric", Metric.AVG);
        String field = arguments.one("field").map(SeriesParameters::fieldName).orElse(null);
        if (field == null && metric != Metric.COUNT) {
            throw arguments.missing("field", "name a numeric field, or count documents with [metric] [count]");
        }
        ZoneId zone = arguments.one("time_zone").map(SeriesParameters::zone).orElse(ZoneOffset.UTC);
        long offset = arguments.one("offset").map(SeriesParameters::offset).orElse(0L);
        return new SeriesParameters(
                arguments,
                metric,
                field,
                arguments.one("time_field").map(SeriesParameters::fieldName).orElse(TIMESTAMP),
                keys(arguments, zone, offset),
                arguments
                        .one(EXTENDED_BOUNDS)
                        .map(given -> given.object("min", "max"))
                        .orElse(Map.of()));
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
        String mend = arguments.has(FIXED)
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
            throw given.refusal(mend);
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
    public IllegalArgumentException refusal(String name, String mend) {
        Argument given = arguments.one(name).orElse(new Argument(arguments.owner(), name, timeField));
        return given.refusal(mend);
    }
}
