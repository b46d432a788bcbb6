package org.robuststl.elasticsearch.limits;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;

/**
 * Working memory that is on the breaker but not in use, and the spare arrays that fill some of it. They never take more
 * than that, so reuse does not raise the peak.
 */
final class Workspace {
    /** A shorter array is sooner made than found. */
    private static final int SHORTEST = 256;

    /** In the order that they were given back. */
    private final List<double[]> spare = new ArrayList<>();

    private long spareBytes;
    private long free;

    long free() {
        return free;
    }

    /** Drops the spare arrays that no longer fit. */
    void setFree(long bytes) {
        free = bytes;
        while (spareBytes > free) {
            spareBytes -= Arena.bytesOfDoubles(spare.remove(0).length);
        }
    }

    /** Offers an array whose bytes have just been set free. */
    void put(double[] array) {
        if (array.length >= SHORTEST) {
            spare.add(array);
            spareBytes += Arena.bytesOfDoubles(array.length);
            setFree(free);
        }
    }

    /** A spare array of zeros, whose bytes are still to be reserved; or null. */
    double @Nullable [] take(long length) {
        for (int i = spare.size() - 1; i >= 0; i--) {
            if (spare.get(i).length == length) {
                double[] array = spare.remove(i);
                spareBytes -= Arena.bytesOfDoubles(length);
                Arrays.fill(array, 0);
                return array;
            }
        }
        return null;
    }
}
