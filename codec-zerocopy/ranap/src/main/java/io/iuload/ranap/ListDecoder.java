package io.iuload.ranap;

import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decodes a SEQUENCE OF, and iterates over it. Its record has a slot for each item. */
public abstract class ListDecoder extends Decoder {
    int count;
    int cursor;

    ListDecoder(@Nullable PerReader parentReader) {
        super(parentReader);
    }

    public final int count() {
        return at == UNWRAPPED ? 0 : count;
    }

    public final boolean hasNext() {
        return cursor < count();
    }

    final long item(int index) {
        return reader.get(at + Objects.checkIndex(index, count));
    }

    final int advance() {
        if (cursor >= count()) {
            throw new NoSuchElementException();
        }
        return cursor++;
    }
}
