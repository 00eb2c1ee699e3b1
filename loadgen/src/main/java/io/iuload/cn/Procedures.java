package io.iuload.cn;

import io.iuload.iu.TableSizes;

/** Every procedure that the core plays. One that no other calls needs only its line in the constructor. */
final class Procedures {
    final ErrorIndication errorIndication;
    final IuRelease iuRelease;
    final Reset reset;
    final Overload overload;
    final Paging paging;
    final SecurityModeControl security;
    final RabAssignment rabAssignment;
    final RabReleaseRequest rabReleaseRequest;
    final LocationReporting location;
    final RelocationResourceAllocation allocation;
    final Relocation relocation;
    final UserInactivity inactivity;

    Procedures(CoreNetwork core) {
        errorIndication = new ErrorIndication(core);
        iuRelease = new IuRelease(core);
        reset = new Reset(core);
        overload = new Overload(core);
        paging = new Paging(core);
        security = new SecurityModeControl(core);
        rabAssignment = new RabAssignment(core);
        rabReleaseRequest = new RabReleaseRequest(core);
        location = new LocationReporting(core);
        allocation = new RelocationResourceAllocation(core);
        relocation = new Relocation(core);
        inactivity = new UserInactivity(core);
        new CommonId(core);
        new DataVolumeReport(core);
        new DirectTransfer(core);
        new InitialUeMessage(core);
        new IuReleaseRequest(core);
        new LocationRelatedData(core);
        new RabModifyRequest(core);

        new ResetResource(core);
        new SrnsContextTransfer(core);
        new SrnsForwarding(core);
        new Trace(core);
    }

    void seal(TableSizes sizing) {
        rabAssignment.items.table.seal(sizing.requestedRabs());
    }

    int held() {
        return rabAssignment.items.table.size();
    }
}
