package org.robuststl.elasticsearch.pipeline;

import java.io.IOException;
import java.time.ZoneId;
import java.util.Set;
import org.elasticsearch.common.io.stream.StreamInput;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.Arguments;
import org.robuststl.elasticsearch.request.Exclusions;
import org.robuststl.elasticsearch.request.Parameters;
import org.robuststl.elasticsearch.timeline.BucketKeys;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.support.Internal;

/** The request for a pipeline that analyses a series, and so is bound to that series' source before the search. */
@Internal
public abstract class StlBuilder extends PathBuilder {
    /** A request from another node was checked there, perhaps by a later release that accepts more. */
    private final boolean parsedHere;

    private volatile @Nullable SeriesSpec spec;

    StlBuilder(String name, String type, Arguments given) {
        super(name, type, given, "a metric, or of [_count]");
        parsedHere = true;
    }

    StlBuilder(StreamInput in, String type) throws IOException {
        super(in, type);
        parsedHere = false;
    }

    /** Refuses what cannot work on a histogram with this interval. */
    abstract void check(Interval interval);

    final void bind(SeriesSpec bound) {
        BucketKeys grid = bound.grid();
        if (parsedHere && grid != null) {
            check(grid.interval());
            ZoneId zone = grid.interval().equals(Interval.TIMELESS) ? null : bound.zone();
            Exclusions exclusions = Parameters.read(arguments()).exclusions();
            exclusions.resolve(zone, bound.scope().now());
            if (zone != null) {
                exclusions.check(grid.interval());
            }
        }
        spec = bound;
    }

    /** Null until it is bound, and where only the keys can tell. */
    final @Nullable Interval interval() {
        SeriesSpec bound = spec;
        BucketKeys grid = bound == null ? null : bound.grid();
        return grid == null ? null : grid.interval();
    }

    /** For one reduce. */
    final Analyser analyser(Set<String> known) {
        arguments().requireOnly(known);
        SeriesSpec bound = spec;
        return new Analyser(this, Parameters.read(arguments()), bound == null ? SeriesSpec.unbound() : bound);
    }
}
