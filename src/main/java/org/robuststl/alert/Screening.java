package org.robuststl.alert;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * Picks the forecast errors at one horizon that stand out, and gives each its features. An error is judged by its size and,
 * if the metric is never negative, as a ratio: noisy traffic that dies falls by few sigmas, but by a large factor.
 */
final class Screening {
    /** An error is a candidate from this many times the usual one. */
    private static final double STANDS_OUT = 1.15;

    /** No ratio is rare while its sigma would be under this. The size of such an error says the same. */
    private static final double LEAST_RATIO_SIGMA = 0.04;

    /** A phase is erratic when its errors count for less than this. */
    private static final double ERRATIC = 0.6;

    /** There, the few large errors say little about how large the next can be. */
    private static final double ERRATIC_MARGIN = 1.6;

    /** Beyond this log of its rarity, an error is hardly more likely to be labelled. */
    private static final double RARE = 1.1;

    /** The blocks that count as lately. */
    private static final int LATELY = 48;

    /** The values that it takes to know the tail of sudden errors, and of slow ones. */
    private static final double ESTABLISHED = 500;

    private static final double SLOWLY_ESTABLISHED = 3_000;

    /** For one value's floors and features. */
    private static final long CANDIDATE_WORK = 3_000;

    private static final List<Feature> FEATURES = List.of(Feature.values());

    /** What is the same at every horizon. */
    record Shared(
            Observed series,
            ForecastErrors forecasts,
            PhaseNoise noise,
            NoiseFloor floor,
            EdgeTiming timing,
            Jumps jumps,
            Recurrence sudden) {}

    private final Shared shared;
    private final Observed series;
    private final Horizon horizon;
    private final double[] errors;
    private final double[] weights;
    private final double[] evened;
    private final double[] ratios;
    private final ErrorScale bySize;
    private final @Nullable ErrorScale byRatio;
    private final Recurrence recurrence;
    private final Budget budget;

    Screening(Shared shared, Horizon horizon, double[] errors, Arena arena) {
        this.shared = shared;
        this.horizon = horizon;
        this.errors = errors;
        series = shared.series();
        budget = arena;
        weights = shared.noise().weights(errors, horizon.ahead);
        evened = shared.noise().evenOut(errors, weights, arena.doubles(errors.length));
        bySize = new ErrorScale(series, evened, horizon, shared.floor().sigma);
        boolean hasRatios = !Double.isNaN(series.ratioOrigin);
        ratios = hasRatios ? ratios(arena.doubles(errors.length)) : evened;
        byRatio = hasRatios ? new ErrorScale(series, ratios, horizon, LEAST_RATIO_SIGMA) : null;
        recurrence = new Recurrence(series, errors, horizon);
    }

    private double[] ratios(double[] target) {
        for (int i = 0; i < target.length; i++) {
            target[i] = series.ratio(i, errors[i]);
        }
        return target;
    }

    /** The usual error at each group of phases. */
    double[] usualByPhase() {
        double[] usual = weights.clone();
        for (int g = 0; g < usual.length; g++) {
            usual[g] = bySize.usual / weights[g];
        }
        return usual;
    }

    void find(Consumer<Candidate> found) {
        // The first forecasts rest on too few values.
        for (int i = next(Math.min(horizon.memory(), series.learnt / 2)); i < errors.length; i = next(i + 1)) {
            budget.spend(CANDIDATE_WORK);
            budget.checkCancelled();
            judge(i, found);
        }
    }

    private int next(int from) {
        double bar = STANDS_OUT * bySize.usual;
        double ratioBar = byRatio == null ? bar : STANDS_OUT * byRatio.usual;
        int i = from;
        while (i < errors.length && !(Math.abs(evened[i]) > bar || Math.abs(ratios[i]) > ratioBar)) {
            i++;
        }
        return i;
    }

    private void judge(int i, Consumer<Candidate> found) {
        int side = errors[i] > 0 ? 1 : -1;
        double weight = weights[shared.noise().group(i)];
        double perSize = weight / bySize.usual(i, side) / bySize.risen(i, horizon);
        double perRatio = byRatio == null ? 0 : 1 / byRatio.usual(i, side) / byRatio.risen(i, horizon);
        if (!(Math.abs(errors[i]) * perSize > STANDS_OUT || Math.abs(ratios[i]) * perRatio > STANDS_OUT)
                || !series.canBeJudged(i)) {
            return;
        }
        // The windows in which other cycles are searched grow with the period.
        budget.spend(series.period());
        double size = shared.timing().unexplained(i, side, Math.abs(errors[i]));
        double ratio = Math.abs(series.ratio(i, side * size));
        double absolute = size * perSize;
        double relative = byRatio == null ? 0 : ratio * perRatio;
        if (!(size > 0 && Math.max(absolute, relative) > STANDS_OUT)) {
            return;
        }
        double most = Math.min(
                shared.floor().sigmas(i, side * size, horizon) / ErrorScale.USUAL_SIGMAS, size / recurring(i, side));
        absolute = Math.min(most, absolute);
        relative = Math.min(most, relative);
        if (absolute > STANDS_OUT && !bySize.comesDaily(size * weight, i, side)) {
            found.accept(describe(i, side * size, bySize, size * weight, absolute));
        }
        if (byRatio != null && relative > Math.max(STANDS_OUT, absolute)) {
            found.accept(describe(i, side * size, byRatio, ratio, relative));
        }
    }

    private boolean isErratic(int i) {
        return weights[shared.noise().group(i)] < ERRATIC;
    }

    /** The size of error that is usual at a value's phase because it recurs there. */
    private double recurring(int i, int side) {
        boolean erratic = isErratic(i);
        double own = recurrence.recurring(i, side, erratic) * (erratic ? ERRATIC_MARGIN : 1);
        if (!erratic && !horizon.isSlow()) {
            return own;
        }
        // A job that moves by a bucket errs by its whole size in a short mean, and by that bucket's share of a long
        // one.
        double moved = shared.sudden().recurring(i, side, true);
        return Math.max(own, horizon.isSlow() ? moved / horizon.width : ERRATIC_MARGIN * moved);
    }

    /** {@code measure} is the error's size on that scale, where it is so many {@code times} the usual one. */
    private Candidate describe(int i, double error, ErrorScale scale, double measure, double times) {
        int side = error > 0 ? 1 : -1;
        double size = Math.abs(error);
        BlockMaxima maxima = scale.maxima;
        // A slow error has been building up since its forecast was made.
        int onset = horizon.isSlow() ? Math.max(0, i - horizon.ahead) : i;
        double tail = log(scale.usual(i, side) / scale.typical, 0, 2);
        // The end of a burst that was no incident is a rare fall too, but only leads back to normal.
        double outward = share(side * shared.forecasts().aboveLongRun(i, horizon), size);
        double record = outward * log(Math.min(times, measure / maxima.reachedBy(1, i, side)), 0, 1);
        double rarity = log(times, 0, 2 * RARE);
        float[] features = new float[FEATURES.size()];
        for (int k = 0; k < features.length; k++) {
            features[k] = (float)
                    switch (FEATURES.get(k)) {
                        case RARITY -> Math.min(rarity, RARE);
                        case SIZE -> log(Math.min(times, size / bySize.usual), 0, RARE);
                        case FAR_BEYOND -> outward * Math.max(0, rarity - RARE) * Math.max(0, 1 - tail / 1.5);
                        case RECORD -> record;
                        case RELATIVE_SIZE -> outward * series.relativeSize(i, error) * Math.min(rarity, 1);
                        case VISIBLE_SIZE -> log(size / series.range(), -3, 0.5);
                        case NEW_EXTREME ->
                            share(side > 0 ? series.values[i] - series.high : series.low - series.values[i], size);
                        case PHASE_EXTREME -> isErratic(i) ? 0 : share(recurrence.beyondOtherCycles(i, side), size);
                        case FALL -> side < 0 ? 1 : 0;
                        case HEAVY_TAIL -> (1 - record / 2) * tail;
                        case FREQUENT_LATELY ->
                            log(1 + maxima.countBefore(onset, LATELY, side, measure / Math.min(2, times / 1.3)), 0, 3);
                        case SAME_LAST_CYCLE -> share(recurrence.precedent(i, 1, side), size);
                        case SAME_LAST_WEEK -> share(recurrence.precedent(i, Observed.DAYS_IN_A_WEEK, side), size);
                        case MEAN_REVERSION -> 1 - outward;
                        case MOVED -> share(side * (series.values[i] - series.values[onset]), size);
                        case ONE_JUMP -> shared.jumps().share(onset, i, side, size);
                        case SHORT_HISTORY ->
                            (1 - record / 2)
                                    * log((horizon.isSlow() ? SLOWLY_ESTABLISHED : ESTABLISHED) / series.learnt, 0, 2);
                    };
        }
        return new Candidate(
                Candidate.Cause.FORECAST_ERROR, i, i - horizon.ahead + 1, series.buckets[i], horizon, error, features);
    }

    private static double log(double ratio, double least, double most) {
        // A ratio of at most 1 mostly needs no logarithm.
        return ratio > (least < 0 ? 0 : 1) ? Quantiles.clamp(StrictMath.log(ratio), least, most) : least;
    }

    private static double share(double part, double whole) {
        return Quantiles.clamp(part / whole, 0, 1);
    }
}
