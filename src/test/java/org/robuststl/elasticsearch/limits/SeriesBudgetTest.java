package org.robuststl.elasticsearch.limits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.tasks.TaskCancelledException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.elasticsearch.CountingBreaker;
import org.robuststl.elasticsearch.EsLogging;
import org.robuststl.support.Budget;

@ExtendWith(EsLogging.class)
class SeriesBudgetTest {
    private static final Analysis ANALYSIS =
            Analysis.run(Series.of(new double[0]), Options.of(List.of()), Budget.UNLIMITED);

    private final CircuitBreaker breaker = new CountingBreaker(1_000);
    private final SearchScope scope = new SearchScope(0, new Limits(100, 1_000, 250, 2_500), true);
    private final Object reduce = new Object();
    private boolean cancelled;

    private SeriesBudget budget(Object in) {
        return new SeriesBudget("test", scope, in, () -> cancelled, breaker, false);
    }

    @Test
    void workingMemoryEndsWithTheSeriesAndResultsWithTheSearch() {
        try (SeriesBudget budget = budget(reduce)) {
            budget.reserve(500);
            budget.release(200);
            budget.retain(40);
            assertThrows(CircuitBreakingException.class, () -> budget.reserve(900));
            assertThrows(CircuitBreakingException.class, () -> budget.retain(900));
            assertEquals(540, breaker.getUsed());
            budget.reserve(200);
            assertEquals(540, breaker.getUsed(), "what was released is used again");
        }
        assertEquals(40, breaker.getUsed());
        scope.close();
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void anExplanationIsOnlyPutTogetherForTheDebugLog() {
        List<String> asked = new ArrayList<>();
        budget(reduce).explain(() -> String.valueOf(asked.add("off")));
        Configurator.setLevel("org.robuststl", Level.DEBUG);
        try {
            budget(reduce).explain(() -> String.valueOf(asked.add("on")));
        } finally {
            Configurator.setLevel("org.robuststl", Level.INFO);
        }
        assertEquals(List.of("on"), asked);
    }

    @Test
    void aReduceThatOutlivesItsSearchLeaksNothing() {
        try (SeriesBudget budget = budget(reduce)) {
            budget.reserve(10);
            scope.close();
            budget.retain(40);
            budget.shared("key", 2, () -> ANALYSIS);
            budget.release(10);
        }
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void eachReduceHasTheLimitsToItself() {
        budget(reduce).spend(600);
        budget(reduce).retain(40);
        assertThrows(IllegalArgumentException.class, () -> budget(reduce).spend(600));
        budget(new Object()).spend(600);
        assertEquals(0, breaker.getUsed(), "the earlier results are gone");
    }

    @Test
    void aPollLeavesTheMemoryOfAnotherReduceAlone() {
        budget(reduce).retain(40);
        CompletableFuture.runAsync(
                        () -> {
                            budget(new Object()).retain(7);
                            budget(new Object()).retain(5);
                        },
                        task -> new Thread(task).start())
                .join();
        assertEquals(45, breaker.getUsed());
        scope.close();
        assertEquals(0, breaker.getUsed());
    }

    @Test
    void aSharedAnalysisIsMadeOnceAndChargedUntilItsLastReader() {
        AtomicLong made = new AtomicLong();
        for (long left : new long[] {300, 300, 0}) {
            try (SeriesBudget budget = budget(reduce)) {
                budget.shared("key", 3, () -> {
                    made.incrementAndGet();
                    budget.reserve(300);
                    return ANALYSIS;
                });
            }
            assertEquals(left, breaker.getUsed());
        }
        assertEquals(1, made.get());
    }

    @Test
    void refusesAtTheFirstReaderWhatAllReadersWouldExceed() {
        assertThrows(IllegalArgumentException.class, () -> budget(reduce).admit(30, 4));
        budget(reduce).admit(30, 3);
    }

    @Test
    void workCannotOverflowPastTheLimit() {
        budget(reduce).spend(1);
        assertThrows(IllegalArgumentException.class, () -> budget(reduce).spend(Long.MAX_VALUE));
    }

    @Test
    void cancellationEndsTheWork() {
        SeriesBudget budget = budget(reduce);
        budget.checkCancelled();
        cancelled = true;
        assertThrows(TaskCancelledException.class, budget::checkCancelled);
        assertThrows(TaskCancelledException.class, () -> budget.spend(1));
    }
}
