package org.robuststl.detect;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class EpisodesTest {
    private static double recordWithPeaksAt(int... slots) {
        double[] excursion = new double[1280];
        Arrays.fill(excursion, 1);
        Arrays.stream(slots).forEach(t -> excursion[t] = 50);
        return Episodes.routineRecord(excursion, 0, excursion.length, 3);
    }

    @Test
    void threeIncidentsAreIgnoredAndAFourthMakesThemRoutine() {
        assertEquals(1, recordWithPeaksAt());
        assertEquals(1.32, recordWithPeaksAt(100), 0.01);
        assertEquals(1.74, recordWithPeaksAt(100, 400, 700), 0.01);
        assertEquals(50, recordWithPeaksAt(100, 400, 700, 1000));
    }

    @Test
    void nearbyPeaksAreOneEpisode() {
        assertEquals(recordWithPeaksAt(100), recordWithPeaksAt(100, 110, 120, 130));
    }

    @Test
    void aLongIncidentIsOneEpisode() {
        int[] run = new int[400];
        Arrays.setAll(run, i -> 300 + i);
        assertEquals(recordWithPeaksAt(300), recordWithPeaksAt(run));
    }

    @Test
    void withoutHistoryNothingIsRoutine() {
        assertEquals(0, Episodes.routineRecord(new double[] {7}, 0, 0, 3));
    }
}
