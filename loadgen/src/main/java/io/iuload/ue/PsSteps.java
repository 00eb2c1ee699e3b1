package io.iuload.ue;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Compiles the steps of the PS domain, each with the attach, the connection and the releases that it implies. */
final class PsSteps {
    private static final int MAX_APN_OCTETS = 100;

    private final ProgramBuilder program;
    private final ReleaseSteps releases;
    private final UeDomainContexts contexts;
    private final Requests requests;
    private final UeProcedures procedures;
    private final MobilityManagement mobility;
    private final SessionManagement sessions;

    PsSteps(
            ProgramBuilder program,
            ReleaseSteps releases,
            UeDomainContexts contexts,
            Requests requests,
            UeProcedures procedures,
            MobilityManagement mobility,
            SessionManagement sessions) {
        this.program = program;
        this.releases = releases;
        this.contexts = contexts;
        this.requests = requests;
        this.procedures = procedures;
        this.mobility = mobility;
        this.sessions = sessions;
    }

    void parseAttach(Options options) {
        boolean followOn = options.flag("follow-on", false);
        program.use(Domain.PS);
        releases.emitRelease(Domain.PS);
        if (program.readOutcomeOptions(options, procedures.attach, emitAttach(followOn))) {
            releases.emitReleaseIfFinished(Domain.PS);
        }
    }

    /** After this the UE is attached, and any connection that the flow has is one that it may use. */
    private void emitRegistration() {
        program.use(Domain.PS);
        emitAwaitAnswer(procedures.attach);
        releases.emitReleaseIfFinished(Domain.PS);
        emitAttach(false).onlyIf((flow, context) -> !contexts.isRegistered(context));
        releases.emitReleaseIfFinished(Domain.PS);
    }

    private Step emitAttach(boolean followOn) {
        return program.emit(Domain.PS, (step, flow, context) -> mobility.attach(step, flow, context, followOn));
    }

    /** What follows depends on the outcome of that procedure, so it waits even for a step that did not. */
    private void emitAwaitAnswer(Procedure procedure) {
        program.emitLocal(Domain.PS, (step, flow, context) -> requests.deferStep(context, procedure))
                .onlyIf((flow, context) -> contexts.isOwnedBy(flow, context) && requests.isPending(context, procedure));
    }

    void parseRoutingAreaUpdate(Options options) {
        boolean periodic = options.get("type", "normal")
                .word("type", List.of("normal", "periodic"))
                .equals("periodic");
        boolean followOn = options.flag("follow-on", false);
        emitRegistration();
        releases.emitRelease(Domain.PS);
        Step request = program.emit(
                Domain.PS,
                (step, flow, context) -> mobility.updateRoutingArea(step, flow, context, periodic, followOn));
        if (program.readOutcomeOptions(options, procedures.routingAreaUpdate, request)) {
            releases.emitReleaseIfFinished(Domain.PS);
        }
    }

    /** A Detach Request may open a connection, but osmo-sgsn does not look for the UE that it names. */
    void parseDetach(Options options) {
        boolean switchingOff = options.flag("switch-off", false);
        emitRegistration();
        Step[] service = options.flag("service-request-first", false) ? new Step[] {emitConnection()} : new Step[0];
        Step request =
                program.emit(Domain.PS, (step, flow, context) -> mobility.detach(step, flow, context, switchingOff));
        Procedure procedure = switchingOff ? procedures.switchOff : procedures.detach;
        if (program.readOutcomeOptions(options, procedure, request, service)) {
            releases.emitRelease(Domain.PS);
        }
    }

    void parseServiceRequest(YamlNode name, Options options) {
        boolean data = options.get("type", "signalling")
                .word("type", List.of("signalling", "data"))
                .equals("data");
        emitRegistration();
        if (data) {
            program.require(UeStep.ACTIVATE_PDP, name);
            emitAwaitAnswer(procedures.activation);
        }
        Step request = data ? emitServiceRequest(Uplink.DATA) : emitConnection();
        program.readOutcomeOptions(options, procedures.serviceRequest, request);
    }

    /** After this the flow has a PS connection. */
    private Step emitConnection() {
        return emitServiceRequest(Uplink.SIGNALLING).onlyIf((flow, context) -> !contexts.isOwnedBy(flow, context));
    }

    private Step emitServiceRequest(int type) {
        return program.emit(Domain.PS, (step, flow, context) -> sessions.requestService(step, flow, context, type));
    }

    void parseActivation(Options options) {
        DirectBuffer apn = encodeApn(options.get("apn", ""));
        emitRegistration();
        Step service = emitConnection();
        Step request = program.emit(Domain.PS, (step, flow, context) -> sessions.activate(step, flow, context, apn));
        program.readOutcomeOptions(options, procedures.activation, request, service);
    }

    /** Each label has its length before it (TS 23.003, 9.1). */
    private static DirectBuffer encodeApn(YamlNode node) {
        String name = node.text();
        if (name.length() >= MAX_APN_OCTETS || !name.matches("([A-Za-z0-9-]{1,63}(\\.[A-Za-z0-9-]{1,63})*)?")) {
            throw node.error("expected an access point name such as internet, found \"" + name + "\"");
        }
        return new UnsafeBuffer(Pattern.compile("\\.")
                .splitAsStream(name)
                .filter(label -> !label.isEmpty())
                .map(label -> (char) label.length() + label)
                .collect(Collectors.joining())
                .getBytes(UTF_8));
    }

    void parseDeactivation(YamlNode name, Options options) {
        program.require(UeStep.ACTIVATE_PDP, name);
        emitAwaitAnswer(procedures.activation);
        Step service = emitConnectionToDeactivate();
        Step request = program.emit(Domain.PS, sessions::deactivate).onlyIf((flow, context) -> hasPdpContext(context));
        program.readOutcomeOptions(options, procedures.deactivation, request, service);
    }

    /** After this the UE has no PDP context. */
    void emitTidyUp() {
        emitConnectionToDeactivate();
        program.emit(Domain.PS, sessions::deactivateAll).onlyIf((flow, context) -> hasPdpContext(context));
    }

    private Step emitConnectionToDeactivate() {
        releases.emitReleaseIfFinished(Domain.PS);
        return emitServiceRequest(Uplink.SIGNALLING)
                .onlyIf((flow, context) -> hasPdpContext(context) && !contexts.isOwnedBy(flow, context));
    }

    private boolean hasPdpContext(int context) {
        return contexts.activeNsapis(context) != 0;
    }
}
