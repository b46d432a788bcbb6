package org.robuststl.elasticsearch;

/** The keys of a {@code histogram}. They are counted from the offset, since adding up 0.1s would drift. */
record NumericGrid(double width, double offset) implements Grid, Grid.Walk {
    @Override
    public Step step() {
        return Step.TIMELESS;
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
    public double place(double key) {
        return Double.NaN;
    }
}
