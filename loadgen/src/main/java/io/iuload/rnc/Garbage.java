package io.iuload.rnc;

import io.iuload.iu.Outbox;
import io.iuload.ranap.Criticality;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The breaches of syntax, which belong to no procedure. Each is one message more, before Iu Release Complete. */
final class Garbage {
    private static final DirectBuffer JUNK = new UnsafeBuffer(new byte[] {0});

    private final Rnc rnc;
    private final boolean unreadable;
    private final boolean unknownIe;
    private final boolean misdirected;
    private final boolean notSccp;

    Garbage(Rnc rnc) {
        this.rnc = rnc;
        unreadable = rnc.settings.breaks("transfer-syntax-error");
        unknownIe = rnc.settings.breaks("abstract-syntax-error");
        misdirected = rnc.settings.breaks("message-not-for-the-core");
        notSccp = rnc.settings.breaks("malformed-sccp");
    }

    void send(int connection) {
        Outbox outbox = rnc.outbox;
        if (unreadable) {
            outbox.load(JUNK, 0, 1);
            outbox.send(connection);
        }
        if (unknownIe) {
            outbox.begin().locationReport().protocolIes().unknownIe(60000, Criticality.REJECT, JUNK, 0, 1);
            outbox.send(connection);
        }
        if (misdirected) {
            outbox.begin().srnsDataForwardCommand().protocolIes();
            outbox.send(connection);
        }
        if (notSccp) {
            rnc.transport.sendMalformed(rnc.transport.route(connection));
        }
    }
}
