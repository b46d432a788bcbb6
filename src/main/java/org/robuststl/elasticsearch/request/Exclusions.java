package org.robuststl.elasticsearch.request;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.elasticsearch.ElasticsearchParseException;
import org.elasticsearch.index.mapper.DateFieldMapper;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.timeline.KeyRange;
import org.robuststl.support.Internal;

/** The ranges of {@code exclude}, before it is known whether they are dates, and in which zone. */
@Internal
public record Exclusions(List<Argument> ranges) {
    private static final String FROM = "from";
    private static final String TO = "to";

    /** Elasticsearch would read these as milliseconds, some hours into 1970. */
    private static final Pattern BASIC_DATE =
            Pattern.compile("(?:19|20)\\d\\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01])");

    static Exclusions read(Arguments arguments) {
        List<Argument> ranges = arguments.all(Arguments.EXCLUDE);
        ranges.forEach(Exclusions::ends);
        return new Exclusions(ranges);
    }

    /** A {@code key} names a range for its reader, as in {@code date_range}. */
    private static Map<String, Object> ends(Argument range) {
        Map<String, Object> ends = range.object(FROM, TO, "key");
        if (!ends.containsKey(FROM) && !ends.containsKey(TO)) {
            throw range.refusal("give [from], [to] or both");
        }
        return ends;
    }

    /** Over dates in that zone, or over numbers if it is null. */
    public List<KeyRange> resolve(@Nullable ZoneId zone, long now) {
        List<KeyRange> resolved = new ArrayList<>();
        for (Argument range : ranges) {
            Object from = ends(range).get(FROM);
            Object to = ends(range).get(TO);
            KeyRange keys = new KeyRange(
                    from == null ? Double.NEGATIVE_INFINITY : key(range, FROM, from, zone, now),
                    to == null ? Double.POSITIVE_INFINITY : key(range, TO, to, zone, now));
            if (keys.from() < keys.to()) {
                resolved.add(keys);
            } else if (!mayTurn(String.valueOf(from), String.valueOf(to))) {
                throw range.refusal(
                        "[from] must be before [to], which is itself not excluded; for one day, give the next as [to]");
            }
        }
        return resolved;
    }

    /** Whether the range may be empty now but not at other times. A saved search must not begin to fail with age. */
    private static boolean mayTurn(String from, String to) {
        boolean fromMoves = from.contains("now");
        boolean toMoves = to.contains("now");
        return fromMoves != toMoves || (fromMoves && !roundings(from).equals(roundings(to)));
    }

    private static String roundings(String dateMath) {
        return dateMath.replaceAll("[^/]*(/.)?", "$1");
    }

    private static double key(Argument range, String end, Object given, @Nullable ZoneId zone, long now) {
        Argument text = new Argument(range.owner(), range.name() + "." + end, given.toString());
        if (zone == null) {
            return text.finite("a numeric histogram has no dates; use a number");
        }
        if (BASIC_DATE.matcher(text.trimmed()).matches() && given instanceof String) {
            throw text.refusal("write a date with dashes, as in [2026-12-24]");
        }
        String mend =
                "use a date such as [2026-12-24] or [2026-12-24T18:00], date math such as [now-1d/d], or milliseconds";
        if (given instanceof Number) {
            return text.finite(mend);
        }
        try {
            return (double) DateFieldMapper.DEFAULT_DATE_TIME_FORMATTER
                    .toDateMathParser()
                    .parse(text.trimmed(), () -> now, false, zone)
                    .toEpochMilli();
        } catch (ElasticsearchParseException
                | IllegalArgumentException
                | DateTimeException
                | ArithmeticException unreadable) {
            throw text.refusal(mend);
        }
    }
}
