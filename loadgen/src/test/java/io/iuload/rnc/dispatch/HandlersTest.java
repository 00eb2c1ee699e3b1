package io.iuload.rnc.dispatch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.RncTimers;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Test;

class HandlersTest {
    private static final String PROFILE = "flows: {f: {domain: cs, steps: [page]}}\nload: [{rate: 1/s, for: 1s}]";

    private final Handlers handlers = newHandlers();

    private static Handlers newHandlers() {
        // Before a run, the transport is only asked for its table of connections.
        Table connections = new Table(Table.Reuse.OLDEST);
        Transport transport = (Transport) Proxy.newProxyInstance(
                Transport.class.getClassLoader(),
                new Class<?>[] {Transport.class},
                (proxy, method, arguments) -> connections);
        UeContexts ues = new UeContexts(transport, UeContexts.RNC_CONNECTION_IDS, RncListener.NO_UES);
        RncSettings settings = new RncSettings(Profile.of("p", PROFILE), 0);
        return new Handlers(
                new RanapPduDecoder(),
                new RncInitiatedProcedures(settings, new RncTimers(() -> 0), transport, new RelocationStates(ues)));
    }

    @Test
    void aSecondHandlerIsRefusedAndTheFirstStays() {
        handlers.on(MessageType.COMMON_ID, Handlers.IGNORE);
        Exception refusal = assertThrows(
                IllegalStateException.class, () -> handlers.on(MessageType.COMMON_ID, (connection, pdu) -> {}));
        assertEquals(MessageType.COMMON_ID + " has two handlers", refusal.getMessage());
        assertSame(Handlers.IGNORE, handlers.find(MessageType.COMMON_ID, true));
    }

    @Test
    void aSecondActionOfTheSameNameIsRefused() {
        handlers.onStart("reset", (connection, flags) -> {});
        assertThrows(IllegalStateException.class, () -> handlers.onCue("reset", (connection, flags) -> {}));
    }

    @Test
    void onlyWhatIsRegisteredCanBeWrapped() {
        assertThrows(IllegalStateException.class, () -> handlers.wrap(MessageType.COMMON_ID, handler -> handler));
        assertThrows(IllegalStateException.class, () -> handlers.wrapStart("reset", action -> action));
    }
}
