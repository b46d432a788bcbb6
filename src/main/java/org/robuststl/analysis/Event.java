package org.robuststl.analysis;

import org.robuststl.detect.Kind;
import org.robuststl.support.Internal;

/**
 * A level shift or a run of anomalies, with the numbers of its worst recent slot in the metric's units.
 *
 * @param start the slot at which it began, which may lie before the recent ones
 * @param baseline for a level shift, what would have been expected without it
 */
@Internal
public record Event(Kind kind, int start, double value, double baseline, double score) {}
