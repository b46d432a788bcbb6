package org.robuststl.elasticsearch.response;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Analysis;
import org.robuststl.elasticsearch.timeline.Observations;
import org.robuststl.support.Internal;

/**
 * The analysis of one series, with the way back to its buckets.
 *
 * @param indices the index of each bucket, in the histogram's own order
 * @param seasons how many seasons have a field of their own
 * @param outlook null unless {@code capacity} asked for a forecast, and one could be made
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, not shared or compared.
@Internal
public record AnalysedSeries(
        Observations observations,
        int[] indices,
        Analysis analysis,
        int seasons,
        String status,
        @Nullable String reason,
        @Nullable Outlook outlook) {
    static final String OK = "ok";

    /** The statuses that come from the search and not from the analysis. */
    public static final String UNSUITABLE = "unsuitable_interval";

    public static final String MISALIGNED = "misaligned_buckets";
    public static final String NOT_A_COUNTER = "not_a_counter";
    public static final String PENDING = "pending";

    /** The numbers of a bucket, in the order of {@link #write}. Each season follows. */
    static final List<String> FIELDS = List.of(
            "trend",
            "season",
            "remainder",
            "baseline",
            "lower",
            "upper",
            "score",
            "anomaly",
            "level_shift",
            "expected");

    static final int ANOMALY = FIELDS.indexOf("anomaly");

    /** With {@code asked} periods. */
    public static AnalysedSeries of(Observations observations, int[] indices, Analysis analysis, int asked) {
        int periods =
                analysis.status() == Analysis.Status.OK ? analysis.periods().size() : asked;
        String status = analysis.status().name().toLowerCase(Locale.ROOT);
        return new AnalysedSeries(
                observations, indices, analysis, periods > 1 ? periods : 0, status, analysis.reason(), null);
    }

    public AnalysedSeries with(Outlook ahead) {
        return new AnalysedSeries(observations, indices, analysis, seasons, status, reason, ahead);
    }

    static String fieldName(int column) {
        return column < FIELDS.size() ? FIELDS.get(column) : "season_" + (column - FIELDS.size() + 1);
    }

    public int width() {
        return FIELDS.size() + seasons;
    }

    /** Puts the {@link #width} numbers of a bucket into {@code row}, from {@code at}. */
    public void write(int index, double[] row, int at) {
        if (analysis.status() != Analysis.Status.OK) {
            Arrays.fill(row, at, at + width(), Double.NaN);
            return;
        }
        int i = at;
        row[i++] = analysis.trend(index);
        row[i++] = analysis.season(index);
        row[i++] = analysis.remainder(index);
        row[i++] = analysis.baseline(index);
        row[i++] = analysis.lower(index);
        row[i++] = analysis.upper(index);
        row[i++] = analysis.score(index);
        row[i++] = analysis.anomaly(index);
        row[i++] = analysis.levelShift(index);
        row[i++] = analysis.expected(index);
        for (int which = 0; which < seasons; which++) {
            row[i++] = analysis.season(which, index);
        }
    }
}
