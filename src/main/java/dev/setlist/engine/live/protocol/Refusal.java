package dev.setlist.engine.live.protocol;

import dev.setlist.model.Spelling;

/** A valid request that the run cannot accept in its current state. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The kind of reason, which decides the HTTP status. */
  public enum Kind {
    MISSING,
    CONFLICT,
    KEY_REUSED,
    FORGOTTEN,
    FULL,
    TOO_LARGE,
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

  /** When a run fails or cannot be loaded: whether the cause is a lack of memory. */
  public boolean isAboutMemory() {
    return kind == Kind.FULL || kind == Kind.TOO_LARGE;
  }

  public static Refusal noRun(String id) {
    return new Refusal(Kind.MISSING, "there is no run " + Spelling.quote(id));
  }
}
