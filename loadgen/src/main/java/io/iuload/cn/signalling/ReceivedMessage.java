package io.iuload.cn.signalling;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.state.Connections;
import io.iuload.flow.FlowHistory;
import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.iu.UnexpectedMessages;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Meter;
import io.iuload.profile.Network;
import io.iuload.table.Bits;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The PDU that is being handled, and the record of what is wrong with it. */
public final class ReceivedMessage {
    private final FlowHistory history;
    private final Meter meter;

    private final ProtocolErrors errors;
    private final UnexpectedMessages unexpected;
    private final UnsafeBuffer octets = new UnsafeBuffer(0, 0);

    /** Of a connection: the profile has changed a request on it, so that the answers cannot be judged. */
    private final Bits exempt;

    private DirectBuffer source = octets;
    private int sourceOffset;
    private int sourceLength;
    private int owner;
    private boolean isJudged = true;
    private boolean isKeptWithoutOwner;

    public ReceivedMessage(Network network, Outbox outbox, FlowHistory history, Connections connections, Meter meter) {
        this.history = history;
        this.meter = meter;
        errors = new ProtocolErrors(outbox, network.plmn(), -1);
        unexpected = new UnexpectedMessages(meter.catalog(), meter::current);
        exempt = connections.table().bits(1);
    }

    /** The UE is {@link Table#NONE} for a connectionless message, and for the first of a connection. */
    void begin(int ue, int route, DirectBuffer buffer, int offset, int length) {
        // Storing a reference costs a write barrier, and the buffer is nearly always the same.
        if (source != buffer) {
            source = buffer;
        }
        sourceOffset = offset;
        sourceLength = length;
        owner = ue;
        isKeptWithoutOwner = false;
        history.onMessage(ue, false, route, buffer, offset, length);
    }

    /** The first message of a connection is judged before its UE is known. */
    void onOwnerFound(int ue, int route) {
        owner = ue;
        history.onMessage(ue, false, route, source, sourceOffset, sourceLength);
        if (isKeptWithoutOwner) {
            history.attribute(ue);
        }
    }

    /** From here until {@link #leaveProcedure}, no rule is held against a connection that is exempt. */
    void enterProcedure(int connection) {
        isJudged = exempt.get(connection) == 0;
    }

    void leaveProcedure() {
        isJudged = true;
    }

    /** A breach that shows later, by a timer, has no PDU. */
    void end() {
        sourceLength = 0;
    }

    /** The profile has changed a request under its procedure, which can then no longer judge the answers. */
    public void exemptFromChecks(int connection) {
        exempt.set(connection, 1);
    }

    /** What clause 10 makes of the PDU, and the reports that it calls for. */
    public ProtocolErrors errors() {
        return errors;
    }

    /** Returns the PDU as it came. The buffer is reused. */
    public DirectBuffer octets() {
        octets.wrap(source, sourceOffset, sourceLength);
        return octets;
    }

    /** The PDU is of no use. */
    public void countUnexpected(Reason reason) {
        unexpected.count(errors.pdu().messageType(), reason);
    }

    UnexpectedMessages unexpected() {
        return unexpected;
    }

    void countViolation(Catalog.Rule rule) {
        if (isJudged && meter.countViolation(rule, source, sourceOffset, sourceLength)) {
            isKeptWithoutOwner = owner == NONE;
            if (!isKeptWithoutOwner) {
                history.attribute(owner);
            }
        }
    }
}
