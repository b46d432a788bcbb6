package org.robuststl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
    @Test
    void everyReleasedTypeKeepsEveryMember() throws ClassNotFoundException {
        assertEquals(
                18,
                ReleasedApi.types().stream().filter(name -> !name.contains("$")).count());
        List<String> lost = new ArrayList<>(ReleasedApi.signatures());
        for (String name : ReleasedApi.types()) {
            lost.removeAll(ReleasedApi.signaturesOf(Class.forName(name)));
        }
        assertEquals(List.of(), lost);
    }

    @Test
    void noReleasedInterfaceAsksMoreOfItsImplementers() throws ClassNotFoundException {
        for (String name : ReleasedApi.types()) {
            List<String> added = new ArrayList<>(ReleasedApi.signaturesOf(Class.forName(name)));
            added.removeAll(ReleasedApi.signatures());
            added.removeIf(line -> !line.contains(Modifier.toString(Modifier.PUBLIC | Modifier.ABSTRACT)));
            assertEquals(List.of(), added);
        }
    }
}
