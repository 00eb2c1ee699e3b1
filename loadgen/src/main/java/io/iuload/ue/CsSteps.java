package io.iuload.ue;

import io.iuload.flow.Step;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasCauses;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.profile.Subscribers;
import io.iuload.profile.YamlNode;
import org.jspecify.annotations.Nullable;

/** Compiles the steps of the CS domain, each with the registration and the releases that it implies. */
final class CsSteps {
    private final ProgramBuilder program;
    private final ReleaseSteps releases;
    private final UeDomainContexts contexts;
    private final UeProcedures procedures;
    private final MobilityManagement mobility;
    private final CallControl calls;
    private final UeFlows ueFlows;
    private final Subscribers subscribers;

    CsSteps(
            ProgramBuilder program,
            ReleaseSteps releases,
            UeDomainContexts contexts,
            UeProcedures procedures,
            MobilityManagement mobility,
            CallControl calls,
            UeFlows ueFlows,
            Subscribers subscribers) {
        this.program = program;
        this.releases = releases;
        this.contexts = contexts;
        this.procedures = procedures;
        this.mobility = mobility;
        this.calls = calls;
        this.ueFlows = ueFlows;
        this.subscribers = subscribers;
    }

    void parseLocationUpdate(Options options) {
        Step request = emitLocationUpdate(options.find("type")
                .map(node -> node.oneOf(Uplink.Updating.class))
                .orElse(null));
        if (program.readOutcomeOptions(options, procedures.locationUpdate, request)) {
            releases.emitRelease(Domain.CS);
        }
    }

    /** After this the UE is registered, and has neither a call nor a connection. */
    void emitRegistration() {
        emitLocationUpdate(null).onlyIf((flow, context) -> !contexts.isRegistered(context));
        releases.emitRelease(Domain.CS);
    }

    private Step emitLocationUpdate(Uplink.@Nullable Updating type) {
        program.use(Domain.CS);
        emitTidyUp();
        releases.emitRelease(Domain.CS);
        return program.emit(Domain.CS, (step, flow, context) -> mobility.updateLocation(step, flow, context, type));
    }

    void parseImsiDetach(Options options) {
        emitRegistration();
        program.readOutcomeOptions(options, procedures.imsiDetach, program.emit(Domain.CS, mobility::detachImsi));
    }

    void parseCall(YamlNode name, Options options) {
        Step.Action setUp = options.find("to").map(this::callNumber).orElseGet(() -> callSubscriber(name));
        emitRegistration();
        if (options.find("to").isEmpty()) {
            program.useCallee();
            program.emitLocal(Domain.CS, (step, flow, context) -> ueFlows.chooseCallee(flow));
        }
        Step service = program.emit(Domain.CS, calls::requestService);
        program.readOutcomeOptions(options, procedures.callSetup, program.emit(Domain.CS, setUp), service);
    }

    private Step.Action callNumber(YamlNode to) {
        String text = to.text().replaceAll("[ -]", "");
        if (!text.matches("\\+?\\d{1,15}")) {
            throw to.error("expected a number of up to 15 digits, found \"" + to.text() + "\"");
        }
        boolean international = text.startsWith("+");
        String digits = text.substring(international ? 1 : 0);
        long number = Imsi.pack(Long.parseLong(digits), digits.length());
        return (step, flow, context) -> calls.setUp(step, flow, context, number, international);
    }

    private Step.Action callSubscriber(YamlNode name) {
        if (!subscribers.haveNumbers() || subscribers.count() < 2) {
            throw name.error("to call each other, there must be two subscribers or more, each with an msisdn;"
                    + " or give a number under \"to\"");
        }
        return (step, flow, context) -> calls.setUp(step, flow, context, ueFlows.calleeNumber(flow), false);
    }

    void parseHangUp(YamlNode name, Options options) {
        program.require(UeStep.CALL, name);
        Step request = emitHangUp(NasCauses.parse(options.get("cause", "normal-call-clearing"), "cc"));
        if (program.readOutcomeOptions(options, procedures.callClearing, request)) {
            releases.emitReleaseIfFinished(Domain.CS);
        }
    }

    /** After this the flow has no call. */
    void emitTidyUp() {
        emitHangUp(NasCauses.NORMAL_CALL_CLEARING);
        releases.emitReleaseIfFinished(Domain.CS);
    }

    private Step emitHangUp(int cause) {
        return program.emit(Domain.CS, (step, flow, context) -> calls.hangUp(step, flow, context, cause))
                .onlyIf((flow, context) -> contexts.isOwnedBy(flow, context) && contexts.isInCall(context));
    }

    /** The flow has sent its paging response before it first runs. Only in the CS domain can a call come of it. */
    void emitPagingAnswer(Domain domain) {
        program.emit(domain, calls::followNetwork)
                .onlyIf((flow, context) -> contexts.isOwnedBy(flow, context) && !contexts.isFinished(context));
    }
}
