package org.robuststl.elasticsearch.wire;

import java.io.IOException;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.robuststl.support.Internal;

/**
 * The header of everything that we send between nodes: a version, then a block of bytes for the fields that later
 * releases add. A reader skips what it does not know of that block; the version rises only if that would be wrong.
 */
@Internal
public final class Wire {
    /** The header keeps our formats apart, so no release of Elasticsearch is too old to be sent one. */
    public static final TransportVersion ANY_RELEASE = TransportVersion.fromId(0);

    private static final int VERSION = 1;

    private Wire() {}

    public static void writeHeader(StreamOutput out) throws IOException {
        writeHeader(out, new byte[0]);
    }

    public static void writeHeader(StreamOutput out, byte[] added) throws IOException {
        out.writeVInt(VERSION);
        out.writeByteArray(added);
    }

    /** Returns the block of added fields, which is empty from the first release. */
    public static byte[] readHeader(StreamInput in) throws IOException {
        int version = in.readVInt();
        if (version != VERSION) {
            throw new IllegalArgumentException("another node sent robust-stl wire version [" + version
                    + "], but this node reads [" + VERSION + "]: install the same plugin release on every node");
        }
        return in.readByteArray();
    }
}
