package io.iuload.ranap;

import org.jspecify.annotations.Nullable;

/** A CHOICE. Its record is the index of the alternative, then its value. */
public abstract class ChoiceDecoder extends Decoder {
    private final StringView addition = new StringView(reader);
    private final int rootCount;
    private final int knownCount;

    ChoiceDecoder(@Nullable PerReader shared, int rootCount, int knownCount) {
        super(shared);
        this.rootCount = rootCount;
        this.knownCount = knownCount;
    }

    final int index() {
        return (int) reader.get(at);
    }

    /** Whether the alternative is an extension addition of a later release. */
    public final boolean hasUnknownAddition() {
        return index() >= knownCount;
    }

    /** From 0, counting the known additions too. */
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
