package io.iuload.ranap;

import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A SEQUENCE OF, which is its own iterator. Its record is a slot for each item. */
public abstract class ListDecoder extends Decoder {
    int count;
    int cursor;

    ListDecoder(@Nullable PerReader shared) {
        super(shared);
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
