package io.iuload.rnc;

import io.iuload.iu.Algorithms;
import io.iuload.iu.Causes;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.EncryptionInformationDecoder;
import io.iuload.ranap.IntegrityProtectionAlgorithm;
import io.iuload.ranap.IntegrityProtectionInformationDecoder;
import io.iuload.ranap.KeyStatus;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SecurityModeCommandIesDecoder;
import io.iuload.ranap.SecurityModeCompleteIesEncoder;
import io.iuload.ranap.StringView;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Security Mode Control (8.18). A UE has one pair of algorithms for both domains, and the keys that came last. */
final class SecurityModeControl {
    static final int ABSENT = -1;

    private static final int KEY_OCTETS = 16;
    private static final int CONFLICT =
            CauseRadioNetwork.CONFLICT_WITH_ALREADY_EXISTING_INTEGRITY_PROTECTION_AND_OR_CIPHERING_INFORMATION;
    private static final int UNSUPPORTED =
            CauseRadioNetwork.REQUESTED_CIPHERING_AND_OR_INTEGRITY_PROTECTION_ALGORITHMS_NOT_SUPPORTED;

    /** Integrity protection or encryption. */
    final class Protection {
        /** Of a UE: the algorithm plus one, or 0. */
        private final Column chosen = rnc.ues.table.column();

        private final LongColumn[] key = {rnc.ues.table.longColumn(), rnc.ues.table.longColumn()};
        private final UnsafeBuffer keyOctets = new UnsafeBuffer(new byte[KEY_OCTETS]);
        final int supported;

        /** Of the request being read: a bit for each algorithm permitted, and the first of them that is supported. */
        private int permitted;

        private int preferred;

        Protection(String setting, List<String> names) {
            supported = rnc.settings
                    .options
                    .find(setting)
                    .map(node -> Algorithms.mask(Algorithms.parse(node, names)))
                    .orElse((1 << names.size()) - 1);
        }

        private void clear() {
            permitted = 0;
            preferred = ABSENT;
        }

        private void permit(int algorithm) {
            permitted |= 1 << algorithm;
            if (preferred == ABSENT && (supported >>> algorithm & 1) != 0) {
                preferred = algorithm;
            }
        }

        boolean isOffered() {
            return permitted != 0;
        }

        int algorithm(int ue) {
            return chosen.get(ue) - 1;
        }

        void setKey(int ue, StringView octets) {
            key[0].set(ue, octets.buffer().getLong(octets.offset()));
            key[1].set(ue, octets.buffer().getLong(octets.offset() + Long.BYTES));
        }

        DirectBuffer key(int ue) {
            keyOctets.putLong(0, key[0].get(ue));
            keyOctets.putLong(Long.BYTES, key[1].get(ue));
            return keyOctets;
        }
    }

    final Protection integrity;
    final Protection encryption;

    private final Rnc rnc;
    private final Column started;
    private final BooleanSupplier radioFails;
    private final boolean invertsEncryption;
    private final boolean choosesForbidden;
    private final boolean forgetsOtherDomain;
    private final boolean takesOldKey;

    SecurityModeControl(Rnc rnc) {
        this.rnc = rnc;
        integrity = new Protection("integrity", Algorithms.INTEGRITY);
        encryption = new Protection("encryption", Algorithms.ENCRYPTION);
        started = rnc.ues.connections.column();
        Settings settings = rnc.settings;
        radioFails = settings.chance("security-failures");
        invertsEncryption = settings.breaks("chosen-encryption-mismatch");
        choosesForbidden = settings.breaks("algorithm-not-permitted");
        forgetsOtherDomain = settings.breaks("algorithms-differ-between-domains");
        takesOldKey = settings.breaks("old-key-accepted");
        rnc.outbox.prepare(MessageType.SECURITY_MODE_COMPLETE);
        rnc.inbox.on(MessageType.SECURITY_MODE_COMMAND, this::onCommand);
    }

    /** Either may be null. */
    void read(
            @Nullable IntegrityProtectionInformationDecoder integrityOffer,
            @Nullable EncryptionInformationDecoder encryptionOffer) {
        integrity.clear();
        encryption.clear();
        for (int i = 0;
                integrityOffer != null
                        && i < integrityOffer.permittedAlgorithms().count();
                i++) {
            integrity.permit(integrityOffer.permittedAlgorithms().get(i));
        }
        for (int i = 0;
                encryptionOffer != null
                        && i < encryptionOffer.permittedAlgorithms().count();
                i++) {
            encryption.permit(encryptionOffer.permittedAlgorithms().get(i));
        }
    }

    /** There is no key, so of what was read only "no encryption" will do. */
    void forgoCiphering() {
        encryption.preferred =
                (encryption.permitted & 1 << Algorithms.NO_ENCRYPTION) != 0 ? Algorithms.NO_ENCRYPTION : ABSENT;
    }

    /** Why what was read cannot be used for this UE, if there is a reason. */
    int refusal(int ue) {
        if (!integrity.isOffered()) {
            return Causes.NONE;
        }
        if (integrity.algorithm(ue) == ABSENT || forgetsOtherDomain) {
            boolean possible =
                    integrity.preferred != ABSENT && (!encryption.isOffered() || encryption.preferred != ABSENT);
            return possible ? Causes.NONE : UNSUPPORTED;
        }
        int permittedCiphers = encryption.isOffered() ? encryption.permitted : 1 << Algorithms.NO_ENCRYPTION;
        return (integrity.permitted >>> integrity.algorithm(ue) & permittedCiphers >>> encryption.algorithm(ue) & 1)
                        != 0
                ? Causes.NONE
                : CONFLICT;
    }

    /** Algorithms that are in use stay. */
    void start(int connection) {
        int ue = rnc.ues.of(connection);
        if (integrity.isOffered() && (integrity.algorithm(ue) == ABSENT || forgetsOtherDomain)) {
            integrity.chosen.set(ue, integrity.preferred + 1);
            encryption.chosen.set(ue, (encryption.isOffered() ? encryption.preferred : Algorithms.NO_ENCRYPTION) + 1);
        }
        started.set(connection, integrity.isOffered() ? 1 : 0);
    }

    private void onCommand(int connection, RanapPduDecoder pdu) {
        SecurityModeCommandIesDecoder ies = pdu.securityModeCommand().protocolIes();
        int ue = rnc.ues.of(connection);
        read(ies.integrityProtectionInformation(), ies.hasEncryptionInformation() ? ies.encryptionInformation() : null);
        int cause = started.get(connection) != 0 && ies.keyStatus() != KeyStatus.NEW && !takesOldKey
                ? CONFLICT
                : refusal(ue);
        if (cause == Causes.NONE && (radioFails.getAsBoolean() || !rnc.observer.hasKeys(connection, ies))) {
            cause = CauseRadioNetwork.FAILURE_IN_THE_RADIO_INTERFACE_PROCEDURE;
        }
        if (cause != Causes.NONE) {
            Causes.write(rnc.outbox.begin().securityModeReject().protocolIes().cause(), cause);
            rnc.outbox.send(connection);
            rnc.observer.onServed(MessageType.SECURITY_MODE_COMMAND, connection, cause);
            return;
        }
        start(connection);
        integrity.setKey(ue, ies.integrityProtectionInformation().key());
        if (encryption.isOffered()) {
            encryption.setKey(ue, ies.encryptionInformation().key());
        }
        SecurityModeCompleteIesEncoder complete =
                rnc.outbox.begin().securityModeComplete().protocolIes();
        complete.chosenIntegrityProtectionAlgorithm(
                choosesForbidden ? IntegrityProtectionAlgorithm.NO_VALUE : integrity.algorithm(ue));
        if (encryption.isOffered() != invertsEncryption) {
            complete.chosenEncryptionAlgorithm(encryption.algorithm(ue));
        }
        if (rnc.inbox.errors.isNotifying()) {
            rnc.inbox.errors.notify(complete.criticalityDiagnostics());
        }
        rnc.outbox.send(connection);
        rnc.observer.onServed(MessageType.SECURITY_MODE_COMMAND, connection, Causes.NONE);
    }
}
