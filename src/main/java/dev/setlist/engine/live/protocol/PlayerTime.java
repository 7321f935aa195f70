package dev.setlist.engine.live.protocol;

import org.jspecify.annotations.Nullable;

/**
 * What a player says about the item that it asks for.
 *
 * @param at when the item will start, in seconds since 1970
 * @param after the step of the last pick that the player received, or null if it does not know
 */
public record PlayerTime(double at, @Nullable Long after) {}
