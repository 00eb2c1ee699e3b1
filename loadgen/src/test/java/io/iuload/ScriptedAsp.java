package io.iuload;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** An M3UA client over TCP on loopback, whose messages are hex written from RFC 4666. */
public final class ScriptedAsp implements AutoCloseable {
    /** DATA, with an SCCP UDT from RANAP to RANAP, with a Reset for the CS domain from RNC 1. */
    public static final String RESET_FROM_187_TO_185 = "0100010100000044" + "0210003a000000bb000000b903000000"
            + "090003070b" + "0443b9008e" + "0443bb008e" + "1a"
            + "00090016000003000440014000030001000056400500f1100001" + "0000";

    private static final int TIMEOUT_MILLIS = 60_000;

    private final Socket socket;

    /** Tries until someone listens. */
    public ScriptedAsp(int port) throws IOException, InterruptedException {
        socket = connect(port);
        socket.setSoTimeout(TIMEOUT_MILLIS);
    }

    private static Socket connect(int port) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TIMEOUT_MILLIS);
        while (true) {
            try {
                return new Socket(InetAddress.getLoopbackAddress(), port);
            } catch (ConnectException e) {
                if (System.nanoTime() > deadline) {
                    throw e;
                }
                Thread.sleep(20);
            }
        }
    }

    /** Sends ASP Up and ASP Active, and waits for the acknowledge of each. */
    public void activate() throws IOException {
        send("0100030100000008");
        await(message -> message.startsWith("01000304"));
        send("0100040100000008");
        await(message -> message.startsWith("01000403"));
    }

    public void send(String hex) throws IOException {
        socket.getOutputStream().write(HexFormat.of().parseHex(hex));
    }

    /** Skips messages until the hex of one is the wanted one. */
    public void await(Predicate<String> wanted) throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        ByteBuffer message;
        do {
            long header = in.readLong();
            message = ByteBuffer.allocate((int) header).putLong(header);
            in.readFully(message.array(), Long.BYTES, message.remaining());
        } while (!wanted.test(HexFormat.of().formatHex(message.array())));
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
