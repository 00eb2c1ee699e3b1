package io.iuload.ue;

import io.iuload.flow.Procedure;
import io.iuload.flow.Timers;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/** Every procedure that the UEs count, in the order of the results. */
final class UeProcedures {
    final Procedure releaseRequest;
    final Procedure authentication;
    final Procedure identification;
    final Procedure locationUpdate;
    final Procedure imsiDetach;
    final Procedure attach;
    final Procedure routingAreaUpdate;
    final Procedure detach;

    /** This is a detach that gets no accept. It is counted with the other. */
    final Procedure switchOff;

    final Procedure cmService;
    final Procedure callSetup;
    final Procedure callAnswer;
    final Procedure callClearing;
    final Procedure serviceRequest;
    final Procedure activation;
    final Procedure deactivation;
    final Procedure pagingResponse;
    final Procedure paging;

    /** The network may answer these by releasing the connection. */
    final Procedure[] endedByRelease;

    private final List<Procedure> all = new ArrayList<>();

    /** The time for which a called UE rings is part of its caller's set-up. */
    UeProcedures(Transactions transactions, Timers timers, long ringNanos) {
        // The RNCs count and time Reset. It is here for the forecast to know that it has a response time.
        transactions.procedure("reset");
        releaseRequest = add(transactions, "iu-release-request");
        authentication = add(transactions, "authentication").countedOnly();
        identification = add(transactions, "identification").countedOnly();
        locationUpdate = add(transactions, "location-update");
        imsiDetach = add(transactions, "imsi-detach").onlyBySteps();
        attach = add(transactions, "attach");
        routingAreaUpdate = add(transactions, "routing-area-update").onlyBySteps();
        detach = add(transactions, "detach").onlyBySteps();
        switchOff = add(transactions, "detach").onlyBySteps();
        cmService = add(transactions, "cm-service");
        callSetup = add(transactions, "call-setup").onlyBySteps();
        callSetup.guardWith(timers.nanos("call-setup", "30s") + ringNanos, Causes.NO_ANSWER);
        callAnswer = add(transactions, "call-answer");
        callClearing = add(transactions, "call-clearing");
        serviceRequest = add(transactions, "service-request");
        activation = add(transactions, "pdp-context-activation").onlyBySteps();
        deactivation = add(transactions, "pdp-context-deactivation");
        pagingResponse = add(transactions, "paging-response");
        paging = add(transactions, "paging").countedOnly();
        endedByRelease = new Procedure[] {releaseRequest, imsiDetach, switchOff, pagingResponse};
    }

    private Procedure add(Transactions transactions, String name) {
        Procedure procedure = transactions.procedure(name);
        all.add(procedure);
        return procedure;
    }

    /** The handler takes the transaction of any procedure whose timer has expired. */
    void onTimeout(IntConsumer handler) {
        all.forEach(procedure -> procedure.onTimeout(handler));
    }
}
