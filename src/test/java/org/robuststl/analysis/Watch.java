package org.robuststl.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.robuststl.alert.Incident;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;

/** A scheduled watch over 14 days of a metric with {@code day} buckets a day. It finds the periods by itself. */
record Watch(double[] values, int day, int recent, Direction direction, int holdout) {
    static Watch over(double[] values, int day) {
        return new Watch(values, day, 6, Direction.BOTH, 0);
    }

    Watch recent(int buckets) {
        return new Watch(values, day, buckets, direction, holdout);
    }

    Watch only(Direction side) {
        return new Watch(values, day, recent, side, holdout);
    }

    Watch holdingOut(int buckets) {
        return new Watch(values, day, recent, direction, buckets);
    }

    /** 0 at midnight and 1 at noon. */
    static double daylight(int t, int day) {
        return Math.pow(Math.sin(Math.PI * t / day), 2);
    }

    static double poisson(Random random, double mean) {
        if (mean > 100) {
            return Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
        }
        int count = 0;
        for (double left = mean + Math.log(random.nextDouble()); left > 0; left += Math.log(random.nextDouble())) {
            count++;
        }
        return count;
    }

    /** The index in the metric at which the run that ends at {@code newest} starts. */
    int origin(int newest) {
        return Math.max(0, newest + 1 - 14 * day);
    }

    Analysis run(int newest) {
        double[] seen = Arrays.copyOfRange(values, origin(newest), newest + 1);
        Options options = new Options(
                List.of(), Options.Method.REFINED, Options.Model.ADDITIVE, holdout, null, direction, Tuning.AUTO);
        return Analysis.run(
                new Series(seen, seen.length, null, day, new int[] {day, 7 * day}, origin(newest), 0),
                options,
                Budget.UNLIMITED);
    }

    boolean alerts(int newest) {
        return run(newest).recent(recent, AlertOn.UNUSUAL).alert();
    }

    /** The newest incident, or null. */
    Incident incident(int newest) {
        return run(newest).alerts(Minimums.DEFAULT, Budget.UNLIMITED).newest(1).stream()
                .findFirst()
                .orElse(null);
    }

    List<Event> events(int newest) {
        return run(newest).alerts(Minimums.DEFAULT, Budget.UNLIMITED).events(recent, AlertOn.UNUSUAL);
    }

    /** The runs that alert after one that did not, when each bucket of {@code [from, to)} is recent in one run. */
    List<Integer> pages(int from, int to) {
        List<Integer> alerts = IntStream.iterate(from + recent - 1, t -> t < to, t -> t + recent)
                .filter(this::alerts)
                .boxed()
                .toList();
        return alerts.stream().filter(t -> !alerts.contains(t - recent)).toList();
    }
}
