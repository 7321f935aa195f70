package dev.setlist.policy.online;

import org.jspecify.annotations.Nullable;

/** A rule that bars a choice at some step: its type's name, its sentence, and why it does. */
public record BarringRule(String name, String sentence, @Nullable String reason) {
  public static final BarringRule NO_REPEATS =
      new BarringRule("repeats: false", "No item is played twice", null);

  String text() {
    return sentence + " (" + name + ")" + (reason == null ? "" : ". " + reason);
  }
}
