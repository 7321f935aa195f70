package dev.setlist.policy.online;

import org.jspecify.annotations.Nullable;

/**
 * A place at which a sequence does not keep a rule.
 *
 * @param time the step in words
 * @param rule the rule's sentence
 * @param cause for a shortfall, what kept the items from starting
 */
public record Breach(long step, String time, String rule, String detail, @Nullable String cause) {}
