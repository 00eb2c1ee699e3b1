package io.iuload.transport.link;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class StandbyLinkTest {
    private final Queue<Integer> arriving = new ConcurrentLinkedQueue<>();
    private final List<Integer> lengths = new ArrayList<>();
    private final StandbyLink link = new StandbyLink(new Link() {
        @Override
        public boolean offer(DirectBuffer buffer, int offset, int length) {
            return false;
        }

        @Override
        public int poll(Receiver receiver, int limit) {
            if (limit == 0 || arriving.isEmpty()) {
                return 0;
            }
            int length = arriving.remove();
            receiver.onMessage(new UnsafeBuffer(new byte[length]), 0, length);
            return 1;
        }
    });

    @Test
    void whatCameMeanwhileIsDeliveredFirstAndOnce() {
        arriveDuringStandby(List.of(10, 2000, 30));
        assertEquals(2, poll(2));
        arriveDuringStandby(List.of(40));
        arriving.add(50);

        assertEquals(List.of(0, 2, 1, 0), List.of(poll(0), poll(10), poll(10), poll(10)));
        assertEquals(List.of(10, 2000, 30, 40, 50), lengths);
    }

    /** A default method that it left out would answer in place of the link behind it. */
    @Test
    void itPassesEveryMethodOfALinkOn() throws NoSuchMethodException {
        for (Method method : Link.class.getMethods()) {
            if (!Modifier.isStatic(method.getModifiers())) {
                Method own = StandbyLink.class.getMethod(method.getName(), method.getParameterTypes());
                assertEquals(StandbyLink.class, own.getDeclaringClass(), method.getName());
            }
        }
    }

    private void arriveDuringStandby(List<Integer> messages) {
        link.standBy();
        arriving.addAll(messages);
        while (!arriving.isEmpty()) {
            Thread.onSpinWait();
        }
        link.resume();
    }

    private int poll(int limit) {
        return link.poll((buffer, offset, length) -> lengths.add(length), limit);
    }
}
