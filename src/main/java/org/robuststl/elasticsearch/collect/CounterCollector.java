package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.index.fielddata.SortedNumericDoubleValues;
import org.elasticsearch.index.mapper.TimeSeriesIdFieldMapper;
import org.elasticsearch.search.aggregations.support.ValuesSource;
import org.jspecify.annotations.Nullable;

/** The counters of each series on a shard: one for each time series of a time-series index, and otherwise just one. */
final class CounterCollector {
    /** At most one map, with its entry and key, and an entry in the map of those. */
    private static final int ENTRY_BYTES = 288;

    private final ValuesSource.Numeric field;
    private final Rounding.Prepared rounding;
    private final LongConsumer charge;
    private final Map<Long, Map<BytesRef, Readings>> counters = new HashMap<>();

    CounterCollector(ValuesSource.Numeric field, Rounding.Prepared rounding, LongConsumer charge) {
        this.field = field;
        this.rounding = rounding;
        this.charge = charge;
    }

    /** Reads one segment. */
    final class Leaf {
        private final SortedNumericDoubleValues values;
        private final SortedDocValues ids;

        /** The last look-up: a time-series index keeps the documents of a counter together. */
        private @Nullable Readings readings;

        private long lastSeries;
        private int lastOrdinal;

        private Leaf(LeafReaderContext segment) throws IOException {
            values = field.doubleValues(segment);
            ids = DocValues.getSorted(segment.reader(), TimeSeriesIdFieldMapper.NAME);
        }

        void collect(int doc, long series, long time) throws IOException {
            if (!values.advanceExact(doc)) {
                return;
            }
            int ordinal = ids.advanceExact(doc) ? ids.ordValue() : -1;
            if (readings == null || series != lastSeries || ordinal != lastOrdinal) {
                readings = find(series, ordinal < 0 ? new BytesRef() : ids.lookupOrd(ordinal));
                lastSeries = series;
                lastOrdinal = ordinal;
            }
            for (int i = values.docValueCount(); i > 0; i--) {
                double value = values.nextValue();
                if (Double.isFinite(value)) {
                    readings.add(time, value);
                }
            }
        }
    }

    Leaf leaf(LeafReaderContext segment) throws IOException {
        return new Leaf(segment);
    }

    private Readings find(long series, BytesRef id) {
        Map<BytesRef, Readings> ofSeries = counters.computeIfAbsent(series, added -> new HashMap<>());
        Readings readings = ofSeries.get(id);
        if (readings == null) {
            charge.accept((long) ENTRY_BYTES + id.length);
            readings = new Readings(rounding::round, charge);
            ofSeries.put(BytesRef.deepCopyOf(id), readings);
        }
        return readings;
    }

    /** In order of id. */
    List<Counter> of(long series) {
        List<Counter> found = new ArrayList<>();
        counters.getOrDefault(series, Map.of()).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(entry -> found.add(entry.getValue().finish(entry.getKey())));
        return found;
    }
}
