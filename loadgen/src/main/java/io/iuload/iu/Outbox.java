package io.iuload.iu;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.ranap.GlobalCnIdEncoder;
import io.iuload.ranap.IuTransportAssociationEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.PermanentNasUeIdDecoder;
import io.iuload.ranap.PermanentNasUeIdEncoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.StringView;
import io.iuload.ranap.Template;
import io.iuload.table.Table;
import io.iuload.transport.Loss;
import io.iuload.transport.Transport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The message that a node is about to send: encoded field by field, copied from a template, or passed on. */
public final class Outbox {
    /** Sees each PDU that goes out on a connection. */
    public interface Observer {
        void onSend(int connection, DirectBuffer pdu, int length);
    }

    private static final int UNFINISHED = -1;
    private static final int NSAP_OCTETS = 20;
    private static final int SHORT_NSAP_OCTETS = 7;

    /** X.213: the IANA format, then the code for IPv4. */
    private static final int NSAP_IPV4 = 0x350001;

    private final Transport transport;
    private final RanapPduEncoder encoder = new RanapPduEncoder();
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[2 * Transport.MAX_PDU]);
    private final UnsafeBuffer imsi = new UnsafeBuffer(new byte[Long.BYTES]);
    private final Network network;
    private final UnsafeBuffer[] addresses;
    private Observer observer = (connection, pdu, size) -> {};
    private int length;

    public Outbox(Transport transport, Network network) {
        this.transport = transport;
        this.network = network;
        addresses =
                network.transportAddresses().stream().map(Outbox::blankAddress).toArray(UnsafeBuffer[]::new);
    }

    private static UnsafeBuffer blankAddress(Network.TransportAddress form) {
        if (form == Network.TransportAddress.IP) {
            return new UnsafeBuffer(new byte[Integer.BYTES]);
        }
        UnsafeBuffer nsap =
                new UnsafeBuffer(new byte[form == Network.TransportAddress.NSAP ? NSAP_OCTETS : SHORT_NSAP_OCTETS]);
        nsap.putInt(0, NSAP_IPV4 << 8, BIG_ENDIAN);
        return nsap;
    }

    public void observe(Observer watching) {
        observer = watching;
    }

    /** Spares the first such message the allocation of its flyweights. */
    public void prepare(MessageType... types) {
        Stream.of(types).forEach(encoder::prepare);
    }

    public RanapPduEncoder begin() {
        length = UNFINISHED;
        return encoder.wrap(buffer, 0, buffer.capacity());
    }

    /** For a message that is always the same. */
    public Template template(Consumer<RanapPduEncoder> message) {
        message.accept(begin());
        return encoder.finishTemplate();
    }

    /** Returns the copy, to be patched. */
    public MutableDirectBuffer load(Template template) {
        length = template.copyTo(buffer, 0);
        return buffer;
    }

    public void load(DirectBuffer pdu, int offset, int size) {
        buffer.putBytes(0, pdu, offset, size);
        length = size;
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    public int length() {
        if (length == UNFINISHED) {
            length = encoder.finish();
        }
        return length;
    }

    /** If the transport cannot take it, the connection ends soon after, with the cause {@code link-full}. */
    public void send(int connection) {
        observer.onSend(connection, buffer, length());
        transport.send(connection, buffer, 0, length());
    }

    public void connect(int connection) {
        observer.onSend(connection, buffer, length());
        transport.open(connection, buffer, 0, length());
    }

    /** Returns {@link Causes#NONE}, or why the message is lost. */
    public int sendUnitData(int route) {
        Loss loss = transport.sendConnectionless(route, buffer, 0, length());
        return loss == null ? Causes.NONE : loss == Loss.TOO_LONG ? Causes.TOO_LONG : Causes.LINK_FULL;
    }

    /** On the connection, or without one if that is {@link Table#NONE}. */
    public void send(int route, int connection) {
        if (connection == Table.NONE) {
            sendUnitData(route);
        } else {
            send(connection);
        }
    }

    public void imsi(PermanentNasUeIdEncoder identity, long packed) {
        identity.imsi(imsi, 0, Imsi.write(packed, imsi));
    }

    /** Patches the template that was loaded. */
    public void imsi(Template.Field field, long packed) {
        field.put(buffer, 0, imsi, 0, Imsi.write(packed, imsi));
    }

    /** A Transport Layer Address that fills the buffer, in the form that the profile gives for the domain. */
    public DirectBuffer address(Domain domain, int address) {
        UnsafeBuffer whole = addresses[domain.ordinal()];
        whole.putInt(ipv4Offset(whole.capacity()), address, BIG_ENDIAN);
        return whole;
    }

    /** Where the IPv4 address is in a Transport Layer Address of so many octets, or -1 if that has none. */
    public static int ipv4Offset(int octets) {
        return octets == Integer.BYTES ? 0 : octets == NSAP_OCTETS || octets == SHORT_NSAP_OCTETS ? 3 : -1;
    }

    /** Whether the core is to name itself in the messages that can carry a Global CN-ID. */
    public boolean sendsGlobalCnId() {
        return network.sendsGlobalCnId();
    }

    public void globalCnId(GlobalCnIdEncoder id) {
        id.plmnIdentity(network.plmn()).cnId(network.cnId());
    }

    public static void association(IuTransportAssociationEncoder encoder, Domain domain, long value) {
        if (domain == Domain.PS) {
            encoder.gtpTei(value);
        } else {
            encoder.bindingId(value);
        }
    }

    /** Over IP, a Binding ID holds the UDP port in its first two octets. */
    public static long bindingId(int port) {
        return (long) port << 16;
    }

    public static long imsi(PermanentNasUeIdDecoder identity) {
        if (!identity.hasImsi()) {
            return Imsi.NONE;
        }
        StringView octets = identity.imsi();
        return Imsi.read(octets.buffer(), octets.offset(), octets.length());
    }
}
