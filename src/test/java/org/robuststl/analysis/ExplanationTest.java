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
    void ofThePeriodsTheStepsAndWhatPaged() {
        assertTold(
                add(add(seasonal(1, 48, 14), 300, LENGTH, 5), LENGTH - 3, LENGTH - 2, -9),
                "tried a period of 48 buckets: evidence .*, of .* needed",
                "fitted 672 buckets with periods of .48.",
                "steps kept in the trend, newest first: .bucket -372 by [45]\\..* .level shift, unusual..",
                "bucket -3 is below the forecast from 1 back by [1-9]\\.\\d+ of its limit",
                "anomalies among the newest buckets: .bucket -3 scores .* .unusual..");
    }

    @Test
    void ofWhyNothingPaged() {
        double[] y = seasonal(1, 48, 14);
        assertTold(y, "of the newest values, .* from 1 back: -?[0-3]\\.\\d+ sigmas, where up to 4.5 are noise");
        assertTold(add(y, LENGTH - 30, LENGTH - 6, -9), "bucket -6 is only the way back from what began in bucket -30");
        for (int t = 5; t < LENGTH; t += 45 + t % 19) {
            y[t] += 6;
        }
        y[LENGTH - 1] += 6;
        assertTold(
                y,
                "bucket -1 is above the forecast from 1 back by 0\\.\\d+ of its limit",
                "anomalies among the newest buckets: .bucket -1 scores [0-9.]+ .not unusual.*");
    }
}
