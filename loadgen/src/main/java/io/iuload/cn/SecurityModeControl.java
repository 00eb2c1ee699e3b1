package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Algorithms;
import io.iuload.iu.Causes;
import io.iuload.iu.SimulatedUe;
import io.iuload.load.Draws;
import io.iuload.nas.Contexts;
import io.iuload.nas.NasReader;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.ranap.EncryptionInformationEncoder;
import io.iuload.ranap.IntegrityProtectionInformationEncoder;
import io.iuload.ranap.KeyStatus;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.PermittedEncryptionAlgorithmsEncoder;
import io.iuload.ranap.PermittedIntegrityProtectionAlgorithmsEncoder;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SecurityModeCommandIesEncoder;
import io.iuload.ranap.SecurityModeCompleteIesDecoder;
import io.iuload.ranap.SecurityModeRejectIesDecoder;
import io.iuload.table.Bits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Security Mode Control (8.18), and the security state that a relocation takes along. */
final class SecurityModeControl extends Procedure {
    /** Permitted algorithms, the most preferred first. A list that is empty is not offered at all. */
    private static final class Offer {
        private final int[] integrity;
        private final int[] encryption;
        private final int integrityMask;
        private final int encryptionMask;

        Offer(int[] integrity, int[] encryption) {
            this.integrity = integrity;
            this.encryption = encryption;
            integrityMask = Algorithms.mask(integrity);
            encryptionMask = Algorithms.mask(encryption);
        }
    }

    /** The algorithms that are offered where a step names none. */
    enum Defaults {
        ALL,
        RELEASE_99
    }

    /** What the request of a relocation gives the target to protect the connection with (8.7.2). */
    enum Keys {
        /** Those beside the permitted algorithms, as in a Security Mode Command or a handover from another system. */
        OF_THE_REQUEST,
        NONE_IN_CONTAINER,
        INTEGRITY_IN_CONTAINER,
        CIPHERING_IN_CONTAINER,
        BOTH_IN_CONTAINER;

        private static final Keys[] ALL = values();

        static Keys of(int ordinal) {
            return ALL[ordinal];
        }

        static Keys inContainer(boolean integrity, boolean ciphering) {
            return ALL[1 + (integrity ? 1 : 0) + (ciphering ? 2 : 0)];
        }

        boolean hasIntegrity(boolean offered) {
            return this == OF_THE_REQUEST ? offered : this == INTEGRITY_IN_CONTAINER || this == BOTH_IN_CONTAINER;
        }

        boolean hasCiphering(boolean offered) {
            return this == OF_THE_REQUEST ? offered : this == CIPHERING_IN_CONTAINER || this == BOTH_IN_CONTAINER;
        }
    }

    static final int NO_OFFER = 0;

    static final int KEY_OCTETS = 16;
    static final int IK = 0;
    static final int CK = 1;

    private static final int OLD_KEY_AGAIN = 1;

    /** The offer that is in force on a connection. */
    final Bits offerOf;

    /** The chosen algorithms of a connection, each plus one: five bits of integrity, then five of encryption. */
    private final Bits chosen;

    private final List<Offer> offers = new ArrayList<>(List.of(new Offer(new int[0], new int[0])));
    private final UnsafeBuffer key = new UnsafeBuffer(new byte[KEY_OCTETS]);
    private final Rule integrityPresence;
    private final Rule encryptionPresence;
    private final Rule permitted;
    private final Rule sameInBothDomains;
    private final Rule oldKey;

    SecurityModeControl(CoreNetwork core) {
        super(core, "security-mode-control", ProcedureCode.SECURITY_MODE_CONTROL);
        offerOf = connections.table.bits(offers::size);
        chosen = connections.table.bits((1 << 10) - 1);
        integrityPresence = core.rule("chosen-integrity-mismatch", "8.7.2");
        encryptionPresence = core.rule("chosen-encryption-mismatch", "8.7.2, 8.18.2");
        permitted = core.rule("algorithm-not-permitted", "8.18.2");
        sameInBothDomains = core.rule("algorithms-differ-between-domains", "8.18.2");
        oldKey = core.rule("old-key-accepted", "8.18.4");
        core.compiler.add("security-mode", "domain", this::parse);
        core.inbox.on(MessageType.SECURITY_MODE_COMPLETE, this::onComplete);
        core.inbox.on(MessageType.SECURITY_MODE_REJECT, (connection, pdu) -> {
            SecurityModeRejectIesDecoder ies = pdu.securityModeReject().protocolIes();
            answer(connection, ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN);
        });
    }

    /** Reads {@code integrity} and {@code encryption}, and returns the number of that offer. */
    int parseOffer(Options options, boolean integrityOptional, Defaults defaults) {
        Optional<Node> integrity = options.find("integrity");
        Optional<Node> encryption = options.find("encryption");
        if (integrityOptional && integrity.filter(SecurityModeControl::isAbsent).isPresent()) {
            if (encryption.filter(node -> !isAbsent(node)).isPresent()) {
                throw encryption.get().error("there is no encryption without integrity protection");
            }
            return NO_OFFER;
        }
        offers.add(new Offer(
                integrity
                        .map(node -> Algorithms.parse(node, Algorithms.INTEGRITY))
                        .orElse(defaults == Defaults.RELEASE_99 ? new int[] {0} : new int[] {1, 0}),
                encryption
                        .map(node -> isAbsent(node) ? new int[0] : Algorithms.parse(node, Algorithms.ENCRYPTION))
                        .orElse(defaults == Defaults.RELEASE_99 ? new int[] {1, 0} : new int[] {2, 1, 0})));
        return offers.size() - 1;
    }

    private static boolean isAbsent(Node node) {
        return !node.isList() && node.text().equals("absent");
    }

    private Step.Action parse(StepReader reader) {
        reader.sends(this, MessageType.SECURITY_MODE_COMMAND);
        int offer = parseOffer(reader.options, false, Defaults.ALL);
        if (core.profile.subscribers().isEmpty()) {
            reader.needsSimulatedRnc(
                    "sends made-up keys, with which a real UE fails the integrity check; for real UEs, add \"subscribers\", and the step \"authenticate\" before it");
        }
        KeyStatus status = reader.options.get("key-status", "new").oneOf(KeyStatus.class);
        return (step, ue, connection) -> {
            SecurityModeCommandIesEncoder ies =
                    outbox.begin().securityModeCommand().protocolIes();
            permit(ies.integrityProtectionInformation(), offer).key(key(connection, IK), 0);
            if (offersEncryption(offer)) {
                permit(ies.encryptionInformation(), offer).key(key(connection, CK), 0);
            }
            ies.keyStatus(status);
            int transaction = request(step, connection);
            transactions.detail.set(transaction, offer);
            transactions.state.set(
                    transaction, status == KeyStatus.OLD && chosen.get(connection) != 0 ? OLD_KEY_AGAIN : 0);
        };
    }

    boolean offersEncryption(int offer) {
        return offers.get(offer).encryptionMask != 0;
    }

    /** A UE that has every algorithm of the offer. */
    SimulatedUe ueFor(int offer) {
        return new SimulatedUe(offers.get(offer).integrityMask, offers.get(offer).encryptionMask);
    }

    int preferredIntegrity(int offer) {
        return offers.get(offer).integrity[0];
    }

    int preferredEncryption(int offer) {
        return offers.get(offer).encryption[0];
    }

    /** Writes the algorithms. The key comes next. */
    IntegrityProtectionInformationEncoder permit(IntegrityProtectionInformationEncoder information, int offer) {
        int[] algorithms = offers.get(offer).integrity;
        PermittedIntegrityProtectionAlgorithmsEncoder list =
                information.permittedAlgorithms().count(algorithms.length);
        for (int algorithm : algorithms) {
            list.add(algorithm);
        }
        return information;
    }

    EncryptionInformationEncoder permit(EncryptionInformationEncoder information, int offer) {
        int[] algorithms = offers.get(offer).encryption;
        PermittedEncryptionAlgorithmsEncoder list =
                information.permittedAlgorithms().count(algorithms.length);
        for (int algorithm : algorithms) {
            list.add(algorithm);
        }
        return information;
    }

    /** Those of the last authentication, or else test keys: different for each UE, domain and purpose, and secret from no one. */
    DirectBuffer key(int connection, int purpose) {
        if (core.nas != null) {
            Contexts contexts = core.nas.register.contexts;
            int entry = core.nas.register.entry(connection);
            if (contexts.keySequence(entry) != NasReader.NO_KEY) {
                return purpose == IK ? contexts.integrityKey(entry) : contexts.cipherKey(entry);
            }
        }
        long half = Draws.derive(
                core.ues.imsi.get(connections.ue(connection)),
                2L * connections.domain(connection).ordinal() + purpose);
        key.putLong(0, half);
        key.putLong(Long.BYTES, Draws.derive(half, 0));
        return key;
    }

    private void onComplete(int connection, RanapPduDecoder pdu) {
        int transaction = answered(connection);
        if (transaction == NONE) {
            return;
        }
        SecurityModeCompleteIesDecoder ies = pdu.securityModeComplete().protocolIes();
        int other = connections.serving(
                connections.ue(connection), connections.domain(connection).other());
        oldKey.check(transactions.state.get(transaction) != OLD_KEY_AGAIN);
        onChosen(
                connection,
                transactions.detail.get(transaction),
                Keys.OF_THE_REQUEST,
                ies.chosenIntegrityProtectionAlgorithm(),
                ies.hasChosenEncryptionAlgorithm() ? ies.chosenEncryptionAlgorithm() : -1);
        sameInBothDomains.check(other == NONE || chosen.get(other) == 0 || chosen.get(other) == chosen.get(connection));
        transactions.succeed(transaction);
    }

    /** An algorithm that the RNC left out is -1. */
    void onChosen(int connection, int offerNumber, Keys keys, int integrity, int encryption) {
        Offer offer = offers.get(offerNumber);
        boolean protecting = offer.integrityMask != 0;
        boolean ciphering = offer.encryptionMask != 0;
        boolean present =
                integrityPresence.check(isPresenceRight(integrity, protecting, keys.hasIntegrity(protecting)));
        present &= encryptionPresence.check(isPresenceRight(encryption, ciphering, keys.hasCiphering(ciphering)));
        // A target that has no key cannot cipher, whatever was offered.
        boolean keyless = encryption == Algorithms.NO_ENCRYPTION && !keys.hasCiphering(ciphering);
        permitted.check(!present
                || (isAmong(integrity, offer.integrityMask) && (keyless || isAmong(encryption, offer.encryptionMask))));
        offerOf.set(connection, offerNumber);
        chosen.set(
                connection,
                integrity < 0 ? 0 : (integrity + 1) << 5 | (Math.max(encryption, Algorithms.NO_ENCRYPTION) + 1));
    }

    /** Release 4 wants a chosen algorithm where some were offered, and V16.0.0 where there is a key. */
    private boolean isPresenceRight(int algorithm, boolean offered, boolean keyed) {
        boolean named = algorithm >= 0;
        return named == offered || (named == keyed && !core.checks.isRelease4());
    }

    private static boolean isAmong(int algorithm, int mask) {
        return algorithm < 0 || mask == 0 || (mask >>> algorithm & 1) != 0;
    }
}
