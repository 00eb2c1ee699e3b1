package io.iuload.rnc.fault;

import io.iuload.metrics.Catalog;
import io.iuload.metrics.Interval;
import io.iuload.table.Table;
import io.iuload.transport.Loss;
import io.iuload.transport.Transport;
import io.iuload.transport.TransportUser;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Passes every call on to another transport. */
abstract class ForwardingTransport implements Transport {
    private final Transport real;

    ForwardingTransport(Transport real) {
        this.real = real;
    }

    @Override
    public int routeCount() {
        return real.routeCount();
    }

    @Override
    public Table connections() {
        return real.connections();
    }

    @Override
    public void attach(TransportUser user) {
        real.attach(user);
    }

    @Override
    public void describeTo(Catalog catalog) {
        real.describeTo(catalog);
    }

    @Override
    public void seal(long connectionCount) {
        real.seal(connectionCount);
    }

    @Override
    public int poll(long nowNanos) {
        return real.poll(nowNanos);
    }

    @Override
    public void flush() {
        real.flush();
    }

    @Override
    public int allocate(int route) {
        return real.allocate(route);
    }

    @Override
    public void open(int connection, DirectBuffer pdu, int offset, int length) {
        real.open(connection, pdu, offset, length);
    }

    @Override
    public void send(int connection, DirectBuffer pdu, int offset, int length) {
        real.send(connection, pdu, offset, length);
    }

    @Override
    public void release(int connection) {
        real.release(connection);
    }

    @Override
    public @Nullable Loss sendConnectionless(int route, DirectBuffer pdu, int offset, int length) {
        return real.sendConnectionless(route, pdu, offset, length);
    }

    @Override
    public void sendMalformed(int route) {
        real.sendMalformed(route);
    }

    @Override
    public boolean isUsers(int connection) {
        return real.isUsers(connection);
    }

    @Override
    public boolean isConfirmed(int connection) {
        return real.isConfirmed(connection);
    }

    @Override
    public void noteNotConfirmed(int connection) {
        real.noteNotConfirmed(connection);
    }

    @Override
    public int route(int connection) {
        return real.route(connection);
    }

    @Override
    public int reference(int connection) {
        return real.reference(connection);
    }

    @Override
    public int find(int reference) {
        return real.find(reference);
    }

    @Override
    public boolean isReachable(int route) {
        return real.isReachable(route);
    }

    @Override
    public boolean isCongested(int route) {
        return real.isCongested(route);
    }

    @Override
    public boolean isBackedUp() {
        return real.isBackedUp();
    }

    @Override
    public boolean speaksForNode() {
        return real.speaksForNode();
    }

    @Override
    public void announce(int route) {
        real.announce(route);
    }

    @Override
    public void report(int route, String event) {
        real.report(route, event);
    }

    @Override
    public String describePeer(int route) {
        return real.describePeer(route);
    }

    @Override
    public Optional<String> diagnosis(int route) {
        return real.diagnosis(route);
    }

    @Override
    public void collect(Interval stats) {
        real.collect(stats);
    }

    @Override
    public int rowsAndTimersInUse() {
        return real.rowsAndTimersInUse();
    }
}
