package io.iuload.cn.signalling;

import io.iuload.metrics.Meter;

/** Counts something that is neither a procedure nor a fault. It is listed under {@code events} in the results. */
public record EventCounter(Meter meter, int index) {
    public void note() {
        meter.current().countEvent(index);
    }
}
