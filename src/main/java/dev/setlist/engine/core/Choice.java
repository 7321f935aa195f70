package dev.setlist.engine.core;

import org.jspecify.annotations.Nullable;

/**
 * A pick that a caller makes in place of the policy.
 *
 * @param item the id of an item, or null for silence
 */
public record Choice(@Nullable String item) {}
