package io.iuload.rnc.security;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.KeyStatus;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SecurityModeCommandIesDecoder;
import io.iuload.ranap.SecurityModeCompleteIesEncoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;
import java.util.function.BooleanSupplier;

/** Security Mode Control (8.18). */
public final class SecurityModeControl implements RncProcedure {
    private final Outbox outbox;
    private final ProtocolErrors errors;
    private final UeContexts ues;
    private final SecurityContexts security;
    private final RncListener listener;
    private final BooleanSupplier radioFails;

    public SecurityModeControl(
            RncSettings settings,
            Outbox outbox,
            ProtocolErrors errors,
            UeContexts ues,
            SecurityContexts security,
            RncListener listener) {
        this.outbox = outbox;
        this.errors = errors;
        this.ues = ues;
        this.security = security;
        this.listener = listener;
        radioFails = settings.chance("security-failures");
        outbox.prepare(MessageType.SECURITY_MODE_COMPLETE);
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.SECURITY_MODE_COMMAND, this::onCommand);
    }

    private void onCommand(int connection, RanapPduDecoder pdu) {
        SecurityModeCommandIesDecoder command = pdu.securityModeCommand().protocolIes();
        security.readOffer(
                command.integrityProtectionInformation(),
                command.hasEncryptionInformation() ? command.encryptionInformation() : null);
        int cause = refusalCause(connection, command);
        if (cause == Causes.NONE) {
            complete(connection, command);
        } else {
            Causes.write(outbox.begin().securityModeReject().protocolIes().cause(), cause);
            outbox.send(connection);
        }
        listener.onProcedureEnded(MessageType.SECURITY_MODE_COMMAND, connection, cause);
    }

    private int refusalCause(int connection, SecurityModeCommandIesDecoder command) {
        if (security.isSecured(connection) && command.keyStatus() != KeyStatus.NEW) {
            return SecurityContexts.CONFLICT;
        }
        int cause = security.refusalCause(ues.of(connection));
        if (cause == Causes.NONE && (radioFails.getAsBoolean() || !listener.hasKeys(connection, command))) {
            return CauseRadioNetwork.FAILURE_IN_THE_RADIO_INTERFACE_PROCEDURE;
        }
        return cause;
    }

    private void complete(int connection, SecurityModeCommandIesDecoder command) {
        int ue = ues.of(connection);
        security.start(connection);
        security.integrity().setKey(ue, command.integrityProtectionInformation().key());
        SecurityModeCompleteIesEncoder ies =
                outbox.begin().securityModeComplete().protocolIes();
        ies.chosenIntegrityProtectionAlgorithm(security.integrity().algorithm(ue));
        if (command.hasEncryptionInformation()) {
            security.encryption().setKey(ue, command.encryptionInformation().key());
            ies.chosenEncryptionAlgorithm(security.encryption().algorithm(ue));
        }
        if (errors.isNotifying()) {
            errors.notify(ies.criticalityDiagnostics());
        }
        outbox.send(connection);
    }
}
