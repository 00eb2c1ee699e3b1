package io.iuload.cn.fault;

import io.iuload.iu.Outbox;
import io.iuload.iu.RawMessage;
import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.Criticality;
import io.iuload.ranap.IeId;
import io.iuload.ranap.IeSpec;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** A step's {@code ies}: IEs to set or leave out. They are encoded once, and spliced into each message. */
final class IeOverrides {
    private static final int UNLISTED = Integer.MAX_VALUE;

    /** An IE without a value is left out. */
    private record Change(
            int id,
            Criticality criticality,
            boolean extension,
            @Nullable DirectBuffer value) {}

    private final MessageType type;
    private final List<IeSpec> table;
    private final List<Change> changes = new ArrayList<>();
    private final boolean changesMeaning;
    private final RawMessage message = new RawMessage();

    IeOverrides(YamlNode node, MessageType type) {
        this.type = type;
        table = type.ies();
        Map<String, IeSpec> byName = new LinkedHashMap<>();
        table.forEach(ie -> byName.put(IeId.nameOf(ie.id()), ie));
        for (YamlNode.Entry entry : node.wordEntries()) {
            boolean numbered = entry.key().text().matches("\\d+");
            changes.add(numbered ? raw(entry) : known(entry.key().oneOf("IE of " + type, byName), entry.value()));
        }
        changesMeaning = changes.stream().anyMatch(change -> !change.extension() && rank(change.id()) != UNLISTED);
        int octets = changes.stream()
                .map(Change::value)
                .filter(Objects::nonNull)
                .mapToInt(DirectBuffer::capacity)
                .sum();
        if (changes.size() > RawMessage.MAX_IES / 4 || octets > RawMessage.MAX_LENGTH / 2) {
            throw node.error("at most " + RawMessage.MAX_IES / 4 + " IEs and " + RawMessage.MAX_LENGTH / 2
                    + " octets can be set");
        }
    }

    private static Change raw(YamlNode.Entry entry) {
        Options options = entry.value().options("hex").only("hex", "criticality", "extension");
        return new Change(
                entry.key().integer(0, 65535),
                options.get("criticality", "ignore").oneOf(Criticality.class),
                options.flag("extension", false),
                new UnsafeBuffer(options.get("hex").hex(1, RawMessage.MAX_LENGTH)));
    }

    private Change known(IeSpec ie, YamlNode value) {
        if (!value.isMap() && !value.isList() && value.text().equals("absent")) {
            return new Change(ie.id(), ie.criticality(), ie.extension(), null);
        }
        Map<String, @Nullable Object> field = new HashMap<>(
                Map.of("id", ie.id(), "criticality", ie.criticality().toString()));
        field.put(ie.extension() ? "extensionValue" : "value", value.toJsonTree());
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[RawMessage.MAX_LENGTH]);
        RanapPduEncoder encoder = new RanapPduEncoder().wrap(buffer, 0, buffer.capacity());
        try {
            encoder.message(type)
                    .fromJer(
                            ie.extension()
                                    ? Map.of("protocolIEs", List.of(), "protocolExtensions", List.of(field))
                                    : Map.of("protocolIEs", List.of(field)));
            message.wrap(buffer, 0, encoder.finish());
        } catch (IllegalArgumentException | CodecException e) {
            String cause = String.valueOf(e.getMessage());
            throw value.error(cause.replaceFirst("^protocol\\w+\\[0]\\.\\w+", IeId.nameOf(ie.id()))
                    + (cause.contains("hex digits") ? ", in quotes if it looks like a number" : ""));
        }
        byte[] octets = new byte[message.length(0)];
        message.buffer().getBytes(message.offset(0), octets);
        return new Change(ie.id(), ie.criticality(), ie.extension(), new UnsafeBuffer(octets));
    }

    /** Whether the message may then ask for something other than what the step takes it to. */
    boolean changesMeaning() {
        return changesMeaning;
    }

    /** Returns false if the message is too long to be changed. */
    boolean apply(Outbox outbox) {
        if (!message.wrap(outbox.buffer(), 0, outbox.length())) {
            return false;
        }
        for (int i = 0; i < changes.size(); i++) {
            Change change = changes.get(i);
            int present = message.find(change.id());
            if (present >= 0) {
                message.remove(present);
            }
            DirectBuffer value = change.value();
            if (value != null) {
                message.insert(place(change), change.extension(), change.id(), change.criticality(), value);
            }
        }
        return message.writeTo(outbox);
    }

    /** Where the standard's order puts the IE. One that it does not list goes last. */
    private int place(Change change) {
        int end = change.extension() ? message.count() : message.firstExtension();
        int at = change.extension() ? message.firstExtension() : 0;
        while (at < end && rank(message.id(at)) <= rank(change.id())) {
            at++;
        }
        return at;
    }

    private int rank(int id) {
        for (int i = 0; i < table.size(); i++) {
            if (table.get(i).id() == id) {
                return i;
            }
        }
        return UNLISTED;
    }
}
