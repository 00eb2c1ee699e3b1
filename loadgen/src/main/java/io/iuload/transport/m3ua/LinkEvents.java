package io.iuload.transport.m3ua;

/** Hears what happens to the links. It is called on their thread, and seldom, so it may allocate. */
public interface LinkEvents {
    void onEvent(String link, String event);
}
