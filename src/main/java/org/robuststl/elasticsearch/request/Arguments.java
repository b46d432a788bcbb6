package org.robuststl.elasticsearch.request;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.common.xcontent.SuggestingErrorOnUnknown;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.json.JsonXContent;
import org.robuststl.elasticsearch.wire.Json;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/**
 * An aggregation's parameters as they were typed. They travel in this form and only the node that does the final
 * reduce has to understand them, so an older node passes on what a later release adds.
 *
 * @param owner the aggregation, as messages name it
 */
@Internal
public record Arguments(String owner, SortedMap<String, List<String>> values) implements Writeable {
    static final String PERIOD = "period";
    static final String BOUNDS = "bounds";
    static final String EXCLUDE = "exclude";
    public static final String BUCKETS_PATH = "buckets_path";
    static final int MAX_PERIODS = 8;

    private static final int MAX_LENGTH = 1_000;
    private static final int MAX_RANGES = 1_000;

    /** These may hold JSON objects, which are kept as their text. */
    private static final Set<String> OBJECTS = Set.of(SeriesParameters.EXTENDED_BOUNDS, BOUNDS, EXCLUDE, Capacity.NAME);

    /** Reads the aggregation's JSON object, refusing names that are not {@code known}. */
    public static Arguments parse(String owner, XContentParser parser, Set<String> known) throws IOException {
        SortedMap<String, List<String>> values = new TreeMap<>();
        while (parser.nextToken() == XContentParser.Token.FIELD_NAME) {
            String name = parser.currentName();
            checkKnown(owner, name, known);
            List<String> texts = new ArrayList<>();
            if (parser.nextToken() != XContentParser.Token.START_ARRAY) {
                texts.add(text(owner, name, parser));
            } else {
                int most = name.equals(EXCLUDE) ? MAX_RANGES : MAX_PERIODS;
                while (parser.nextToken() != XContentParser.Token.END_ARRAY && texts.size() <= most) {
                    texts.add(text(owner, name, parser));
                }
                checkList(new Argument(owner, name, String.join(", ", texts)), texts.size());
            }
            values.put(name, List.copyOf(texts));
        }
        return new Arguments(owner, values);
    }

    private static void checkKnown(String owner, String name, Set<String> known) {
        if (known.contains(name)) {
            return;
        }
        String suggestion = SuggestingErrorOnUnknown.suggest(name, known);
        String fix = SummaryParameters.NAMES.contains(name) || Parameters.NAMES.contains(name)
                ? " it belongs to [" + Types.SUMMARY + "]"
                : suggestion.isEmpty() ? " use any of " + new TreeSet<>(known) : suggestion;
        throw new IllegalArgumentException(owner + " has no parameter [" + name + "]:" + fix);
    }

    private static void checkList(Argument list, int size) {
        if (list.name().equals(PERIOD)) {
            if (size == 0 || size > MAX_PERIODS) {
                throw list.refusal("list from 1 to " + MAX_PERIODS + " periods, or use [auto]");
            }
        } else if (list.name().equals(EXCLUDE)) {
            if (size > MAX_RANGES) {
                throw list.refusal("list at most " + MAX_RANGES + " ranges");
            }
        } else if (size != 1) {
            throw list.refusal("give one value, not a list");
        }
    }

    private static String text(String owner, String name, XContentParser parser) throws IOException {
        XContentParser.Token token = parser.currentToken();
        String text = switch (token) {
            case VALUE_STRING, VALUE_BOOLEAN -> parser.text();
            case VALUE_NUMBER -> parser.numberValue().toString();
            case VALUE_NULL -> throw new Argument(owner, name, "null").refusal("give a value or leave it out");
            default -> {
                if (token == XContentParser.Token.START_OBJECT && OBJECTS.contains(name)) {
                    yield Strings.toString(JsonXContent.contentBuilder().copyCurrentStructure(parser));
                }
                throw new Argument(owner, name, token == XContentParser.Token.START_ARRAY ? "[...]" : "{...}")
                        .refusal(OBJECTS.contains(name) ? "give an object" : "give a string or a number");
            }
        };
        if (text.length() > MAX_LENGTH) {
            throw new Argument(owner, name, text).refusal("use at most " + MAX_LENGTH + " characters");
        }
        return text;
    }

    public static Arguments read(String owner, StreamInput in) throws IOException {
        return new Arguments(owner, new TreeMap<>(in.readMap(StreamInput::readStringCollectionAsList)));
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeMap(values, StreamOutput::writeString, StreamOutput::writeStringCollection);
    }

    public void toXContent(XContentBuilder builder) throws IOException {
        for (Map.Entry<String, List<String>> entry : values.entrySet()) {
            List<Object> typed = entry.getValue().stream()
                    .<Object>map(
                            text -> OBJECTS.contains(entry.getKey()) && text.startsWith("{") ? Json.of(text) : text)
                    .toList();
            builder.field(entry.getKey(), typed.size() == 1 ? typed.get(0) : typed);
        }
    }

    /** A parameter from a later release must not be ignored by the node that has to apply it. */
    public void requireOnly(Set<String> known) {
        for (String name : values.keySet()) {
            if (!known.contains(name)) {
                throw shown(name)
                        .refusal("the robust-stl plugin on a node that has to apply it does not know"
                                + " this parameter; upgrade it there, or leave the parameter out");
            }
        }
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    List<Argument> all(String name) {
        return values.getOrDefault(name, List.of()).stream()
                .map(text -> new Argument(owner, name, text))
                .toList();
    }

    public Optional<Argument> one(String name) {
        List<String> texts = values.getOrDefault(name, List.of());
        return texts.isEmpty() ? Optional.empty() : Optional.of(new Argument(owner, name, texts.get(0)));
    }

    /** The whole value, list or not, for a message. */
    Argument shown(String name) {
        return new Argument(owner, name, String.join(", ", values.getOrDefault(name, List.of())));
    }

    <E extends Enum<E>> E choice(String name, E fallback) {
        return one(name)
                .map(given -> given.choice(fallback.getDeclaringClass()))
                .orElse(fallback);
    }

    public IllegalArgumentException missing(String name, String fix) {
        return new IllegalArgumentException("[" + name + "] of " + owner + " is missing: " + fix);
    }

    public Arguments without(Collection<String> names) {
        SortedMap<String, List<String>> others = new TreeMap<>(values);
        others.keySet().removeAll(names);
        return new Arguments(owner, others);
    }

    /** Without those that only choose what is told of an analysis, and how. */
    public Map<String, List<String>> thatShapeTheAnalysis() {
        return without(SummaryParameters.NAMES).without(List.of("format")).values;
    }
}
