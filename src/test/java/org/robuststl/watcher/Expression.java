package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/**
 * A stand-in for Painless, which the test distribution lacks. It knows paths, literals and comparisons joined by
 * {@code &&} and {@code ||}, and fails on anything else. Like Painless, it fails on a null that is not allowed for.
 */
final class Expression {
    private Expression() {}

    static boolean holds(String source, Object model) {
        return Arrays.stream(source.split(" \\|\\| "))
                .anyMatch(all -> Arrays.stream(all.split(" && ")).allMatch(test -> compares(test, model)));
    }

    private static boolean compares(String test, Object model) {
        String[] words = test.split(" ");
        Object left = value(words[0], model);
        if (words.length == 1) {
            return (Boolean) left;
        }
        assertTrue(words.length == 3, test);
        Object right = value(words[2], model);
        return switch (words[1]) {
            case "==" -> Objects.equals(left, right);
            case "!=" -> !Objects.equals(left, right);
            case "<" -> (Integer) left < (Integer) right;
            case ">" -> (Integer) left > (Integer) right;
            default -> throw new AssertionError("the operator in [" + test + "] is not modelled");
        };
    }

    private static Object value(String word, Object model) {
        if (word.matches("'\\w+'")) {
            return word.substring(1, word.length() - 1);
        }
        return switch (word) {
            case "null" -> null;
            case "true", "false" -> Boolean.valueOf(word);
            case "0" -> 0;
            default -> follow(word, model);
        };
    }

    private static Object follow(String path, Object model) {
        assertTrue(path.matches("ctx(\\??\\.\\w+)+"), path);
        Object found = model;
        boolean nullable = false;
        for (String step : path.split("\\.")) {
            if (found != null || !nullable) {
                assertNotNull(found, path);
                found = ((Map<?, ?>) found).get(step.replace("?", ""));
            }
            nullable = step.endsWith("?");
        }
        return found;
    }
}
