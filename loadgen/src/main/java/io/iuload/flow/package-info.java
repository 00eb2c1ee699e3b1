/**
 * The one engine that runs flows, for every role. It names no procedure.
 *
 * <p>{@link io.iuload.flow.FlowCompiler} turns a profile's flows into programs of steps. A running flow is a row of
 * {@link io.iuload.flow.Flows}, and each request that awaits an answer is a row of {@link io.iuload.flow.Transactions},
 * where response and service times are taken. {@link io.iuload.flow.FlowRunner} moves the flows on, and asks a {@link
 * io.iuload.flow.FlowRole} for what differs between the roles.
 */
@NullMarked
package io.iuload.flow;

import org.jspecify.annotations.NullMarked;
