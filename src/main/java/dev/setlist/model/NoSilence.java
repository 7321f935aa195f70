package dev.setlist.model;

/** Fills each step that a policy leaves empty with the allowed item that was played longest ago. */
public record NoSilence() implements AnyConstraint {}
