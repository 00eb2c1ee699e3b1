package io.iuload.rnc.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.Proposals;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.RncSettings;
import java.util.function.BooleanSupplier;

/** Fails the share of RABs that {@code rab-failures} gives, as the radio interface might. */
public final class RadioFailures {
    private final Rabs rabs;
    private final RabRequests requests;
    private final BooleanSupplier fails;
    private final int failureCause;
    private final int releaseCause;
    private final IdSet failedModifications = new IdSet();

    public RadioFailures(RncSettings settings, Proposals proposals, Rabs rabs, RabRequests requests) {
        this.rabs = rabs;
        this.requests = requests;
        fails = settings.chance("rab-failures");
        failureCause = Causes.parseRanap(
                settings.options().get("rab-failure-cause", "failure-in-the-radio-interface-procedure"));
        releaseCause = proposals.reestablishmentFailureCause();
    }

    void onRequest() {
        failedModifications.clear();
    }
    /** Returns the cause if this RAB is to fail, and otherwise {@link Causes#NONE}. */
    int draw() {
        return fails.getAsBoolean() ? failureCause : Causes.NONE;
    }

    void onModificationFailed(int rabId, int cause) {
        if (cause == failureCause) {
            failedModifications.add(rabId);
        }
    }
    /** If the profile has that proposal on, a RAB whose modification failed is lost, and the RNC asks for its release. */
    void onResponseSent(int connection) {
        if (releaseCause == Proposals.OFF) {
            return;
        }
        for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
            if (failedModifications.contains(rabs.id(rab))) {
                requests.requestRelease(rab, releaseCause);
            }
        }
    }
}
