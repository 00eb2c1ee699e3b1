package io.iuload.ue;

import io.iuload.flow.FlowCompiler;
import io.iuload.flow.FlowPlan;
import io.iuload.flow.StepRegistry;
import io.iuload.iu.Causes;
import io.iuload.metrics.Catalog;
import io.iuload.profile.Domain;
import io.iuload.profile.FlowOutline;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.profile.YamlNode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Turns the profile's flows into programs. After them come the programs that answer paging, and last the one that
 * registers a callee, because a counted program must have the same number as its flow has in the catalog.
 */
final class UeCompiler {
    private final FlowCompiler compiler;
    private final ProgramBuilder program;
    private final CsSteps cs;
    private final PsSteps ps;
    private final ReleaseSteps releases;
    private final StepRegistry<UeStep> registry = new StepRegistry<>();

    UeCompiler(FlowCompiler compiler, ProgramBuilder program, CsSteps cs, PsSteps ps, ReleaseSteps releases) {
        this.compiler = compiler;
        this.program = program;
        this.cs = cs;
        this.ps = ps;
        this.releases = releases;
        for (UeStep step : UeStep.values()) {
            registry.add(step.word(), step.mainOption(), step);
        }
    }

    private BiConsumer<YamlNode, Options> parserOf(UeStep step) {
        return switch (step) {
            case LOCATION_UPDATE -> (name, options) -> cs.parseLocationUpdate(options);
            case IMSI_DETACH -> (name, options) -> cs.parseImsiDetach(options);
            case CALL -> cs::parseCall;
            case HANG_UP -> cs::parseHangUp;
            case ATTACH -> (name, options) -> ps.parseAttach(options);
            case ROUTING_AREA_UPDATE -> (name, options) -> ps.parseRoutingAreaUpdate(options);
            case SERVICE_REQUEST -> ps::parseServiceRequest;
            case ACTIVATE_PDP -> (name, options) -> ps.parseActivation(options);
            case DEACTIVATE_PDP -> ps::parseDeactivation;
            case DETACH -> (name, options) -> ps.parseDetach(options);
            case IU_RELEASE_REQUEST -> (name, options) -> releases.parseReleaseRequest(options);
        };
    }

    /** Compiles every program, tells the flows of those that the load does not start, and returns the others in words. */
    List<FlowPlan> compile(Profile profile, Catalog catalog, UeFlows ueFlows) {
        List<FlowPlan> plans = new ArrayList<>();
        for (Profile.Flow flow : profile.flows()) {
            List<Domain> domains = compileFlow(flow);
            plans.add(FlowPlan.of(profile, plans.size(), domains.isEmpty() ? flow.domain() : domains.get(0)));
        }
        for (Domain domain : program.domains()) {
            catalog.flow(unusedName("paged-" + domain, catalog));
            cs.emitPagingAnswer(domain);
            ueFlows.answerPagingWith(domain, finishOwnProgram(domain));
        }
        if (program.needsCallees()) {
            cs.emitRegistration();
            ueFlows.registerCalleesWith(finishOwnProgram(Domain.CS));
        }
        return plans;
    }

    /** A flow of the profile may have taken the name, and must not be counted together with another. */
    private static String unusedName(String name, Catalog catalog) {
        return catalog.flows().contains(name) ? unusedName(name + "-answer", catalog) : name;
    }

    /** Returns the domains that the flow uses. */
    private List<Domain> compileFlow(Profile.Flow flow) {
        program.beginFlow();
        compiler.compile(flow.outline(), this::compileStep);
        List<Domain> domains = program.domainsOfFlow();
        Runnable tidyUp = () -> {
            if (domains.contains(Domain.CS)) {
                cs.emitTidyUp();
            }
            if (domains.contains(Domain.PS)) {
                ps.emitTidyUp();
            }
        };
        compiler.finish(Causes.parseAll(flow.tolerate()), tidyUp, () -> domains.forEach(releases::emitRelease));
        return domains;
    }

    /** A paged UE leaves its PDP contexts alone, as they belong to its other flow. */
    private int finishOwnProgram(Domain domain) {
        Runnable tidyUp = domain == Domain.CS ? cs::emitTidyUp : () -> {};
        return compiler.finish(new BitSet(), tidyUp, () -> releases.emitRelease(domain));
    }

    private void compileStep(FlowOutline.Named named) {
        UeStep step = registry.find(named).parser();
        YamlNode value = named.value();
        if (step.mainOption().isEmpty() && !value.isEmpty() && !value.isMap()) {
            throw named.name()
                    .error("\"" + named.name().text() + "\" takes only options with a name, such as {wait: false}");
        }
        Options options = value.options(step.mainOption());
        parserOf(step).accept(named.name(), options);
        options.refuseUnknownKeys();
        program.endStep(step);
    }
}
