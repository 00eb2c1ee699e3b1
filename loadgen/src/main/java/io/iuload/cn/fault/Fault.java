package io.iuload.cn.fault;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.RawMessage;
import io.iuload.load.Draws;
import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.Criticality;
import io.iuload.ranap.MessageType;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A step's {@code fault}: its message is spoilt on purpose, in a share of the flows. */
final class Fault {
    /** An id and a code that no release has assigned. */
    static final int UNKNOWN_IE = 60000;

    static final int UNKNOWN_PROCEDURE = 250;

    private static final DirectBuffer JUNK = new UnsafeBuffer(new byte[] {0});

    /** Each with the cause that the RNC must report it by. */
    enum Kind {
        UNKNOWN_IE_REJECT(Criticality.REJECT, CauseProtocol.ABSTRACT_SYNTAX_ERROR_REJECT),
        UNKNOWN_IE_NOTIFY(Criticality.NOTIFY, CauseProtocol.ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY),
        UNKNOWN_IE_IGNORE(Criticality.IGNORE, Causes.NONE),
        UNKNOWN_PROCEDURE_REJECT(Criticality.REJECT, CauseProtocol.ABSTRACT_SYNTAX_ERROR_REJECT),
        UNKNOWN_PROCEDURE_NOTIFY(Criticality.NOTIFY, CauseProtocol.ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY),
        UNKNOWN_PROCEDURE_IGNORE(Criticality.IGNORE, Causes.NONE),
        MISSING_IE(Criticality.REJECT, CauseProtocol.ABSTRACT_SYNTAX_ERROR_REJECT),
        DUPLICATE_IE(Criticality.REJECT, CauseProtocol.ABSTRACT_SYNTAX_ERROR_FALSELY_CONSTRUCTED_MESSAGE),
        TRUNCATED(Criticality.REJECT, CauseProtocol.TRANSFER_SYNTAX_ERROR);

        final Criticality criticality;
        final int cause;

        Kind(Criticality criticality, int cause) {
            this.criticality = criticality;
            this.cause = cause;
        }

        boolean addsIe() {
            return compareTo(UNKNOWN_IE_IGNORE) <= 0;
        }

        boolean changesProcedure() {
            return !addsIe() && compareTo(UNKNOWN_PROCEDURE_IGNORE) <= 0;
        }

        /** Whether the RNC still acts on the message. */
        boolean isHarmless() {
            return addsIe() && criticality != Criticality.REJECT;
        }
    }

    final Kind kind;
    final MessageType type;

    /** The IE that Criticality Diagnostics must name, or -1. */
    final int ie;

    private final double share;
    private final RawMessage message = new RawMessage();
    private final UnsafeBuffer sound = new UnsafeBuffer(new byte[RawMessage.MAX_LENGTH]);
    private int length;

    Fault(YamlNode node, MessageType type) {
        this.type = type;
        Options options = node.options("kind").only("kind", "share");
        kind = options.get("kind").oneOf(Kind.class);
        share = options.get("share", "100%").share();
        if (kind == Kind.MISSING_IE) {
            ie = type.ies().stream()
                    .filter(spec -> spec.mandatory() && spec.criticality() == Criticality.REJECT)
                    .findFirst()
                    .orElseThrow(() -> node.error(type + " has no mandatory IE whose criticality is reject"))
                    .id();
        } else {
            ie = kind.addsIe() ? UNKNOWN_IE : -1;
        }
    }

    boolean needsDiagnostics() {
        return ie >= 0 || kind.changesProcedure();
    }

    /** Spoils the message in the outbox, if the random key falls into the share. Returns whether it did. */
    boolean spoil(Outbox outbox, long key) {
        length = outbox.length();
        if (Draws.uniform(key) >= share || !message.wrap(outbox.buffer(), 0, length)) {
            return false;
        }
        sound.putBytes(0, outbox.buffer(), 0, length);
        if (kind.addsIe()) {
            message.insert(message.firstExtension(), false, UNKNOWN_IE, kind.criticality, JUNK);
        } else if (kind.changesProcedure()) {
            message.procedure(UNKNOWN_PROCEDURE, kind.criticality);
        } else if (kind == Kind.MISSING_IE && message.find(ie) >= 0) {
            message.remove(message.find(ie));
        } else if (kind == Kind.DUPLICATE_IE && message.firstExtension() > 0) {
            message.duplicateFirst();
        }
        message.writeTo(outbox);
        if (kind == Kind.TRUNCATED) {
            outbox.load(sound, 0, length - 1);
        }
        return true;
    }

    /** Puts the sound message back into the outbox. */
    void restore(Outbox outbox) {
        outbox.load(sound, 0, length);
    }
}
