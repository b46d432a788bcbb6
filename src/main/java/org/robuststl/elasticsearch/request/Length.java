package org.robuststl.elasticsearch.request;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.timeline.Interval.Unit;
import org.robuststl.support.Internal;

/** A length given as a count of buckets or as a duration, before the histogram's interval is known. */
@Internal
public record Length(Argument argument, Unit unit, long amount) {
    private static final Pattern DURATION = Pattern.compile("(\\+?(?:\\d+\\.?\\d*|\\.\\d+)) ?([a-zA-Z]+)");
    private static final long MAX_AMOUNT = 1L << 53;

    static Length parse(Argument argument, int minBuckets) {
        String text = argument.trimmed();
        if (Argument.NUMBER.matcher(text).matches()) {
            return new Length(argument, Unit.BUCKETS, argument.whole(minBuckets, Limits.MOST_BUCKETS));
        }
        Matcher duration = DURATION.matcher(text);
        Interval interval = duration.matches() ? unitNamed(duration.group(2)) : null;
        if (interval == null) {
            throw argument.refusal(spellings(argument));
        }
        BigDecimal amount = new BigDecimal(duration.group(1)).multiply(BigDecimal.valueOf(interval.amount()));
        if (amount.stripTrailingZeros().scale() > 0 || amount.doubleValue() > MAX_AMOUNT) {
            throw argument.refusal(
                    "use a whole number of " + (interval.unit() == Unit.MONTHS ? "months" : "milliseconds")
                            + ", of at most " + Limits.MOST_BUCKETS + " buckets");
        }
        if (amount.signum() == 0 && minBuckets > 0) {
            throw argument.refusal("use a duration of at least " + minBuckets + " buckets");
        }
        return new Length(argument, amount.signum() == 0 ? Unit.BUCKETS : interval.unit(), amount.longValue());
    }

    private static String spellings(Argument argument) {
        String fix = "use a count of buckets such as [288] or a duration such as [1d], in ms, s, m, h, d, w, M, q or y";
        if (argument.name().equals(Arguments.PERIOD)) {
            fix += ", or [auto]; write several periods as a JSON list, [\"1d\", \"1w\"]";
        }
        return argument.withCommaHint(fix);
    }

    /** Case matters only where Elasticsearch gives it a meaning: M is a month and m a minute. */
    private static @Nullable Interval unitNamed(String word) {
        return switch (word.equals("M") ? "month" : word.toLowerCase(Locale.ROOT)) {
            case "ms", "millisecond", "milliseconds" -> Interval.ofMillis(1);
            case "s", "sec", "secs", "second", "seconds" -> Interval.ofMillis(Interval.SECOND);
            case "m", "min", "mins", "minute", "minutes" -> Interval.ofMillis(Interval.MINUTE);
            case "h", "hr", "hrs", "hour", "hours" -> Interval.ofMillis(Interval.HOUR);
            case "d", "day", "days" -> Interval.ofMillis(Interval.DAY);
            case "w", "week", "weeks" -> Interval.ofMillis(Interval.WEEK);
            case "month", "months" -> Interval.ofMonths(1);
            case "q", "quarter", "quarters" -> Interval.ofMonths(3);
            case "y", "year", "years" -> Interval.ofMonths(Interval.YEAR);
            default -> null;
        };
    }

    /** Whether this asks for the season by day of the month, which is no fixed number of these buckets. */
    boolean isMonthOf(Interval interval) {
        return unit == Unit.MONTHS && amount == 1 && interval.day() > 0;
    }

    /** Whether this asks for the calendar's year, which is no whole number of days or weeks. */
    boolean isYearOf(Interval interval) {
        return unit == Unit.MONTHS && amount == Interval.YEAR && interval.year() > 0;
    }

    /** The exact count on a histogram with this interval. */
    public int buckets(Interval interval, int min) {
        if (unit == Unit.BUCKETS) {
            return (int) amount;
        }
        if (interval.unit() == Unit.BUCKETS) {
            throw argument.refusal("a numeric histogram has no time; use a count of buckets, or a date_histogram");
        }
        String buckets = "buckets of [" + interval.describe(1) + "]";
        if (unit == Unit.MONTHS
                && amount == 1
                && interval.unit() == Unit.MILLIS
                && argument.name().equals(Arguments.PERIOD)) {
            throw argument.refusal("a season by day of the month needs buckets that divide a day, not " + buckets
                    + "; use an interval such as [1h] or [1d] (M means months; minutes are m)");
        }
        if (unit == Unit.MONTHS
                && amount == Interval.YEAR
                && interval.unit() == Unit.MILLIS
                && argument.name().equals(Arguments.PERIOD)) {
            throw argument.refusal("a season by day of the year needs buckets of [1d] or [1w], not " + buckets
                    + "; use one of those, a calendar_interval of month, or a fixed length such as [52w]");
        }
        if (unit != interval.unit()) {
            throw argument.refusal(
                    unit == Unit.MONTHS
                            ? "months and years vary in length, so they are no whole number of " + buckets
                                    + "; use a fixed length such as [30d] or [52w], or a calendar_interval of month"
                                    + " (M means months; minutes are m)"
                            : buckets + " vary in length; use months or years, such as [6M] or [1y] (m means minutes)");
        }
        long count = amount / interval.amount();
        if (count < min || count > Limits.MOST_BUCKETS) {
            throw argument.refusal("it must cover from " + min + " to " + Limits.MOST_BUCKETS + " " + buckets
                    + "; change it or the histogram's interval");
        }
        if (amount % interval.amount() != 0) {
            throw argument.refusal("that is not a whole number of " + buckets + "; use [" + interval.describe(count)
                    + "] or [" + interval.describe(count + 1) + "], or an interval that divides it");
        }
        return (int) count;
    }

    /** The count that covers this length, for a histogram that chose its own interval. */
    public int bucketsToCover(Interval interval) {
        if (unit == Unit.BUCKETS || interval.unit() == Unit.BUCKETS) {
            return buckets(interval, 0);
        }
        return (int) Math.min(Limits.MOST_BUCKETS, Math.ceil(new Interval(unit, amount).millis() / interval.millis()));
    }
}
