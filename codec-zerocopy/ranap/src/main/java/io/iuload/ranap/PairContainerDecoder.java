package io.iuload.ranap;

import org.jspecify.annotations.Nullable;

/** A container whose IEs have two values each. The inherited accessors give the first. */
public abstract class PairContainerDecoder extends ContainerDecoder {
    PairContainerDecoder(@Nullable PerReader shared) {
        super(shared, 2);
    }

    public final Criticality secondCriticality() {
        return criticality(1);
    }

    public final StringView secondContents() {
        return contents(1);
    }
}
