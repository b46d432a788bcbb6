package org.robuststl.elasticsearch.request;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.elasticsearch.ElasticsearchParseException;
import org.robuststl.elasticsearch.wire.Json;
import org.robuststl.support.Internal;

/**
 * One value of a parameter as it was typed, and the ways to read it. A spelling with one meaning is read; one with two
 * is refused.
 *
 * @param owner the aggregation, as messages name it
 */
@Internal
public record Argument(String owner, String name, String text) {
    /** Plain decimal only: Java's own parsers would also read "1d", "0x10" and "NaN". */
    public static final Pattern NUMBER = Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,3})?");

    /** Spaces of any kind, and the invisible marks that come along when text is pasted. */
    private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Z}\\u200B\\u200E\\u200F\\uFEFF]+");

    private static final Pattern THOUSANDS_OR_ONE = Pattern.compile("[1-9]\\d{0,2}\\.000");
    private static final int SHOWN = 80;

    /** Names the parameter, the value and how to fix it. */
    public IllegalArgumentException refusal(String fix) {
        String shown = text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
        return new IllegalArgumentException("[" + name + "] of " + owner + " is [" + shown + "]: " + fix);
    }

    /** Without blanks at the ends, and with plain single spaces inside. */
    String trimmed() {
        return BLANKS.matcher(text).replaceAll(" ").strip();
    }

    boolean is(String word) {
        return trimmed().equalsIgnoreCase(word);
    }

    <E extends Enum<E>> E choice(Class<E> type) {
        List<String> words = new ArrayList<>();
        for (E constant : type.getEnumConstants()) {
            if (is(constant.name())) {
                return constant;
            }
            words.add(constant.name().toLowerCase(Locale.ROOT));
        }
        throw refusal("use one of " + words);
    }

    int whole(int min, int max) {
        String fix = "use a whole number from " + min + " to " + max;
        BigDecimal number = number(fix);
        if (THOUSANDS_OR_ONE.matcher(trimmed()).matches()) {
            throw refusal(fix + ", with no point or separator");
        }
        if (number.stripTrailingZeros().scale() > 0 || number.doubleValue() < min || number.doubleValue() > max) {
            throw refusal(fix);
        }
        return number.intValue();
    }

    double positive() {
        String fix = "use a finite number above 0, or leave it out for the default";
        double number = number(fix).doubleValue();
        if (number <= 0 || Double.isInfinite(number)) {
            throw refusal(fix);
        }
        return number;
    }

    double finite(String fix) {
        double number = number(fix).doubleValue();
        if (Double.isInfinite(number)) {
            throw refusal(fix);
        }
        return number;
    }

    double upTo(long max) {
        String fix = "use a number from 0 to " + max + ", or leave it out for the default";
        BigDecimal number = number(fix);
        if (number.signum() < 0 || number.doubleValue() > max) {
            throw refusal(fix);
        }
        return number.doubleValue();
    }

    boolean hasPercentSign() {
        return trimmed().endsWith("%");
    }

    /** The number as typed, with or without a percent sign after it; NaN for anything else. */
    double numberIgnoringPercentSign() {
        String typed = trimmed();
        String number =
                hasPercentSign() ? typed.substring(0, typed.length() - 1).strip() : typed;
        return NUMBER.matcher(number).matches() ? Double.parseDouble(number) : Double.NaN;
    }

    /** A JSON object of numbers and strings, with no fields but these. One that is null is left out. */
    Map<String, Object> object(String one, String other, String... tolerated) {
        Set<String> known = new HashSet<>(List.of(tolerated));
        known.addAll(List.of(one, other));
        return object(known, "give an object with [" + one + "], [" + other + "] or both, each a number or a string");
    }

    /** The same, with each field as an argument of its own, named as in {@code capacity.max}. */
    Map<String, Argument> fields(String fix, String... known) {
        Map<String, Argument> fields = new HashMap<>();
        object(Set.of(known), fix).forEach((field, value) -> fields.put(field, field(field, value)));
        return fields;
    }

    Argument field(String field, Object value) {
        return new Argument(owner, name + "." + field, value.toString());
    }

    Map<String, Object> object(Set<String> known, String fix) {
        Map<String, Object> fields;
        try {
            fields = text.startsWith("{") ? Json.of(text) : null;
        } catch (ElasticsearchParseException | IllegalArgumentException malformed) {
            fields = null;
        }
        if (fields == null || !known.containsAll(fields.keySet())) {
            throw refusal(fix);
        }
        fields.values().removeIf(Objects::isNull);
        if (!fields.values().stream().allMatch(value -> value instanceof Number || value instanceof String)) {
            throw refusal(fix);
        }
        return fields;
    }

    /** A comma may be a decimal mark or separate thousands, so neither is read. */
    String withCommaHint(String fix) {
        return text.contains(",") ? fix + "; write decimals with a point, and no separators" : fix;
    }

    private BigDecimal number(String fix) {
        if (!NUMBER.matcher(trimmed()).matches()) {
            throw refusal(withCommaHint(fix));
        }
        return new BigDecimal(trimmed());
    }
}
