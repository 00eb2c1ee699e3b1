package io.iuload.ue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.iuload.nas.NasType;
import java.util.List;
import org.junit.jupiter.api.Test;

class NasInboxTest {
    @Test
    void refusesASecondHandlerForAType() {
        NasInbox.Receiver receiver = inbox -> inbox.on((context, message) -> {}, NasType.SETUP);
        IllegalStateException refusal =
                assertThrows(IllegalStateException.class, () -> new NasInbox(List.of(receiver, receiver), null, null));
        assertEquals(NasType.SETUP + " has two handlers", refusal.getMessage());
    }
}
