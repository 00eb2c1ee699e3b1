package io.iuload.ranap;

import org.jspecify.annotations.Nullable;

/** Decodes a CHOICE. Its record has two slots: the index of the alternative, and its value. */
public abstract class ChoiceDecoder extends Decoder {
    private final StringView addition = new StringView(reader);
    private final int rootCount;
    private final int knownCount;

    ChoiceDecoder(@Nullable PerReader parentReader, int rootCount, int knownCount) {
        super(parentReader);
        this.rootCount = rootCount;
        this.knownCount = knownCount;
    }

    final int index() {
        return (int) reader.get(at);
    }

    /** Returns whether the alternative is an extension addition of a later release. */
    public final boolean hasUnknownAddition() {
        return index() >= knownCount;
    }

    /** Returns the number of the unknown addition. Numbers start at 0 and include the known additions. */
    public final int unknownAdditionNumber() {
        requireUnknown();
        return index() - rootCount;
    }

    public final StringView unknownAddition() {
        requireUnknown();
        return addition.select(reader.get(at + 1));
    }

    private void requireUnknown() {
        if (!hasUnknownAddition()) {
            throw reader.absent("an unknown alternative");
        }
    }

    final void appendUnknownAdditions(JerWriter out) {
        if (hasUnknownAddition()) {
            out.name(JerWriter.ADDITION + unknownAdditionNumber()).octets(unknownAddition());
        }
    }
}
