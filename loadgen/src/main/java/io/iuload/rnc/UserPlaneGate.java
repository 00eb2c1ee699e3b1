package io.iuload.rnc;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.iuload.iu.Outbox;
import io.iuload.profile.Identities;
import io.iuload.profile.Node;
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
import io.iuload.table.Table;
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
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * With {@code user-plane}, holds a request for RABs until the core's end of each has answered: Iu UP initialisation in
 * support mode, GTP-U echo for PS. It allocates, as it is for trying a set-up out and not for the highest rates.
 */
final class UserPlaneGate {
    private static final long T_INIT = TimeUnit.MILLISECONDS.toNanos(500);
    private static final int N_INIT = 3;

    private record Held(int route, int reference, UnsafeBuffer pdu, Set<SocketAddress> unanswered, long since) {}

    private final Rnc rnc;
    private final Optional<Node> address;
    private final List<Held> held = new ArrayList<>();
    private final ByteBuffer packet = ByteBuffer.allocate(2048);
    private @Nullable DatagramChannel socket;
    private long lastRepeat;
    private boolean releasing;
    private boolean failing;

    UserPlaneGate(Rnc rnc) {
        this.rnc = rnc;
        address = rnc.settings.options.find("user-plane");
        address.ifPresent(Identities::address);
    }

    void open() throws IOException {
        if (address.isPresent()) {
            socket = DatagramChannel.open().bind(Responder.address((int) Identities.address(address.get()), 0));
            socket.configureBlocking(false);
        }
    }

    /** Whether the RABs of the request being handled are to fail. */
    boolean hasFailed() {
        return failing;
    }

    /** Returns true if the message is held, to be handled again later. */
    boolean holds(int route, int connection, RanapPduDecoder pdu, DirectBuffer buffer, int offset, int length) {
        if (socket == null || releasing || connection == Table.NONE) {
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
                    add(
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
                add(ends, rab.userPlaneInformation(), rab.transportLayerAddress(), rab.iuTransportAssociation());
            }
        }
        if (!ends.isEmpty()) {
            UnsafeBuffer copy = new UnsafeBuffer(new byte[length]);
            copy.putBytes(0, buffer, offset, length);
            held.add(new Held(route, rnc.transport.reference(connection), copy, ends, rnc.now()));
            ends.forEach(this::ask);
        }
        return !ends.isEmpty();
    }

    private static void add(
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

    private void ask(SocketAddress end) {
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

    int poll(long now) {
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
        if (now - lastRepeat > T_INIT || lastRepeat == 0) {
            lastRepeat = now;
            held.stream()
                    .filter(each -> now - each.since() > T_INIT)
                    .forEach(each -> each.unanswered().forEach(this::ask));
        }
        List<Held> ready = held.stream()
                .filter(each -> each.unanswered().isEmpty() || now - each.since() > N_INIT * T_INIT)
                .toList();
        held.removeAll(ready);
        ready.forEach(this::release);
        return ready.size();
    }

    private void release(Held request) {
        int connection = rnc.transport.find(request.reference());
        if (connection != Table.NONE) {
            releasing = true;
            failing = !request.unanswered().isEmpty();
            rnc.inbox.handle(
                    request.route(), connection, request.pdu(), 0, request.pdu().capacity());
            releasing = false;
            failing = false;
        }
    }
}
