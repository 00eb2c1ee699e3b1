package io.iuload.cli;

import java.lang.reflect.Proxy;
import java.util.List;

/**
 * Handles Ctrl-C and SIGTERM without starting the JVM's shutdown, whose hooks would close the queue under the run. It
 * reaches {@code sun.misc.Signal} by reflection because javac's warning about that class cannot be suppressed.
 */
final class Signals {
    private Signals() {}

    static void onInterrupt(Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Object proxy = Proxy.newProxyInstance(
                    Signals.class.getClassLoader(), new Class<?>[] {handler}, (self, method, arguments) -> {
                        action.run();
                        return null;
                    });
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handler)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
            }
        } catch (ReflectiveOperationException e) {
            System.err.println("warning: this JVM does not pass signals on, so Ctrl-C will not release the UEs");
        }
    }
}
