package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.robuststl.analysis.Cases.add;
import static org.robuststl.analysis.Cases.seasonal;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.robuststl.testing.Ledger;

/** What a user who turns the log on is told. */
class ExplanationTest {
    private static final int LENGTH = 48 * 14;

    private static void assertTold(double[] y, String... patterns) {
        List<String> lines = new ArrayList<>();
        Analysis.run(Series.of(y), Options.of(List.of()), Ledger.explainingTo(lines));
        for (String pattern : patterns) {
            assertTrue(lines.stream().anyMatch(line -> line.matches(pattern)), pattern + " in " + lines);
        }
    }

    @Test
    void ofThePeriodsTheStepsAndTheAnomalies() {
        assertTold(
                add(add(seasonal(1, 48, 14), 300, LENGTH, 5), LENGTH - 3, LENGTH - 2, -9),
                "tried a period of 48 buckets: evidence .*, of .* needed",
                "fitted 672 buckets with periods of .48.",
                "steps kept in the trend, newest first: .bucket -372 by [45]\\..* .level shift..",
                "anomalies among the newest buckets: .bucket -3 scores .*");
    }
}
