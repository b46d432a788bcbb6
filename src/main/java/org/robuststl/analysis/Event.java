package org.robuststl.analysis;

import org.robuststl.alert.Kind;
import org.robuststl.alert.Verdict;
import org.robuststl.support.Internal;

/**
 * A level shift or a run of anomalies, with the numbers of its worst recent bucket in the metric's units.
 *
 * @param start the index at which it began, which may lie before the recent ones
 * @param baseline for a level shift, what would have been expected without it
 * @param pages whether it is a cause of the alert; if not, the verdict says why
 */
@Internal
public record Event(
        Kind kind, int start, double value, double baseline, double score, Verdict verdict, boolean pages) {}
