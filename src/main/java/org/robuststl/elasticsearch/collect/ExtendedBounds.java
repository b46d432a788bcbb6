package org.robuststl.elasticsearch.collect;

import java.time.Instant;
import java.util.function.LongSupplier;
import org.elasticsearch.ElasticsearchParseException;
import org.elasticsearch.index.IndexSettings;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.SeriesParameters;
import org.robuststl.elasticsearch.timeline.Interval;

/** The keys of {@code extended_bounds}, as a {@code date_histogram} finds them. */
record ExtendedBounds(@Nullable Long min, @Nullable Long max) {
    static final ExtendedBounds NONE = new ExtendedBounds(null, null);

    static ExtendedBounds resolve(SeriesParameters parameters, DocValueFormat format, LongSupplier now, long offset) {
        Long min = time("min", parameters, format, now);
        Long max = time("max", parameters, format, now);
        if (min != null && max != null && min > max) {
            throw parameters.refusal(SeriesParameters.EXTENDED_BOUNDS, "[min] must not be after [max]");
        }
        return new ExtendedBounds(key(min, parameters, offset), key(max, parameters, offset));
    }

    private static @Nullable Long time(
            String side, SeriesParameters parameters, DocValueFormat format, LongSupplier now) {
        Object given = parameters.extendedBounds().get(side);
        if (!(given instanceof String text)) {
            return given instanceof Number millis ? millis.longValue() : null;
        }
        try {
            return format.parseLong(text, false, now);
        } catch (ElasticsearchParseException | IllegalArgumentException unreadable) {
            throw parameters.refusal(
                    SeriesParameters.EXTENDED_BOUNDS,
                    "give [" + side + "] in the format of [time_field], or as date math (" + unreadable.getMessage()
                            + ")");
        }
    }

    /** A histogram rounds its bounds before it adds the offset. */
    private static @Nullable Long key(@Nullable Long time, SeriesParameters parameters, long offset) {
        return time == null
                ? null
                : parameters.keys().rounding().prepareForUnknown().round(time) + offset;
    }

    /** A downsampled index holds UTC intervals, and a histogram moves its keys onto them by this much. */
    static long downsampledOffset(SeriesParameters parameters, IndexSettings index) {
        String interval = index.getIndexMetadata().getDownsamplingInterval();
        if (interval == null || !parameters.timeField().equals(SeriesParameters.TIMESTAMP)) {
            return 0;
        }
        long zone = parameters.keys().zone().getRules().getOffset(Instant.EPOCH).getTotalSeconds() * Interval.SECOND;
        return zone % new DateHistogramInterval(interval).estimateMillis();
    }
}
