package org.robuststl.elasticsearch.request;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.elasticsearch.ElasticsearchParseException;
import org.elasticsearch.index.mapper.DateFieldMapper;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.timeline.ExcludedRanges;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.timeline.KeyRange;
import org.robuststl.elasticsearch.timeline.RepeatingRange;
import org.robuststl.support.Internal;

/** The ranges of {@code exclude}, before it is known whether they are dates, and in which zone. */
@Internal
public record Exclusions(List<Argument> ranges) {
    private static final String FROM = "from";
    private static final String TO = "to";
    private static final String EVERY = "every";
    private static final int MAX_YEARS = 100;

    /** Elasticsearch would read these as milliseconds, some hours into 1970. */
    private static final Pattern BASIC_DATE =
            Pattern.compile("(?:19|20)\\d\\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01])");

    static Exclusions read(Arguments arguments) {
        List<Argument> ranges = arguments.all(Arguments.EXCLUDE);
        for (Argument range : ranges) {
            Argument every = every(range);
            if (every != null) {
                duration(every);
            }
        }
        return new Exclusions(ranges);
    }

    /** A {@code key} names a range for its reader, as in {@code date_range}. */
    private static Map<String, Object> fields(Argument range) {
        Map<String, Object> fields = range.object(
                Set.of(FROM, TO, EVERY, "key"),
                "give an object with [from], [to] or both, and [every] if it repeats, each a number or a string");
        if (fields.containsKey(EVERY) && !(fields.containsKey(FROM) && fields.containsKey(TO))) {
            throw range.refusal("a range with [every] needs both [from] and [to]; give those of its first time");
        }
        if (!fields.containsKey(FROM) && !fields.containsKey(TO)) {
            throw range.refusal("give [from], [to] or both");
        }
        return fields;
    }

    /** Null for a range that does not repeat. */
    private static @Nullable Argument every(Argument range) {
        Object every = fields(range).get(EVERY);
        return every == null ? null : range.field(EVERY, every);
    }

    private static Interval duration(Argument every) {
        String fix = "use a duration such as [1d], [1w], [1M] or [1y], of at most " + MAX_YEARS + " years";
        Length length;
        try {
            length = Length.parse(every, 1);
        } catch (IllegalArgumentException unreadable) {
            // Its message would offer a count of buckets.
            throw every.refusal(fix);
        }
        Interval duration = new Interval(length.unit(), length.amount());
        if (length.unit() == Interval.Unit.BUCKETS
                || duration.millis()
                        > Interval.ofMonths(MAX_YEARS * Interval.YEAR).millis()) {
            throw every.refusal(fix);
        }
        return duration;
    }

    /** Refuses a range that repeats so often that it overlaps every bucket. */
    public void check(Interval interval) {
        for (Argument range : ranges) {
            Argument every = every(range);
            if (every != null && duration(every).millis() <= interval.millis()) {
                throw every.refusal("that would exclude every bucket of [" + interval.describe(1)
                        + "]; use a shorter interval, or a longer [every] (M means months; minutes are m)");
            }
        }
    }

    /** Over dates in that zone, or over numbers if it is null. */
    public ExcludedRanges resolve(@Nullable ZoneId zone, long now) {
        List<KeyRange> once = new ArrayList<>();
        List<RepeatingRange> repeating = new ArrayList<>();
        for (Argument range : ranges) {
            Map<String, Object> fields = fields(range);
            Object from = fields.get(FROM);
            Object to = fields.get(TO);
            Argument every = every(range);
            KeyRange keys = new KeyRange(
                    from == null ? Double.NEGATIVE_INFINITY : key(range, FROM, from, zone, now),
                    to == null ? Double.POSITIVE_INFINITY : key(range, TO, to, zone, now));
            boolean mayTurn = mayTurn(String.valueOf(from), String.valueOf(to));
            if (keys.from() >= keys.to()) {
                if (!mayTurn) {
                    throw range.refusal("[from] must be before [to], which is itself not excluded; for one day, give"
                            + " the next as [to]");
                }
            } else if (every == null) {
                once.add(keys);
            } else {
                repeating.add(repeating(keys, every, zone, mayTurn));
            }
        }
        return new ExcludedRanges(once, repeating);
    }

    private static RepeatingRange repeating(KeyRange first, Argument every, @Nullable ZoneId zone, boolean mayTurn) {
        if (zone == null) {
            throw every.refusal("a numeric histogram has no clock; list each range, or use a date_histogram");
        }
        RepeatingRange range = RepeatingRange.of(first, duration(every), zone);
        if (range.leavesNoGap() && !mayTurn) {
            throw every.refusal("the range is as long as that or longer, so it would exclude all later time; let [to]"
                    + " be the end of its first time, or use a longer [every] (M means months; minutes are m)");
        }
        return range;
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
        Argument text = range.field(end, given);
        if (zone == null) {
            return text.finite("a numeric histogram has no dates; use a number");
        }
        if (BASIC_DATE.matcher(text.trimmed()).matches() && given instanceof String) {
            throw text.refusal("write a date with dashes, as in [2026-12-24]");
        }
        String fix =
                "use a date such as [2026-12-24] or [2026-12-24T18:00], date math such as [now-1d/d], or milliseconds";
        if (given instanceof Number) {
            return text.finite(fix);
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
            throw text.refusal(fix);
        }
    }
}
