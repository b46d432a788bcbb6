package org.robuststl.elasticsearch;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A length given as a count of buckets or as a duration, before the histogram's interval is known. */
record Span(Argument argument, Unit unit, long amount) {
    /** Far above any real series, and far below where sums of counts overflow an int. */
    static final int MAX_BUCKETS = 50_000_000;

    private static final Pattern DURATION = Pattern.compile("(\\+?(?:\\d+\\.?\\d*|\\.\\d+)) ?([a-zA-Z]+)");
    private static final long MAX_AMOUNT = 1L << 53;

    /** Months have no length in milliseconds. */
    enum Unit {
        BUCKETS,
        MILLIS,
        MONTHS
    }

    static Span parse(Argument argument, int minBuckets) {
        String text = argument.trimmed();
        if (Argument.NUMBER.matcher(text).matches()) {
            return new Span(argument, Unit.BUCKETS, argument.whole(minBuckets, MAX_BUCKETS));
        }
        Matcher duration = DURATION.matcher(text);
        Step step = duration.matches() ? unitNamed(duration.group(2)) : null;
        if (step == null) {
            throw argument.refusal(spellings(argument));
        }
        BigDecimal amount = new BigDecimal(duration.group(1)).multiply(BigDecimal.valueOf(step.amount()));
        if (amount.stripTrailingZeros().scale() > 0 || amount.doubleValue() > MAX_AMOUNT) {
            throw argument.refusal("use a whole number of " + (step.unit() == Unit.MONTHS ? "months" : "milliseconds")
                    + ", of at most " + MAX_BUCKETS + " buckets");
        }
        if (amount.signum() == 0 && minBuckets > 0) {
            throw argument.refusal("use a duration of at least " + minBuckets + " buckets");
        }
        return new Span(argument, amount.signum() == 0 ? Unit.BUCKETS : step.unit(), amount.longValue());
    }

    private static String spellings(Argument argument) {
        String mend =
                "use a count of buckets such as [288] or a duration such as [1d], in ms, s, m, h, d, w, M, q or y";
        if (argument.name().equals(Arguments.PERIOD)) {
            mend += ", or [auto]; write several periods as a JSON list, [\"1d\", \"1w\"]";
        }
        return argument.text().contains(",") ? mend + "; write decimals with a point, and no separators" : mend;
    }

    /** Case matters only where Elasticsearch gives it a meaning: M is a month and m a minute. */
    private static @Nullable Step unitNamed(String word) {
        return switch (word.equals("M") ? "month" : word.toLowerCase(Locale.ROOT)) {
            case "ms", "millisecond", "milliseconds" -> Step.ofMillis(1);
            case "s", "sec", "secs", "second", "seconds" -> Step.ofMillis(Step.SECOND);
            case "m", "min", "mins", "minute", "minutes" -> Step.ofMillis(Step.MINUTE);
            case "h", "hr", "hrs", "hour", "hours" -> Step.ofMillis(Step.HOUR);
            case "d", "day", "days" -> Step.ofMillis(Step.DAY);
            case "w", "week", "weeks" -> Step.ofMillis(Step.WEEK);
            case "month", "months" -> Step.ofMonths(1);
            case "q", "quarter", "quarters" -> Step.ofMonths(3);
            case "y", "year", "years" -> Step.ofMonths(Step.YEAR);
            default -> null;
        };
    }

    /** The exact count on a histogram with this step. */
    int buckets(Step step, int min) {
        if (unit == Unit.BUCKETS) {
            return (int) amount;
        }
        if (step.unit() == Unit.BUCKETS) {
            throw argument.refusal("a numeric histogram has no time; use a count of buckets, or a date_histogram");
        }
        String buckets = "buckets of [" + step.describe(1) + "]";
        if (unit != step.unit()) {
            throw argument.refusal(
                    unit == Unit.MONTHS
                            ? "months and years vary in length, so they are no whole number of " + buckets
                                    + "; use a fixed length such as [30d] or [52w], or a calendar_interval of month"
                                    + " (M means months; minutes are m)"
                            : buckets + " vary in length; use months or years, such as [6M] or [1y] (m means minutes)");
        }
        long count = amount / step.amount();
        if (count < min || count > MAX_BUCKETS) {
            throw argument.refusal("it must cover from " + min + " to " + MAX_BUCKETS + " " + buckets
                    + "; change it or the histogram's interval");
        }
        if (amount % step.amount() != 0) {
            throw argument.refusal("that is not a whole number of " + buckets + "; use [" + step.describe(count)
                    + "] or [" + step.describe(count + 1) + "], or an interval that divides it");
        }
        return (int) count;
    }

    /** The count that covers this span, for a histogram that chose its own interval. */
    int bucketsToCover(Step step) {
        if (unit == Unit.BUCKETS || step.unit() == Unit.BUCKETS) {
            return buckets(step, 0);
        }
        return (int) Math.min(MAX_BUCKETS, Math.ceil(new Step(unit, amount).millis() / step.millis()));
    }
}
