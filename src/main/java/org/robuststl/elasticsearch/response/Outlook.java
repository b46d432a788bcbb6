package org.robuststl.elasticsearch.response;

import org.robuststl.analysis.Analysis;
import org.robuststl.elasticsearch.timeline.KeyFormat;
import org.robuststl.elasticsearch.timeline.Timeline;
import org.robuststl.support.Internal;

/**
 * The analysis of a series that was extended with gaps, whose expected values are the forecast.
 *
 * @param end the index of the first bucket beyond the forecast horizon
 */
@Internal
public record Outlook(Analysis analysis, Timeline timeline, KeyFormat keyFormat, int end) {}
