package org.robuststl.elasticsearch.timeline;

import org.robuststl.support.Internal;

/** The keys of a {@code histogram}. They are counted from the offset, since adding up 0.1s would drift. */
@Internal
public record NumericKeys(double width, double offset) implements BucketKeys, BucketKeys.Walk {
    @Override
    public Interval interval() {
        return Interval.TIMELESS;
    }

    @Override
    public Walk walk(double first) {
        return this;
    }

    @Override
    public double next(double key) {
        return (Math.rint((key - offset) / width) + 1) * width + offset;
    }

    @Override
    public double tolerance() {
        return width / 2;
    }

    @Override
    public double wallClockIndex(double key) {
        return Double.NaN;
    }
}
