package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.mustachejava.DefaultMustacheFactory;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.elasticsearch.core.TimeValue;
import org.elasticsearch.xcontent.ObjectPath;
import org.elasticsearch.xpack.core.watcher.condition.Condition;
import org.robuststl.demo.Rest;

/**
 * A watch's file, and stand-ins for the parts of Watcher that no public jar holds: the search input, the conditions and
 * the templates. It knows only what the shipped files use, and fails on anything else.
 */
final class Watch {
    static final Path FOLDER = Path.of("src/main/dist/watcher");
    /** The files of each release, as users have saved them. Both call themselves 0.1.0, so a commit names each. */
    static final Path FIRST_RELEASE = Path.of("src/test/resources/released/336c13f");

    static final Path SECOND_RELEASE = Path.of("src/test/resources/released/9bed442");

    private static final ObjectMapper JSON = new ObjectMapper();

    private final JsonNode definition;

    /** Makes the two edits that a user makes. */
    Watch(Path folder, String name, String index) {
        this(folder, name, index, UnaryOperator.identity());
    }

    /** Makes a further edit to the file's text. */
    Watch(Path folder, String name, String index, UnaryOperator<String> edit) {
        try {
            String text = edit.apply(Files.readString(folder.resolve(name + ".json")));
            definition = Rest.json(text.replace("my-index", index).replace("my_field", Metrics.FIELD));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        expectOnly(definition, "trigger", "input", "condition", "throttle_period", "actions");
        expectOnly(definition.at("/trigger/schedule"), "interval");
        expectOnly(definition.at("/input/search"), "request", "extract", "timeout");
        expectOnly(definition.at("/input/search/request"), "indices", "body");
        for (JsonNode action : definition.get("actions")) {
            expectOnly(action, "condition", "throttle_period", "logging");
            expectOnly(action.get("logging"), "level", "text");
        }
    }

    JsonNode definition() {
        return definition;
    }

    /** The shipped watch, with its clock set to a date. */
    static Watch at(String date, String name, String index) {
        return new Watch(FOLDER, name, index, text -> text.replace("\"now-", "\"" + date + "||-"));
    }

    /** The duration at a JSON pointer. */
    Duration duration(String pointer) {
        return Duration.ofMillis(TimeValue.parseTimeValue(definition.at(pointer).textValue(), pointer)
                .millis());
    }

    /** The message of each action that fires on a first run, by the action's name. */
    Map<String, String> run(Rest rest) {
        return new InstalledWatch(this).run(search(rest));
    }

    /** Watcher ignores a missing index, and keeps only the paths in {@code extract}. */
    Map<String, Object> search(Rest rest) {
        JsonNode search = definition.at("/input/search");
        String body = search.at("/request/body").toString();
        assertFalse(body.contains("{{"), "Watcher would expand the body as a template");
        List<String> kept = new ArrayList<>();
        search.path("extract").forEach(path -> kept.add(path.textValue()));
        String path = "/" + search.at("/request/indices/0").textValue() + "/_search?ignore_unavailable=true"
                + (kept.isEmpty() ? "" : "&filter_path=" + String.join(",", kept));
        return JSON.convertValue(rest.call("POST", path, body), new TypeReference<>() {});
    }

    /** As in Watcher, the result holds what the path led to, which is then part of the history record. */
    static Condition.Result evaluate(JsonNode condition, Object model) {
        var kind = only(condition);
        if (kind.getKey().equals("always")) {
            return new Condition.Result(null, "always", true);
        }
        if (kind.getKey().equals("script")) {
            return new Condition.Result(
                    null, "script", Expression.holds(kind.getValue().textValue(), model));
        }
        var test = only(kind.getValue());
        Object found = ObjectPath.eval(test.getKey(), model);
        boolean met = holds(kind.getKey(), test.getValue(), found);
        return new Condition.Result(Collections.singletonMap(test.getKey(), found), kind.getKey(), met);
    }

    private static boolean holds(String kind, JsonNode test, Object found) {
        if (kind.equals("compare")) {
            var comparison = only(test);
            return compares(found, comparison.getKey(), plain(comparison.getValue()));
        }
        assertEquals("array_compare", kind);
        expectOnly(test, "path", "eq");
        expectOnly(test.get("eq"), "value", "quantifier");
        assertEquals("some", test.at("/eq/quantifier").textValue());
        List<?> elements = found == null ? List.of() : (List<?>) found;
        return elements.stream()
                .map(element -> ObjectPath.<Object>eval(test.get("path").textValue(), element))
                .anyMatch(value -> compares(value, "eq", plain(test.at("/eq/value"))));
    }

    /** Equal objects are level, two nulls among them. Otherwise only numbers have an order. */
    private static boolean compares(Object found, String operator, Object given) {
        assertFalse(found instanceof String || given instanceof String, "Watcher's rules for text are not modelled");
        double difference = Objects.equals(found, given) ? 0 : Double.NaN;
        if (found instanceof Number a && given instanceof Number b) {
            difference = a.doubleValue() - b.doubleValue();
        }
        return switch (operator) {
            case "eq" -> difference == 0;
            case "gt" -> difference > 0;
            case "gte" -> difference >= 0;
            default -> throw new AssertionError("operator [" + operator + "] is not modelled");
        };
    }

    /** Watcher renders a message as plain text, with no escaping. */
    static String render(String template, Object model) {
        var factory = new DefaultMustacheFactory() {
            @Override
            public void encode(String value, Writer writer) {
                try {
                    writer.write(value);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
        StringWriter text = new StringWriter();
        factory.compile(new StringReader(template), "message").execute(text, model);
        return text.toString();
    }

    private static Object plain(JsonNode node) {
        return JSON.convertValue(node, Object.class);
    }

    private static Map.Entry<String, JsonNode> only(JsonNode object) {
        assertEquals(1, object.size(), object::toString);
        return object.properties().iterator().next();
    }

    private static void expectOnly(JsonNode object, String... names) {
        assertFalse(object.isEmpty(), () -> "expected an object with some of " + List.of(names));
        object.fieldNames().forEachRemaining(name -> assertTrue(Set.of(names).contains(name), name));
    }
}
