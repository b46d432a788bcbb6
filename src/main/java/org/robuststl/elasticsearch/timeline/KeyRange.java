package org.robuststl.elasticsearch.timeline;

import org.robuststl.support.Internal;

/** From one key, up to but without another. Either may be infinite. */
@Internal
public record KeyRange(double from, double to) {}
