package dev.setlist.engine.live;

import dev.setlist.model.Spelling;

/** A sound request that a run cannot take as it stands. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Why. */
  public enum Kind {
    MISSING,
    CONFLICT,
    FORGOTTEN,
    FULL,
    UNAVAILABLE
  }

  private final Kind kind;

  public Refusal(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  public static Refusal noRun(String id) {
    return new Refusal(Kind.MISSING, "there is no run " + Spelling.quote(id));
  }
}
