package org.robuststl.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.month.MonthSeason;
import org.robuststl.detect.Fit;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/** A fit with the month's season put back and held within bounds, read in the metric's units. */
final class Expectation {
    private final Fit fit;
    private final Units units;
    private final Bounds bounds;
    private final double @Nullable [] month;

    /** The month's mean effect belongs to the trend, as that of any season does. */
    private final double monthMean;

    private final List<Analysis.Period> periods = new ArrayList<>();
    private final List<double[]> seasons;
    private final int monthIndex;

    /** The bounds in the units of the fit. */
    private final double min;

    private final double max;

    /** Clamps the fit's baseline in place, so that the detector judges by the baseline that is reported. */
    Expectation(Fit fit, double @Nullable [] month, int day, Units units, Bounds bounds, Arena passing) {
        this.fit = fit;
        this.units = units;
        this.bounds = bounds;
        this.month = month;
        seasons = new ArrayList<>(Arrays.asList(fit.seasons()));
        double[] strengths = Strength.of(fit);
        for (int which = 0; which < strengths.length; which++) {
            periods.add(new Analysis.Period(fit.periods()[which], strengths[which]));
        }
        int buckets = (int) Math.round(MonthSeason.DAYS * day);
        monthIndex = month == null
                ? -1
                : (int) Arrays.stream(fit.periods())
                        .filter(period -> period <= buckets)
                        .count();
        monthMean = month == null
                ? 0
                : Arrays.stream(month, 0, fit.fitted()).average().orElse(0);
        if (month != null) {
            seasons.add(monthIndex, month);
            periods.add(monthIndex, new Analysis.Period(buckets, strength(month, buckets, passing)));
        }
        min = units.normalise(bounds.min());
        max = units.normalise(bounds.max());
        clamp(fit.baseline());
    }

    private void clamp(double[] baseline) {
        for (int t = 0; t < baseline.length; t++) {
            baseline[t] = Quantiles.clamp(baseline[t], min - month(t), max - month(t));
        }
    }

    private double strength(double[] effects, int buckets, Arena passing) {
        double[][] season = passing.doubles(1, effects.length);
        Arrays.setAll(season[0], t -> effects[t] - monthMean);
        return Strength.of(new Fit(
                fit.values(),
                fit.trend(),
                fit.baseline(),
                fit.steps(),
                fit.fitted(),
                new int[] {buckets},
                fit.places(),
                fit.rounding(),
                season,
                new int[][] {fit.places()},
                fit.forecastError()))[0];
    }

    Bounds bounds() {
        return bounds;
    }

    /** Shortest first. */
    List<Analysis.Period> periods() {
        return List.copyOf(periods);
    }

    /** Among the {@link #periods}, or -1. */
    int monthIndex() {
        return monthIndex;
    }

    private double month(int t) {
        return month == null ? 0 : month[t];
    }

    double trend(int t) {
        return seasons.isEmpty() ? baseline(t) : level(fit.trend()[t] + monthMean);
    }

    double baseline(int t) {
        return baseline(t, 0);
    }

    /** What a value in the units of the fit, less the month's season, is in the metric's. */
    double inMetricUnits(int t, double y) {
        return level(y + month(t));
    }

    /** With a distance added in the units of the fit. */
    double baseline(int t, double distance) {
        return level(fit.baseline()[t] + month(t) + distance);
    }

    /** What is at a bound in the units of the fit is exactly that bound. */
    private double level(double y) {
        if (y <= min && Double.isFinite(bounds.min())) {
            return bounds.min();
        }
        return y >= max && Double.isFinite(bounds.max()) ? bounds.max() : bounds.clamp(units.level(y));
    }

    /** What the trend leaves of the baseline, so that the parts add up whatever was clamped or rounded. */
    double season(int t) {
        return units.remainder(baseline(t), trend(t));
    }

    /** Each season bears a share of what the bounds took, in proportion to its size. */
    double season(int which, int t) {
        double sum = 0;
        double sizes = 0;
        for (int other = 0; other < seasons.size(); other++) {
            sum += fitted(other, t);
            sizes += Math.abs(fitted(other, t));
        }
        double trend = Math.max(min, Math.min(max, fit.trend()[t] + monthMean));
        double taken = fit.baseline()[t] + month(t) - trend - sum;
        return units.part(fitted(which, t) + (sizes == 0 ? 0 : taken * (Math.abs(fitted(which, t)) / sizes)));
    }

    private double fitted(int which, int t) {
        return seasons.get(which)[t] - (which == monthIndex ? monthMean : 0);
    }

    /** The size in the metric's units of a change of the trend that ends in this bucket. */
    double change(int t, double size) {
        return units.change(fit.trend()[t] + monthMean, size);
    }
}
