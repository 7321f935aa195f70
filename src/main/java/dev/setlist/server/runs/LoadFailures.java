package dev.setlist.server.runs;

import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.plugin.ExtensionKind;
import dev.setlist.server.json.HttpProblem;

/** Turns the failure to load a stored run into the reply that requests for the run get. */
final class LoadFailures {
  private LoadFailures() {}

  /**
   * The kind is {@code UNAVAILABLE} if the store failed, {@code FULL} if other runs have the
   * memory, and {@code CONFLICT} if another try would fail too.
   */
  static Refusal explain(String id, Throwable cause) {
    if (cause instanceof Refusal storeFailure && !storeFailure.isAboutMemory()) {
      return storeFailure;
    }
    boolean fitsAlone = cause instanceof Refusal refusal && refusal.kind() == Refusal.Kind.FULL;
    boolean pluginMissing =
        cause instanceof BadInputException refusal && ExtensionKind.isUnknownName(refusal);
    String advice =
        pluginMissing ? "; start the server with --plugins and the plug-in that adds it" : "";
    String detail = HttpProblem.of(cause).detail() + advice;
    return new Refusal(
        fitsAlone ? Refusal.Kind.FULL : Refusal.Kind.CONFLICT,
        "the run " + id + " is stored, but cannot be resumed: " + detail);
  }
}
