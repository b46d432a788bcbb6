package org.robuststl.demo;

import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Keeps the readings coming, as an agent would. Without it the hosts soon count as silent. */
final class Feed implements AutoCloseable {
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

    @SuppressWarnings("FutureReturnValueIgnored") // It fails only with the node, and the page then says so.
    Feed(ServiceMetrics metrics, Rest rest) {
        timer.scheduleWithFixedDelay(() -> metrics.append(rest, Instant.now()), 0, 1, TimeUnit.MINUTES);
    }

    /** Waits for a write that is under way, which would otherwise make a deleted index anew. */
    @Override
    public void close() {
        timer.shutdown();
        try {
            timer.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
