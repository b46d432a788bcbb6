package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.elasticsearch.xcontent.ObjectPath;
import org.robuststl.demo.Rest;

/**
 * Runs a shipped watch once, as Watcher would. It knows only the parts of the format that the shipped files use, and
 * fails on any other.
 */
final class Watch {
    static final Path FOLDER = Path.of("src/main/dist/watcher");

    private static final ObjectMapper JSON = new ObjectMapper();

    private final JsonNode definition;

    /** Makes the two edits that a user makes. */
    Watch(String name, String index) {
        try {
            String text = Files.readString(FOLDER.resolve(name + ".json"));
            definition = Rest.json(text.replace("my-index", index).replace("my_field", Metrics.FIELD));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        expectOnly(definition, "trigger", "input", "condition", "throttle_period", "actions");
        expectOnly(definition.at("/trigger/schedule"), "interval");
        expectOnly(definition.at("/input/search"), "request", "extract");
        expectOnly(definition.at("/input/search/request"), "indices", "body");
    }

    JsonNode definition() {
        return definition;
    }

    /** The message of each action that fires, by the action's name. */
    Map<String, String> run(Rest rest) {
        Map<String, Object> model =
                Map.of("ctx", Map.of("payload", search(rest), "execution_time", ZonedDateTime.now(ZoneOffset.UTC)));
        Map<String, String> messages = new LinkedHashMap<>();
        if (holds(definition.get("condition"), model)) {
            for (var entry : definition.get("actions").properties()) {
                JsonNode action = entry.getValue();
                expectOnly(action, "condition", "throttle_period", "logging");
                expectOnly(action.get("logging"), "level", "text");
                if (!action.has("condition") || holds(action.get("condition"), model)) {
                    messages.put(
                            entry.getKey(), render(action.at("/logging/text").textValue(), model));
                }
            }
        }
        return messages;
    }

    /** Watcher ignores a missing index, and keeps only the paths in {@code extract}. */
    private Object search(Rest rest) {
        JsonNode search = definition.at("/input/search");
        String body = search.at("/request/body").toString();
        assertFalse(body.contains("{{"), "Watcher would expand the body as a template");
        List<String> kept = new ArrayList<>();
        search.path("extract").forEach(path -> kept.add(path.textValue()));
        String path = "/" + search.at("/request/indices/0").textValue() + "/_search?ignore_unavailable=true"
                + (kept.isEmpty() ? "" : "&filter_path=" + String.join(",", kept));
        return plain(rest.call("POST", path, body));
    }

    private static boolean holds(JsonNode condition, Object model) {
        var kind = only(condition);
        if (kind.getKey().equals("always")) {
            return true;
        }
        var test = only(kind.getValue());
        Object found = ObjectPath.eval(test.getKey(), model);
        if (kind.getKey().equals("compare")) {
            var comparison = only(test.getValue());
            return compares(found, comparison.getKey(), plain(comparison.getValue()));
        }
        assertEquals("array_compare", kind.getKey());
        JsonNode each = test.getValue();
        expectOnly(each, "path", "eq");
        expectOnly(each.get("eq"), "value", "quantifier");
        assertEquals("some", each.at("/eq/quantifier").textValue());
        List<?> elements = found == null ? List.of() : (List<?>) found;
        return elements.stream()
                .map(element -> ObjectPath.<Object>eval(each.get("path").textValue(), element))
                .anyMatch(value -> compares(value, "eq", plain(each.at("/eq/value"))));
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
    private static String render(String template, Object model) {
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
