package org.robuststl.forecast;

import java.util.List;
import org.robuststl.forecast.Member.Profile;
import org.robuststl.support.Quantiles;

/** What each member forecasts from one index, in the terms of the {@link History} up to it. */
final class Origin {
    /** The cycles for which drift goes on. */
    static final int HORIZON = 2;

    private static final int WEEKS = 5;
    private static final int SLOW_DRIFT = 3;

    /** The mean error of a profile is taken over so many buckets of the last cycle. */
    private static final int ERROR_SAMPLE = 24;

    /** Its newest error is the mean over this share of a cycle, or one bucket. */
    private static final int NEWEST_PER_CYCLE = 96;

    private static final int PROFILES = Profile.values().length;

    private final Model model;
    private final History history;
    private final List<Member> members;
    private final Continuation continuation;
    private final int index;
    private final double[] profiles = new double[PROFILES];
    private final double[] newestErrors = new double[PROFILES];
    private final double[] meanErrors = new double[PROFILES];
    private final double[] scratch = new double[2 * History.WEEK];

    /** Needs two cycles up to the index, and for weekly members a week and a cycle. */
    Origin(Model model, History history, List<Member> members, int index) {
        this.model = model;
        this.history = history;
        this.members = members;
        this.continuation = new Continuation(model, index, 1);
        this.index = index;
        int newest = Math.max(1, Math.min(ERROR_SAMPLE, history.cycle / NEWEST_PER_CYCLE));
        for (int back = 0; back < newest; back++) {
            addErrors(back, 1.0 / newest, newestErrors);
        }
        int count = Math.min(ERROR_SAMPLE, history.cycle);
        for (int i = 0; i < count; i++) {
            addErrors((int) ((long) i * history.cycle / count), 1.0 / count, meanErrors);
        }
    }

    private void addErrors(int back, double weight, double[] errors) {
        readProfiles(-back);
        double value = history.at(index - back);
        for (int p = 0; p < PROFILES; p++) {
            errors[p] += weight * (value - profiles[p]);
        }
    }

    /** Writes each member's forecast for that many buckets after the index. */
    void forecast(int distance, double[] forecasts) {
        readProfiles(distance);
        double cycles = (double) distance / history.cycle;
        for (int m = 0; m < members.size(); m++) {
            Member member = members.get(m);
            int p = member.profile().index();
            forecasts[m] = profiles[p] + member.carry().after(cycles, newestErrors[p], meanErrors[p]);
        }
    }

    /** At a distance of 0 or less: what each profile expected of a bucket from the cycles before it. */
    private void readProfiles(int distance) {
        set(Profile.FIT, distance > 0 ? history.convert(continued(distance), index) : history.fitted(index + distance));
        int ahead = Math.max(1, Math.floorDiv(distance - 1, history.cycle) + 1);
        int count = gather(distance, history.cycle, 2 * History.WEEK);
        int slow = Math.min(SLOW_DRIFT, count - 1);
        set(Profile.LAST_CYCLE, scratch[0]);
        set(Profile.DRIFTING, scratch[0] + Math.min(ahead, HORIZON) * (scratch[0] - scratch[Math.min(1, slow)]));
        set(
                Profile.DRIFTING_SLOWLY,
                scratch[0] + Math.min(ahead, HORIZON) * (scratch[0] - scratch[slow]) / Math.max(1, slow));
        set(Profile.MEAN_CYCLE, mean(count));
        set(Profile.MEDIAN_CYCLE, Quantiles.median(scratch, Math.min(count, History.WEEK)));
        count = gather(distance, (long) History.WEEK * history.cycle, WEEKS);
        if (count > 0) {
            set(Profile.TWO_WEEKS, mean(Math.min(count, 2)));
            set(Profile.MEAN_WEEK, mean(count));
            set(Profile.MEDIAN_WEEK, Quantiles.median(scratch, count));
        }
    }

    private double continued(int distance) {
        double level = model.parts().trend()[index];
        double sum = level;
        for (int which = 0; which < model.periods().length; which++) {
            sum += history.isNonWeekly(which) ? 0 : continuation.season(which, distance, level);
        }
        return sum;
    }

    /** Copies the history at whole lags before that bucket, newest first and none after the index, and counts it. */
    private int gather(int distance, long lag, int most) {
        int count = 0;
        for (long t = index + distance - lag * Math.max(1, (distance + lag - 1) / lag);
                t >= 0 && count < most;
                t -= lag) {
            scratch[count++] = history.at((int) t);
        }
        return count;
    }

    private double mean(int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += scratch[i];
        }
        return sum / count;
    }

    private void set(Profile profile, double value) {
        profiles[profile.index()] = value;
    }
}
