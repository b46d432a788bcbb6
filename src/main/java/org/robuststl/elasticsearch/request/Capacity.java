package org.robuststl.elasticsearch.request;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Options;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.support.Internal;

/**
 * The summary's {@code capacity}: the limits that a metric must not reach, and how far to look ahead.
 *
 * @param min infinite if there is none, as is {@code max}
 */
@Internal
public record Capacity(double min, double max, Length within) {
    public static final String NAME = "capacity";

    /** Nearly a year of five-minute buckets, and a tenth of the default {@code robust_stl.max_buckets}. */
    private static final int MAX_BUCKETS = 100_000;

    /** Keeps every key within what any date format can write. */
    private static final int MAX_YEARS = 50;

    private static final String EXAMPLE = "as in {\"max\": 90, \"within\": \"14d\"}";

    /** Null if it is not asked for. */
    public static @Nullable Capacity read(Parameters parameters) {
        return parameters
                .arguments()
                .one(NAME)
                .map(given -> read(given, parameters))
                .orElse(null);
    }

    private static Capacity read(Argument given, Parameters parameters) {
        String fix = "give an object with a limit, [max] or [min], and with [within], " + EXAMPLE;
        Map<String, Argument> fields = given.fields(fix, "min", "max", "within");
        Argument within = fields.get("within");
        if (within == null || fields.size() == 1) {
            throw given.refusal(fix);
        }
        Argument min = fields.get("min");
        Argument max = fields.get("max");
        Capacity capacity = new Capacity(
                min == null ? Double.NEGATIVE_INFINITY : limit(min, parameters),
                max == null ? Double.POSITIVE_INFINITY : limit(max, parameters),
                Length.parse(within, 1));
        if (capacity.min >= capacity.max) {
            throw given.refusal("[min] must be below [max]");
        }
        return capacity;
    }

    private static double limit(Argument given, Parameters parameters) {
        double limit = given.finite("use a finite number in the metric's units, such as [90] or [0.9]");
        if (limit < parameters.bounds().min() || limit > parameters.bounds().max()) {
            throw given.refusal("a forecast stays within [bounds], so use a limit within them, or widen them");
        }
        if (limit <= 0 && parameters.base().model() == Options.Model.MULTIPLICATIVE) {
            throw given.refusal("under [model] [multiplicative] a forecast stays above 0; use a limit above 0, or"
                    + " [model] [additive]");
        }
        return limit;
    }

    /**
     * The forecast horizon in buckets, rounded up.
     *
     * @param chosen whether the user chose the interval, and so can be told that it is too long
     */
    public int horizon(Interval interval, boolean chosen) {
        int buckets = within.bucketsToCover(interval);
        if (interval.equals(Interval.TIMELESS)) {
            return atMostTheLimit(buckets, "use fewer");
        }
        double millis = within.unit() == Interval.Unit.BUCKETS
                ? buckets * interval.millis()
                : new Interval(within.unit(), within.amount()).millis();
        if (chosen && millis < interval.millis()) {
            throw within.argument()
                    .refusal("that is less than one bucket; use at least [" + interval.describe(1)
                            + "] (M means months; minutes are m)");
        }
        atMostTheLimit(buckets, "shorten it, or use a longer interval than [" + interval.describe(1) + "]");
        if (millis > Interval.ofMonths(MAX_YEARS * Interval.YEAR).millis()) {
            throw within.argument().refusal("a forecast reaches at most " + MAX_YEARS + " years ahead; shorten it");
        }
        return buckets;
    }

    private int atMostTheLimit(int buckets, String fix) {
        if (buckets > MAX_BUCKETS) {
            throw within.argument().refusal("a forecast reaches at most " + MAX_BUCKETS + " buckets ahead; " + fix);
        }
        return buckets;
    }

    /** Whether anything from {@code lower} to {@code upper} is at a limit or beyond it. NaN never is. */
    public boolean isReached(double lower, double upper) {
        return lower <= min || upper >= max;
    }
}
