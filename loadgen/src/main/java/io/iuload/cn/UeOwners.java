package io.iuload.cn;

import io.iuload.nas.Directory;
import io.iuload.nas.Identity;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasReader;
import io.iuload.profile.Identities;
import io.iuload.profile.Profile;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.transport.ConnectionOwners;
import io.iuload.transport.WorkerPartition;
import org.agrona.DirectBuffer;

/** Tells which worker has the UE that opens a connection, by the identity in its first NAS message. */
public final class UeOwners implements ConnectionOwners {
    private final int workers;
    private final Identities.Range imsis;
    private final Identities.Range tmsis;
    private final Directory subscribers;
    private final NasReader nas = new NasReader();
    private final RanapPduDecoder pdu = new RanapPduDecoder();

    public UeOwners(Profile profile, int workers) {
        this.workers = workers;
        imsis = profile.identities().imsis();
        tmsis = profile.identities().tmsis();
        subscribers = new Directory(profile.subscribers(), 0, 1);
        pdu.prepare(MessageType.INITIAL_UE_MESSAGE);
    }

    /** A subscriber keeps to one worker. Any other UE is tied to one only by its paging. */
    @Override
    public int workerOf(DirectBuffer first, int offset, int length) {
        try {
            pdu.wrap(first, offset, length);
            if (pdu.messageType() != MessageType.INITIAL_UE_MESSAGE) {
                return ANY_WORKER;
            }
            nas.wrap(pdu.initialUeMessage().protocolIes().nasPdu());
        } catch (CodecException e) {
            return ANY_WORKER;
        }
        if (nas.tmsi() != Identity.NO_TMSI) {
            return nas.answersPaging() || subscribers.count() > 0
                    ? ownerOf(nas.tmsi() % Identities.TMSI_COUNT - tmsis.first(), tmsis.count())
                    : ANY_WORKER;
        }
        int subscriber = subscribers.find(nas.imsi());
        if (subscriber != Directory.UNKNOWN) {
            return subscriber % workers;
        }
        return nas.answersPaging() ? ownerOf(Imsi.number(nas.imsi()) - imsis.first(), imsis.count()) : ANY_WORKER;
    }

    private int ownerOf(long index, long count) {
        return WorkerPartition.ownerOf(index, count, workers);
    }
}
