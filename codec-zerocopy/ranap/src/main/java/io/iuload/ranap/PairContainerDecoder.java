package io.iuload.ranap;

import org.jspecify.annotations.Nullable;

/** Decodes a container whose IEs have two values each. The inherited accessors return the first value. */
public abstract class PairContainerDecoder extends ContainerDecoder {
    PairContainerDecoder(@Nullable PerReader parentReader) {
        super(parentReader, 2);
    }

    public final Criticality secondCriticality() {
        return criticality(1);
    }

    public final StringView secondContents() {
        return contents(1);
    }
}
