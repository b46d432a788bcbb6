package org.robuststl.elasticsearch.response;

import java.util.LinkedHashMap;
import java.util.Map;
import org.elasticsearch.search.DocValueFormat;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.timeline.KeyFormat;
import org.robuststl.elasticsearch.timeline.Observations;

/** Writes the keys and numbers of a summary's entries, each with its text. */
record Entries(Observations observations, DocValueFormat format) {
    /** For an entry with a formatted key. */
    static final long WORK = 3_000;

    /** For a field of a map, with its boxed number or its text. */
    private static final long FIELD_BYTES = 120;

    long bytes(long fields) {
        return FIELD_BYTES * fields * (DocValueFormat.RAW.equals(format) ? 1 : 2);
    }

    /** A new entry that begins with the key of a bucket. */
    Map<String, @Nullable Object> keyed(int bucket) {
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        putKey(entry, "key", bucket);
        return entry;
    }

    /** Null for a negative bucket. */
    void putKey(Map<String, @Nullable Object> entry, String field, int bucket) {
        putKey(entry, field, bucket < 0 ? null : observations.key(bucket));
    }

    /** Writes both fields even without a key, so that an entry always has the same shape. */
    static void putKey(Map<String, @Nullable Object> entry, String field, KeyFormat.@Nullable Key key) {
        entry.put(field, key != null && Double.isFinite(key.number().doubleValue()) ? key.number() : null);
        entry.put(field + "_as_string", key == null ? null : key.text());
    }

    /** Null for a number that is not finite. */
    void put(Map<String, @Nullable Object> entry, String field, double number) {
        entry.put(field, Double.isFinite(number) ? number : null);
        if (Double.isFinite(number) && !DocValueFormat.RAW.equals(format)) {
            entry.put(field + "_as_string", format.format(number).toString());
        }
    }
}
