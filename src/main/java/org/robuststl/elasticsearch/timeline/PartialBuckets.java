package org.robuststl.elasticsearch.timeline;

import org.robuststl.support.Internal;

/** The buckets that are neither fitted nor judged. All but {@code NONE} include those that have not ended. */
@Internal
public enum PartialBuckets {
    AUTO,
    FIRST,
    LAST,
    BOTH,
    NONE
}
