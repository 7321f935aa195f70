package dev.setlist.engine.live.protocol;

/**
 * A posted demand or item.
 *
 * @param timed true if it names its first step, false if it joins at the next step
 */
public record Posted<T>(T value, boolean timed) {}
