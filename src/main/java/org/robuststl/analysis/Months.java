package org.robuststl.analysis;

import java.time.LocalDateTime;
import org.robuststl.support.Internal;

/**
 * Ties a series whose buckets divide the day to the months of the calendar.
 *
 * @param start the middle of the first bucket, on the local wall clock
 * @param given whether a season by day of the month was asked for, beside {@link Options#periods}, and not only allowed
 */
@Internal
public record Months(LocalDateTime start, boolean given) {}
