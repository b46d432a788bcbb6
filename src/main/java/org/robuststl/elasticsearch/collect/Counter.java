package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.function.LongConsumer;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;

/**
 * One counter of a group, as the readings that its increase depends on: the first and last of each bucket, and those on
 * both sides of a fall. Parts from several shards merge by putting their readings in order of time.
 *
 * @param id the time series, or empty outside a time-series index
 * @param seen how many readings there were, kept or not
 * @param readings with the time as the key
 */
record Counter(BytesRef id, long seen, PackedBuckets readings) implements Writeable {
    static Counter read(StreamInput in, LongConsumer probe) throws IOException {
        return new Counter(in.readBytesRef(), in.readVLong(), PackedBuckets.read(in, false, probe));
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeBytesRef(id);
        out.writeVLong(seen);
        readings.writeTo(out);
    }
}
