package dev.setlist.model;

/**
 * A constraint of any kind. {@link Constraint} is sealed and has just quotas and cooldowns; other
 * kinds, including those of plug-ins, implement this interface directly.
 */
public interface AnyConstraint {}
