package org.robuststl.watcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.robuststl.demo.Rest;

/** What one run of a shell script gave. */
record Script(int status, String out, String err) {
    /** Runs a script as it is shipped, with its options before its other arguments. */
    static Script shipped(String name, List<String> options, String... operands) {
        List<String> arguments = new ArrayList<>(options);
        arguments.addAll(List.of(operands));
        return run(Watch.FOLDER.resolve(name), arguments.toArray(String[]::new));
    }

    static Script run(Path file, String... arguments) {
        List<String> command = new ArrayList<>(List.of("sh", file.toString()));
        command.addAll(List.of(arguments));
        try {
            Path folder = Files.createTempDirectory("script-");
            Path out = folder.resolve("out");
            Path err = folder.resolve("err");
            ProcessBuilder builder =
                    new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
            builder.environment().put("no_proxy", "*");
            builder.environment().put("TMPDIR", folder.toString());
            int status = builder.start().onExit().join().exitValue();
            Script result = new Script(
                    status, Files.readString(out).strip(), Files.readString(err).strip());
            Files.delete(out);
            Files.delete(err);
            // Fails if the script has left a file behind.
            Files.delete(folder);
            return result;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Checks the status, and a pattern for the standard output. */
    Script prints(int expected, String pattern) {
        return expect(expected, out, pattern);
    }

    /** Checks the status, and a pattern for the standard error. */
    Script reports(int expected, String pattern) {
        return expect(expected, err, pattern);
    }

    List<JsonNode> documents() {
        return out.lines().map(Rest::json).toList();
    }

    private Script expect(int expected, String text, String pattern) {
        assertEquals(expected, status, this::toString);
        assertTrue(text.matches("(?s)" + pattern), this::toString);
        return this;
    }
}
