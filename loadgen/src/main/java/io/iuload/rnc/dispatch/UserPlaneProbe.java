package io.iuload.rnc.dispatch;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.iuload.iu.Outbox;
import io.iuload.profile.Identities;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.IuTransportAssociationDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabSetupItemRelocReqDecoder;
import io.iuload.ranap.RabSetupListRelocReqDecoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstDecoder;
import io.iuload.ranap.RabSetupOrModifyListDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.StringView;
import io.iuload.ranap.UserPlaneInformationDecoder;
import io.iuload.ranap.UserPlaneMode;
import io.iuload.rnc.state.RncSettings;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import io.iuload.userplane.GtpU;
import io.iuload.userplane.IuUp;
import io.iuload.userplane.Responder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * With {@code user-plane}, holds a request for RABs until the core's end of each has answered: Iu UP initialisation in
 * support mode, GTP-U echo for PS. It allocates, as it is for trying a set-up out and not for the highest rates.
 */
public final class UserPlaneProbe {
    private static final long T_INIT_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final int N_INIT = 3;

    private record HeldRequest(
            int route, int reference, UnsafeBuffer pdu, Set<SocketAddress> unanswered, long sinceNanos) {}

    private final NanoClock clock;
    private final Transport transport;
    private final Optional<YamlNode> address;
    private final List<HeldRequest> held = new ArrayList<>();
    private final ByteBuffer packet = ByteBuffer.allocate(2048);
    private @Nullable DatagramChannel socket;
    private long lastRepeatNanos;
    private boolean isDispatching;
    private boolean hasFailed;

    public UserPlaneProbe(RncSettings settings, NanoClock clock, Transport transport) {
        this.clock = clock;
        this.transport = transport;
        address = settings.options().find("user-plane");
    }

    public void open() throws IOException {
        if (address.isPresent()) {
            socket = DatagramChannel.open().bind(Responder.address((int) Identities.address(address.get()), 0));
            socket.configureBlocking(false);
        }
    }

    /** Returns whether an end of the request that is being handled has not answered, so that its RABs must fail. */
    public boolean hasFailed() {
        return hasFailed;
    }

    /** Returns true if the message is held, to be handled again later. */
    boolean defer(int route, int connection, RanapPduDecoder pdu, DirectBuffer buffer, int offset, int length) {
        if (socket == null || isDispatching || connection == Table.NONE) {
            return false;
        }
        Set<SocketAddress> ends = new HashSet<>();
        if (pdu.messageType() == MessageType.RAB_ASSIGNMENT_REQUEST
                && pdu.rabAssignmentRequest().protocolIes().hasRabSetupOrModifyList()) {
            for (RabSetupOrModifyListDecoder list =
                            pdu.rabAssignmentRequest().protocolIes().rabSetupOrModifyList();
                    list.hasNext(); ) {
                RabSetupOrModifyItemFirstDecoder rab = list.next().rabSetupOrModifyItemFirst();
                if (rab.hasTransportLayerInformation() && rab.hasUserPlaneInformation()) {
                    addEnd(
                            ends,
                            rab.userPlaneInformation(),
                            rab.transportLayerInformation().transportLayerAddress(),
                            rab.transportLayerInformation().iuTransportAssociation());
                }
            }
        } else if (pdu.messageType() == MessageType.RELOCATION_REQUEST
                && pdu.relocationRequest().protocolIes().hasRabSetupListRelocReq()) {
            for (RabSetupListRelocReqDecoder list =
                            pdu.relocationRequest().protocolIes().rabSetupListRelocReq();
                    list.hasNext(); ) {
                RabSetupItemRelocReqDecoder rab = list.next().rabSetupItemRelocReq();
                addEnd(ends, rab.userPlaneInformation(), rab.transportLayerAddress(), rab.iuTransportAssociation());
            }
        }
        if (!ends.isEmpty()) {
            UnsafeBuffer copy = new UnsafeBuffer(new byte[length]);
            copy.putBytes(0, buffer, offset, length);
            held.add(new HeldRequest(route, transport.reference(connection), copy, ends, clock.nanoTime()));
            ends.forEach(this::probe);
        }
        return !ends.isEmpty();
    }

    private static void addEnd(
            Set<SocketAddress> ends,
            UserPlaneInformationDecoder mode,
            StringView address,
            IuTransportAssociationDecoder association) {
        boolean wanted = association.hasGtpTei()
                || (association.hasBindingId() && mode.userPlaneMode() != UserPlaneMode.TRANSPARENT_MODE);
        int at = Outbox.ipv4Offset(address.length());
        if (wanted && at >= 0) {
            int host = address.buffer().getInt(address.offset() + at, BIG_ENDIAN);
            try {
                ends.add(Responder.address(
                        host, association.hasGtpTei() ? GtpU.PORT : (int) (association.bindingId() >>> 16)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void probe(SocketAddress end) {
        try {
            boolean gtp = ((InetSocketAddress) end).getPort() == GtpU.PORT;
            requireNonNull(socket)
                    .send(
                            gtp ? GtpU.echoRequest(packet, held.size()) : IuUp.initialisation(packet, end.hashCode()),
                            end);
        } catch (IOException e) {
            // An end that cannot be reached is one that does not answer.
            packet.clear();
        }
    }

    public int poll(long nowNanos, Dispatcher dispatcher) {
        if (held.isEmpty()) {
            return 0;
        }
        try {
            SocketAddress from = requireNonNull(socket).receive(packet.clear());
            if (from != null && (IuUp.isAcknowledge(packet.flip()) || GtpU.isEchoResponse(packet))) {
                held.forEach(each -> each.unanswered().remove(from));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (nowNanos - lastRepeatNanos > T_INIT_NANOS || lastRepeatNanos == 0) {
            lastRepeatNanos = nowNanos;
            held.stream()
                    .filter(each -> nowNanos - each.sinceNanos() > T_INIT_NANOS)
                    .forEach(each -> each.unanswered().forEach(this::probe));
        }
        List<HeldRequest> ready = held.stream()
                .filter(each -> each.unanswered().isEmpty() || nowNanos - each.sinceNanos() > N_INIT * T_INIT_NANOS)
                .toList();
        held.removeAll(ready);
        ready.forEach(request -> dispatch(request, dispatcher));
        return ready.size();
    }

    private void dispatch(HeldRequest request, Dispatcher dispatcher) {
        int connection = transport.find(request.reference());
        if (connection != Table.NONE) {
            isDispatching = true;
            hasFailed = !request.unanswered().isEmpty();
            dispatcher.dispatch(
                    request.route(), connection, request.pdu(), 0, request.pdu().capacity());
            isDispatching = false;
            hasFailed = false;
        }
    }
}
