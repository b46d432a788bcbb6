package org.robuststl.elasticsearch.wire;

import org.robuststl.support.Internal;

/** The aggregations' names, in requests and on the wire. */
@Internal
public final class Types {
    public static final String BUCKETS = "robust_stl";
    public static final String SUMMARY = "robust_stl_summary";
    public static final String SERIES = "robust_stl_series";
    public static final String FLEET = "robust_stl_fleet";

    private Types() {}

    /** An aggregation, as messages name it. */
    public static String describe(String type, String name) {
        return type + " aggregation [" + name + "]";
    }
}
