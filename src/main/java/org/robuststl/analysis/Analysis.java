package org.robuststl.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.month.MonthSeason;
import org.robuststl.detect.AlertOn;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/**
 * What both aggregations report of a series. Numbers are read by index and are in the metric's units; they are NaN
 * where there is nothing to report, and never infinite.
 */
public final class Analysis {
    /** Two cycles of the shortest period. */
    private static final int FEWEST_VALUES = 4;

    /** For each bucket, apart from finding periods, decomposing and detecting. */
    private static final long WORK = 100;

    /** Whether the series could be decomposed. */
    public enum Status {
        OK,
        INSUFFICIENT_DATA,
        NON_POSITIVE_VALUES
    }

    /**
     * A season that was fitted.
     * @param slots the period, in buckets
     * @param strength from 0 to 1: the share of the variance of season plus remainder that the season explains
     */
    public record Period(int slots, double strength) {}

    /**
     * The newest complete buckets.
     *
     * @param missing buckets without a value, counting any that lie before the series starts
     * @param maxScore NaN when none was judged
     */
    public record Recent(boolean alert, int anomalies, int levelShifts, int missing, double maxScore) {}

    private final Series series;
    private final Status status;
    private final @Nullable String reason;
    private final List<Period> periods;
    private final @Nullable Outcome outcome;
    private final @Nullable Findings findings;

    private Analysis(Series series, Status status, String reason) {
        this.series = series;
        this.status = status;
        this.reason = reason;
        periods = List.of();
        outcome = null;
        findings = null;
    }

    private Analysis(Series series, List<Period> periods, Findings findings) {
        this.series = series;
        status = Status.OK;
        reason = null;
        this.periods = periods;
        this.findings = findings;
        outcome = findings.outcome();
    }

    /** Throws for no data, only through the budget. The memory that the result holds stays reserved. */
    public static Analysis run(Series series, Options options, Budget budget) {
        return run(series, options, Bounds.DEFAULT, null, budget);
    }

    /** The same within other bounds, and with a season by day of the month if {@code months} is not null. */
    @Internal
    public static Analysis run(Series series, Options options, Bounds bounds, @Nullable Months months, Budget budget) {
        if (months != null && series.day() == 0) {
            throw new IllegalArgumentException("months need buckets that divide the day, but the series' day is 0");
        }
        double[] values = series.values();
        boolean logs = options.model() == Options.Model.MULTIPLICATIVE;
        if (logs && bounds.max() <= 0) {
            throw new IllegalArgumentException(
                    "max must be above 0 for a multiplicative model, but is " + bounds.max());
        }
        int end = options.holdout() == 0 ? values.length : Math.max(0, series.complete() - options.holdout());
        budget.spend(WORK * values.length);
        int observed = countFinite(values, end, Double.POSITIVE_INFINITY);
        int nonPositive = logs ? countFinite(values, values.length, 0) : 0;
        if (nonPositive > 0) {
            return new Analysis(series, Status.NON_POSITIVE_VALUES, Reasons.nonPositive(nonPositive));
        }
        if (observed < FEWEST_VALUES) {
            return new Analysis(series, Status.INSUFFICIENT_DATA, Reasons.fewValues(observed, FEWEST_VALUES, options));
        }
        int span = months != null && months.given() ? Seasons.span(values, end) : Integer.MAX_VALUE;
        // A clock change may take an hour from them.
        if (span < (MonthSeason.TWO_MONTHS - 1L) * series.day() + 1) {
            return new Analysis(series, Status.INSUFFICIENT_DATA, Reasons.fewMonths(span / series.day(), options));
        }
        return fit(series, options, bounds.of(values), months, end, budget);
    }

    private static int countFinite(double[] values, int end, double most) {
        int count = 0;
        for (int t = 0; t < end; t++) {
            count += Double.isFinite(values[t]) && values[t] <= most ? 1 : 0;
        }
        return count;
    }

    private static Analysis fit(
            Series series, Options options, Bounds bounds, @Nullable Months months, int end, Budget budget) {
        Units units = Units.of(series.values(), end, options.model() == Options.Model.MULTIPLICATIVE, budget);
        Arena kept = new Arena(budget);
        try (Arena passing = new Arena(budget)) {
            Seasons seasons = Seasons.of(
                    units.normalise(series.values(), kept), end, series, options, months, units, kept, passing);
            Plan plan = seasons.plan();
            if (plan.periods().length > 0 && !plan.grid().repeats(plan.longest())) {
                kept.close();
                return new Analysis(
                        series, Status.INSUFFICIENT_DATA, Reasons.fewCycles(plan.grid(), plan.longest(), options));
            }
            Findings findings = new Fitting(series, options, bounds, units, seasons, end).run(kept, passing);
            Explanation.offer(findings, budget);
            return new Analysis(series, findings.outcome().expected().periods(), findings);
        }
    }

    /** With any status but {@code OK} every number is NaN and there is no anomaly. */
    public Status status() {
        return status;
    }

    /** What to change, unless the status is {@code OK}. */
    public @Nullable String reason() {
        return reason;
    }

    /** Shortest first. */
    public List<Period> periods() {
        return periods;
    }

    /** Whether one of the {@link #periods} is the calendar's month, whose buckets are those of a mean one. */
    @Internal
    public boolean isMonth(int which) {
        return outcome != null && outcome.expected().monthIndex() == which;
    }

    /** The level, with its drift and its steps. */
    public double trend(int t) {
        return outcome == null ? Double.NaN : outcome.expected().trend(t);
    }

    /** All seasons together: their sum, or their product if the model is multiplicative. */
    public double season(int t) {
        return outcome == null ? Double.NaN : outcome.expected().season(t);
    }

    /** The season of one of {@link #periods}. */
    public double season(int which, int t) {
        return outcome == null ? Double.NaN : outcome.expected().season(which, t);
    }

    /** NaN in a bucket without a value. */
    public double remainder(int t) {
        return outcome == null ? Double.NaN : outcome.remainder(t);
    }

    /** Trend and season together. */
    public double baseline(int t) {
        return outcome == null ? Double.NaN : outcome.baseline(t);
    }

    /** What was expected had there been no incident, by the default minimums. Outside incidents it is the baseline. */
    @Internal
    public double expected(int t) {
        return findings == null ? Double.NaN : findings.expected(t);
    }

    /** NaN when only upward deviations count. */
    public double lower(int t) {
        return outcome == null ? Double.NaN : outcome.lower(t);
    }

    /** NaN when only downward deviations count. */
    public double upper(int t) {
        return outcome == null ? Double.NaN : outcome.upper(t);
    }

    /** Above the threshold exactly when the bucket is an anomaly; NaN in a bucket without a value. */
    public double score(int t) {
        return outcome == null ? Double.NaN : outcome.score(t);
    }

    /** 1 above the band, -1 below it, else 0. */
    public int anomaly(int t) {
        return outcome == null ? 0 : outcome.anomaly(t);
    }

    /** The signed size of a lasting change of level that starts in this bucket, else 0. */
    public double levelShift(int t) {
        return outcome == null ? Double.NaN : outcome.levelShift(t);
    }

    /** Sums up that many of the newest complete buckets, whatever the status. */
    public Recent recent(int buckets, AlertOn alertOn) {
        return alerts(Minimums.DEFAULT, Budget.UNLIMITED).recent(buckets, alertOn);
    }

    /** The incidents that meet those minimums, whatever the status. */
    @Internal
    public Alerts alerts(Minimums minimums, Budget budget) {
        return new Alerts(series, findings, minimums, budget);
    }
}
