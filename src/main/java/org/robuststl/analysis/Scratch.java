package org.robuststl.analysis;

import org.robuststl.support.Budget;

/** A budget for memory that is needed only in passing: closing it gives back whatever it still holds. */
final class Scratch implements Budget, AutoCloseable {
    private final Budget budget;
    private long held;

    Scratch(Budget budget) {
        this.budget = budget;
    }

    @Override
    public void reserve(long bytes) {
        budget.reserve(bytes);
        held += bytes;
    }

    @Override
    public void release(long bytes) {
        budget.release(bytes);
        held -= bytes;
    }

    @Override
    public void spend(long work) {
        budget.spend(work);
    }

    @Override
    public void checkCancelled() {
        budget.checkCancelled();
    }

    @Override
    public void close() {
        release(held);
    }
}
