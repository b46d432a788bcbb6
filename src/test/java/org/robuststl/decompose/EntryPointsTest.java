package org.robuststl.decompose;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.robuststl.decompose.refined.RefinedStl;
import org.robuststl.detect.Fit;
import org.robuststl.period.PeriodFinder;
import org.robuststl.solver.L1TrendFit;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;
import org.robuststl.testing.Synthetic;

/** What the public stages refuse, and how soon. */
class EntryPointsTest {
    private static final Budget ANY = Budget.UNLIMITED;

    private final double[] y = Synthetic.metric(1, 24, 20).build().normalised().values();

    private static Tuning passes(int most, double tolerance) {
        return new Tuning(null, null, null, null, null, null, null, null, null, most, tolerance);
    }

    private static void assertNames(String cause, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void wrongArgumentsAreNamed() {
        assertNames("[periods]", () -> RefinedStl.decompose(y, new int[] {0}, Tuning.AUTO, ANY));
        assertNames("[periods]", () -> RefinedStl.decompose(y, new int[] {48, 24}, Tuning.AUTO, ANY));
        assertNames("[periods]", () -> PaperStl.decompose(y, 1, Tuning.AUTO, ANY));
        assertNames("two cycles", () -> PaperStl.decompose(y, 241, Tuning.AUTO, ANY));
        assertNames("last bucket", () -> PaperStl.decompose(new double[] {0, 1, Double.NaN}, 0, Tuning.AUTO, ANY));
        assertNames("infinite", () -> PeriodFinder.find(new double[] {0, Double.NEGATIVE_INFINITY}, new int[0], ANY));
        assertNames("[calendarPeriods]", () -> PeriodFinder.find(y, new int[] {0}, ANY));
        assertNames("[lag]", () -> L1TrendFit.solve(y, 1, 1, 1, 0, ANY));
        assertNames("[lambda1]", () -> L1TrendFit.solve(y, 24, Double.NaN, 1, 0, ANY));
        assertNames("[maxIterations]", () -> passes(0, 1));
        assertNames("[tolerance]", () -> passes(1, Double.NaN));
        assertNames("as long as", () -> new Fit(y, y, y, y, 0, new int[0], new int[1], 1));
        assertNames("[fitted]", () -> new Fit(y, y, y, y, 481, new int[0], new int[480], 1));
    }

    /** The limit would allow hundreds of the passes. Checks for cancellation count the work that was really done. */
    private static void assertRefusedWithin(Consumer<Budget> fewPasses, Consumer<Budget> thousandPasses) {
        Ledger few = new Ledger();
        fewPasses.accept(few);
        Ledger limited = Ledger.withWorkLimit(20 * few.work());
        assertThrows(CancellationException.class, () -> thousandPasses.accept(limited));
        assertTrue(limited.checks() <= few.checks(), limited.checks() + " checks against " + few.checks());
    }

    @Test
    void passesThatCannotSettleAreRefusedAtOnce() {
        assertRefusedWithin(
                budget -> PaperStl.decompose(y, 24, passes(1, 0), budget),
                budget -> PaperStl.decompose(y, 24, passes(1000, 0), budget));
        assertRefusedWithin(
                budget -> RefinedStl.decompose(y, new int[] {24}, passes(4, 0), budget),
                budget -> RefinedStl.decompose(y, new int[] {24}, passes(1000, 0), budget));
    }

    @Test
    void passesThatDoNotSettleAreRefusedSoon() {
        assertRefusedWithin(
                budget -> PaperStl.decompose(y, 24, passes(PassBudget.PATIENCE + 1, 1e-12), budget),
                budget -> PaperStl.decompose(y, 24, passes(1000, 1e-12), budget));
    }

    @Test
    void passesThatSettleAreChargedOnlyAsTheyRun() {
        Ledger generous = new Ledger();
        Ledger exact = new Ledger();
        PaperStl.decompose(y, 24, passes(1000, 1), generous);
        PaperStl.decompose(y, 24, passes(2, 1), exact);
        assertEquals(exact.work(), generous.work());
    }

    @Test
    void whatWasPaidAheadIsNotChargedAgain() {
        Ledger ledger = new Ledger();
        PassBudget budget = new PassBudget(ledger, 5, 1);
        for (int pass = 0; pass < 5; pass++) {
            budget.begin(pass);
            budget.spend(pass == 4 ? 130 : 100);
            assertEquals(pass == 0 ? 100 : pass == 4 ? 530 : 500, ledger.work());
        }
    }
}
