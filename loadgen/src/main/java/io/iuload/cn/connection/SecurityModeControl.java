package io.iuload.cn.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Algorithms;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.SimulatedUe;
import io.iuload.load.Draws;
import io.iuload.nas.Contexts;
import io.iuload.nas.NasReader;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.profile.YamlNode;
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
import org.jspecify.annotations.Nullable;

/** Security Mode Control (8.18), and the security state that a relocation takes along. */
public final class SecurityModeControl implements CoreProcedure {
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
    public enum Defaults {
        ALL,
        RELEASE_99
    }

    /** What the request of a relocation gives the target to protect the connection with (8.7.2). */
    public enum Keys {
        /** Those beside the permitted algorithms, as in a Security Mode Command or a handover from another system. */
        OF_THE_REQUEST,
        NONE_IN_CONTAINER,
        INTEGRITY_IN_CONTAINER,
        CIPHERING_IN_CONTAINER,
        BOTH_IN_CONTAINER;

        private static final Keys[] ALL = values();

        public static Keys of(int ordinal) {
            return ALL[ordinal];
        }

        public static Keys inContainer(boolean integrity, boolean ciphering) {
            return integrity
                    ? (ciphering ? BOTH_IN_CONTAINER : INTEGRITY_IN_CONTAINER)
                    : (ciphering ? CIPHERING_IN_CONTAINER : NONE_IN_CONTAINER);
        }

        boolean hasIntegrity(boolean offered) {
            return this == OF_THE_REQUEST ? offered : this == INTEGRITY_IN_CONTAINER || this == BOTH_IN_CONTAINER;
        }

        boolean hasCiphering(boolean offered) {
            return this == OF_THE_REQUEST ? offered : this == CIPHERING_IN_CONTAINER || this == BOTH_IN_CONTAINER;
        }
    }

    public static final int NO_OFFER = 0;

    public static final int KEY_OCTETS = 16;
    public static final int IK = 0;
    public static final int CK = 1;

    /** The highest number of an algorithm, of either kind. */
    private static final int HIGHEST_ALGORITHM = 15;

    private final Profile profile;
    private final Signalling signalling;
    private final Outbox outbox;
    private final Transactions transactions;
    private final Ues ues;
    private final Connections connections;
    private final @Nullable SubscriberRegister subscribers;
    private final boolean release4;

    /** Of a connection: the offer that is in force, whether the RNC has chosen from it, and what. */
    private final Bits offerOf;

    private final Bits hasChosen;
    private final Bits chosenIntegrity;
    private final Bits chosenEncryption;

    /** Of a transaction: its offer, and whether it names the old key on a connection that is protected already. */
    private final Bits offeredIn;

    private final Bits oldKeyAgain;

    private final List<Offer> offers = new ArrayList<>(List.of(new Offer(new int[0], new int[0])));
    private final UnsafeBuffer key = new UnsafeBuffer(new byte[KEY_OCTETS]);
    private final Rule integrityPresence;
    private final Rule encryptionPresence;
    private final Rule permitted;
    private final Rule sameInBothDomains;
    private final Rule oldKey;
    private final Procedure procedure;

    public SecurityModeControl(
            Profile profile,
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            Transactions transactions,
            Ues ues,
            Connections connections,
            @Nullable SubscriberRegister subscribers) {
        this.profile = profile;
        this.signalling = signalling;
        this.outbox = outbox;
        this.transactions = transactions;
        this.ues = ues;
        this.connections = connections;
        this.subscribers = subscribers;
        procedure = definitions
                .procedure("security-mode-control", ProcedureCode.SECURITY_MODE_CONTROL)
                .onlyBySteps();
        offerOf = connections.table().bits(offers::size);
        hasChosen = connections.table().bits(1);
        chosenIntegrity = connections.table().bits(HIGHEST_ALGORITHM);
        chosenEncryption = connections.table().bits(HIGHEST_ALGORITHM);
        offeredIn = transactions.table().bits(offers::size);
        oldKeyAgain = transactions.table().bits(1);
        integrityPresence = definitions.rule("chosen-integrity-mismatch", "8.7.2");
        encryptionPresence = definitions.rule("chosen-encryption-mismatch", "8.7.2, 8.18.2");
        permitted = definitions.rule("algorithm-not-permitted", "8.18.2");
        sameInBothDomains = definitions.rule("algorithms-differ-between-domains", "8.18.2");
        oldKey = definitions.rule("old-key-accepted", "8.18.4");
        release4 = definitions.isRelease4();
    }

    @Override
    public void register(Registry registry) {
        registry.step("security-mode", "domain", this::parse);
        registry.onMessage(MessageType.SECURITY_MODE_COMPLETE, this::onComplete);
        registry.onMessage(MessageType.SECURITY_MODE_REJECT, (connection, pdu) -> {
            SecurityModeRejectIesDecoder ies = pdu.securityModeReject().protocolIes();
            signalling.answer(procedure, connection, ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN);
        });
    }

    /** Reads {@code integrity} and {@code encryption}, and returns the number of that offer. */
    public int parseOffer(Options options, boolean integrityOptional, Defaults defaults) {
        Optional<YamlNode> integrity = options.find("integrity");
        Optional<YamlNode> encryption = options.find("encryption");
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

    private static boolean isAbsent(YamlNode node) {
        return !node.isList() && node.text().equals("absent");
    }

    private Step.Action parse(StepReader reader) {
        reader.sends(procedure, MessageType.SECURITY_MODE_COMMAND);
        int offer = parseOffer(reader.options(), false, Defaults.ALL);
        if (profile.subscribers().isEmpty()) {
            reader.needsSimulatedRnc(
                    "sends made-up keys, with which a real UE fails the integrity check; for real UEs, add \"subscribers\", and the step \"authenticate\" before it");
        }
        KeyStatus status = reader.options().get("key-status", "new").oneOf(KeyStatus.class);
        return (step, ue, connection) -> {
            SecurityModeCommandIesEncoder ies =
                    outbox.begin().securityModeCommand().protocolIes();
            permit(ies.integrityProtectionInformation(), offer).key(key(connection, IK), 0);
            if (offersEncryption(offer)) {
                permit(ies.encryptionInformation(), offer).key(key(connection, CK), 0);
            }
            ies.keyStatus(status);
            int transaction = signalling.request(procedure, step, connection);
            offeredIn.set(transaction, offer);
            oldKeyAgain.set(transaction, status == KeyStatus.OLD ? hasChosen.get(connection) : 0);
        };
    }

    public boolean offersEncryption(int offer) {
        return offers.get(offer).encryptionMask != 0;
    }

    /** A UE that has every algorithm of the offer. */
    public SimulatedUe ueFor(int offer) {
        return new SimulatedUe(offers.get(offer).integrityMask, offers.get(offer).encryptionMask);
    }

    public int preferredIntegrity(int offer) {
        return offers.get(offer).integrity[0];
    }

    public int preferredEncryption(int offer) {
        return offers.get(offer).encryption[0];
    }

    /** Writes the algorithms. The key comes next. */
    public IntegrityProtectionInformationEncoder permit(IntegrityProtectionInformationEncoder information, int offer) {
        int[] algorithms = offers.get(offer).integrity;
        PermittedIntegrityProtectionAlgorithmsEncoder list =
                information.permittedAlgorithms().count(algorithms.length);
        for (int algorithm : algorithms) {
            list.add(algorithm);
        }
        return information;
    }

    public EncryptionInformationEncoder permit(EncryptionInformationEncoder information, int offer) {
        int[] algorithms = offers.get(offer).encryption;
        PermittedEncryptionAlgorithmsEncoder list =
                information.permittedAlgorithms().count(algorithms.length);
        for (int algorithm : algorithms) {
            list.add(algorithm);
        }
        return information;
    }

    /** Those of the last authentication, or else test keys: different for each UE, domain and purpose, and secret from no one. */
    public DirectBuffer key(int connection, int purpose) {
        if (subscribers != null) {
            Contexts contexts = subscribers.contexts();
            int entry = subscribers.entry(connection);
            if (contexts.keySequence(entry) != NasReader.NO_KEY) {
                return purpose == IK ? contexts.integrityKey(entry) : contexts.cipherKey(entry);
            }
        }
        long half = Draws.derive(
                ues.imsi(connections.ue(connection)),
                2L * connections.domain(connection).ordinal() + purpose);
        key.putLong(0, half);
        key.putLong(Long.BYTES, Draws.derive(half, 0));
        return key;
    }

    private void onComplete(int connection, RanapPduDecoder pdu) {
        int transaction = signalling.answered(procedure, connection);
        if (transaction == NONE) {
            return;
        }
        SecurityModeCompleteIesDecoder ies = pdu.securityModeComplete().protocolIes();
        int other = connections.otherDomain(connection);
        oldKey.check(oldKeyAgain.get(transaction) == 0);
        onChosen(
                connection,
                offeredIn.get(transaction),
                Keys.OF_THE_REQUEST,
                ies.chosenIntegrityProtectionAlgorithm(),
                ies.hasChosenEncryptionAlgorithm() ? ies.chosenEncryptionAlgorithm() : -1);
        sameInBothDomains.check(other == NONE || hasChosen.get(other) == 0 || haveSameAlgorithms(connection, other));
        transactions.succeed(transaction);
    }

    /** An algorithm that the RNC left out is -1. */
    public void onChosen(int connection, int offerNumber, Keys keys, int integrity, int encryption) {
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
        hasChosen.set(connection, integrity < 0 ? 0 : 1);
        chosenIntegrity.set(connection, Math.max(integrity, 0));
        chosenEncryption.set(connection, Math.max(encryption, Algorithms.NO_ENCRYPTION));
    }

    private boolean haveSameAlgorithms(int connection, int other) {
        return chosenIntegrity.get(connection) == chosenIntegrity.get(other)
                && chosenEncryption.get(connection) == chosenEncryption.get(other);
    }

    /** Returns {@link #NO_OFFER} for a connection that is not protected. */
    public int offerInForce(int connection) {
        return offerOf.get(connection);
    }

    /** Release 4 wants a chosen algorithm where some were offered, and V16.0.0 where there is a key. */
    private boolean isPresenceRight(int algorithm, boolean someOffered, boolean keyed) {
        boolean named = algorithm >= 0;
        return named == someOffered || (named == keyed && !release4);
    }

    private static boolean isAmong(int algorithm, int mask) {
        return algorithm < 0 || mask == 0 || (mask >>> algorithm & 1) != 0;
    }
}
