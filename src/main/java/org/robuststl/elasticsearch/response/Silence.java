package org.robuststl.elasticsearch.response;

import org.robuststl.elasticsearch.request.Length;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.timeline.Observations;
import org.robuststl.support.Internal;

/**
 * How long a series has had no value.
 *
 * @param lastKey of the newest value; negative infinity if there is none
 * @param buckets the complete buckets since then in which a value was due
 * @param justStarted whether its first value lies in a bucket that has not ended
 */
@Internal
public record Silence(double lastKey, int buckets, Interval interval, boolean justStarted) {
    static final Silence UNKNOWN = new Silence(Double.NEGATIVE_INFINITY, 0, Interval.TIMELESS, false);

    public static Silence of(Observations observations) {
        int complete = observations.series().complete();
        int newest = complete - 1;
        int missing = 0;
        for (; newest >= 0 && Double.isNaN(observations.value(newest)); newest--) {
            missing += observations.isMissing(newest) ? 1 : 0;
        }
        Interval interval = observations.timeline().interval();
        // The bucket in progress shows that a series is alive. A later one shows only a wrong clock.
        if (complete < observations.timeline().size() && !Double.isNaN(observations.value(complete))) {
            return new Silence(observations.timeline().key(complete), 0, interval, newest < 0);
        }
        double lastKey =
                newest < 0 ? Double.NEGATIVE_INFINITY : observations.timeline().key(newest);
        return new Silence(lastKey, missing, interval, false);
    }

    boolean hasLasted(Length length) {
        return buckets > 0 && buckets >= length.bucketsToCover(interval);
    }
}
