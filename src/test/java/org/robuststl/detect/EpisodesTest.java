package org.robuststl.detect;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class EpisodesTest {
    private static double recordWithPeaksAt(int... slots) {
        double[] excursion = new double[1280];
        Arrays.fill(excursion, 1);
        Arrays.stream(slots).forEach(t -> excursion[t] = 50);
        return Episodes.routineRecord(excursion, 0, excursion.length);
    }

    @Test
    void fiveIncidentsAreIgnoredAndASixthMakesThemRoutine() {
        assertEquals(1, recordWithPeaksAt());
        assertEquals(1.41, recordWithPeaksAt(100), 0.01);
        assertEquals(2.45, recordWithPeaksAt(100, 300, 500, 700, 900), 0.01);
        assertEquals(50, recordWithPeaksAt(100, 300, 500, 700, 900, 1100));
    }

    @Test
    void nearbyPeaksAreOneEpisode() {
        assertEquals(recordWithPeaksAt(100), recordWithPeaksAt(100, 108, 117, 125));
    }

    @Test
    void aLongIncidentIsOneEpisode() {
        int[] run = new int[400];
        Arrays.setAll(run, i -> 300 + i);
        assertEquals(recordWithPeaksAt(300), recordWithPeaksAt(run));
    }

    @Test
    void withoutHistoryNothingIsRoutine() {
        assertEquals(0, Episodes.routineRecord(new double[] {7}, 0, 0));
    }
}
