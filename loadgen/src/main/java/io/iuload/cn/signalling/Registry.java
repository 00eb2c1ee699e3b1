package io.iuload.cn.signalling;

import io.iuload.flow.Procedure;
import io.iuload.iu.OverheardMessages;
import io.iuload.ranap.MessageType;
import java.util.function.IntConsumer;

/** Where a procedure says what it is to be called for. A name or a message that is claimed twice is an error. */
public final class Registry {
    private final RncInitiatedSteps rncSteps;
    private final StepCompiler steps;
    private final Inbox inbox;

    public Registry(RncInitiatedSteps rncSteps, StepCompiler steps, Inbox inbox) {
        this.rncSteps = rncSteps;
        this.steps = steps;
        this.inbox = inbox;
    }

    /** Adds a step. Its main option is the one that may be given alone, as in {@code rab-setup: hspa}. */
    public void step(String name, String mainOption, StepReader.Parser parser) {
        steps.add(name, mainOption, parser);
    }

    /** Options change a message in the order in which they were registered. */
    public void messageOption(MessageEdit.Option option) {
        steps.add(option);
    }

    /** Lets {@code await} and {@code rnc-starts} name the procedure. */
    public RncInitiatedSteps.Entry rncMayStart(Procedure procedure) {
        return rncMayStart(procedure.name(), procedure);
    }

    public RncInitiatedSteps.Entry rncMayStart(String name, Procedure procedure) {
        return rncSteps.add(name, procedure);
    }

    /** The handler gets the connection. */
    public void onMessage(MessageType type, Inbox.Handler handler) {
        inbox.onMessage(type, handler);
    }

    /** For a connectionless message. The handler gets the route. */
    public void onUnitData(MessageType type, Inbox.Handler handler) {
        inbox.onUnitData(type, handler);
    }

    /** For a connectionless message that another worker answers, but that concerns this one's UEs too. */
    public void onOverheard(MessageType type, OverheardMessages.Handler handler) {
        inbox.onOverheard(type, handler);
    }

    /** The handler gets a route that can no longer be reached, after its connections have ended. */
    public void onUnreachable(IntConsumer handler) {
        inbox.onUnreachable(handler);
    }

    /** The filter sees each message on a connection before its procedure does. */
    public void filter(Inbox.Filter filter) {
        inbox.filter(filter);
    }
}
