package org.robuststl.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;

class ArgumentsTest {
    private static void assertRefused(String name, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.startsWith(name), message);
    }

    private static Options options(Options.Method method, int holdout, Double threshold, Integer... periods) {
        return new Options(
                List.of(periods), method, Options.Model.ADDITIVE, holdout, threshold, Direction.BOTH, Tuning.AUTO);
    }

    @Test
    void wrongOptionsAreRefusedByName() {
        for (List<Integer> periods : List.of(List.of(0), List.of(1), List.of(-24), List.of(168, 24), List.of(24, 24))) {
            assertRefused("periods", () -> Options.of(periods));
        }
        assertRefused("method", () -> options(Options.Method.PAPER, 0, null, 24, 168));
        assertRefused("holdout", () -> options(Options.Method.REFINED, -1, null));
        for (double threshold : new double[] {0, -1, Double.NaN, Double.POSITIVE_INFINITY}) {
            assertRefused("threshold", () -> options(Options.Method.REFINED, 0, threshold));
        }
        assertEquals(
                "method",
                assertThrows(NullPointerException.class, () -> options(null, 0, null))
                        .getMessage());
    }

    @Test
    void logsNeedRoomAboveZero() {
        Options logs = Cases.options(0, Options.Method.REFINED, Options.Model.MULTIPLICATIVE, 0);
        Bounds none = new Bounds(-1, 0, true);
        Series series = Series.of(new double[] {1, 2, 3, 4});
        assertRefused("max", () -> Analysis.run(series, logs, none, null, Budget.UNLIMITED));
    }

    @Test
    void optionsStayAsTheyWereChecked() {
        List<Integer> periods = new ArrayList<>(List.of(24));
        Options options = Options.of(periods);
        periods.add(0);
        assertEquals(List.of(24), options.periods());
    }

    @Test
    void aWrongSeriesIsRefusedByName() {
        double[] y = new double[3];
        assertRefused("complete", () -> new Series(y, 4, null, 0, new int[0]));
        assertRefused("complete", () -> new Series(y, -1, null, 0, new int[0]));
        assertRefused("clock", () -> new Series(y, 3, new int[] {0, 1}, 0, new int[0]));
        assertRefused("clock", () -> new Series(y, 3, new int[] {0, -1, 0}, 0, new int[0]));
        assertRefused("day", () -> new Series(y, 3, null, -24, new int[0]));
        assertRefused("calendarPeriods", () -> new Series(y, 3, null, 0, new int[] {1}));
        assertRefused("calendarPeriods", () -> new Series(y, 3, null, 0, new int[] {168, 24}));
        assertRefused("buckets", () -> Cases.run(y).recent(-1, AlertOn.ANY));
    }
}
