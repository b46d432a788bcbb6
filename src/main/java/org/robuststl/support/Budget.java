package org.robuststl.support;

import java.util.function.Supplier;

/**
 * The numerics' only view of their host: memory, work, cancellation and its log. Any method but {@link #release} may throw an
 * unchecked exception to end the computation, and the host then gives back whatever is still reserved.
 */
public interface Budget {
    /** Never refuses. */
    Budget UNLIMITED = new Budget() {
        @Override
        public void reserve(long bytes) {}

        @Override
        public void release(long bytes) {}

        @Override
        public void spend(long work) {}

        @Override
        public void checkCancelled() {}
    };

    /** Announces memory before it is allocated. */
    void reserve(long bytes);

    /** Gives back memory that is no longer reachable. */
    void release(long bytes);

    /**
     * Announces work before it is done, so that too much is refused at once. A unit takes about a nanosecond, but is
     * counted from sizes and never from a clock: every node refuses the same requests.
     */
    void spend(long work);

    /** Called at least every few milliseconds of work. */
    void checkCancelled();

    /** Reserves an array of zeros, which may have been used before. */
    @Internal
    default double[] doubles(long length) {
        reserve(Arena.bytesOfDoubles(length));
        return new double[Math.toIntExact(length)];
    }

    /** Releases an array from {@link #doubles}. Nothing may read it again. */
    @Internal
    default void recycle(double[] array) {
        release(Arena.bytesOfDoubles(array.length));
    }

    /** Offers the reason for a decision. The line is only put together if the host asks for it. */
    @Internal
    default void explain(Supplier<String> line) {}
}
