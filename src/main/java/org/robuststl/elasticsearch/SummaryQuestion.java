package org.robuststl.elasticsearch;

import java.util.Set;
import org.robuststl.detect.AlertOn;

/** The parameters that only the summary takes. */
record SummaryQuestion(Span recent, AlertOn alertOn, int size) {
    static final Set<String> NAMES = Set.of("recent", "alert_on", "size");

    private static final int DEFAULT_SIZE = 10;
    private static final int MAX_SIZE = 65_536;

    static SummaryQuestion read(Arguments arguments) {
        return new SummaryQuestion(
                Span.parse(arguments.one("recent").orElse(new Argument(arguments.owner(), "recent", "1")), 1),
                Question.choice(arguments, "alert_on", AlertOn.UNUSUAL),
                arguments.one("size").map(given -> given.whole(0, MAX_SIZE)).orElse(DEFAULT_SIZE));
    }
}
