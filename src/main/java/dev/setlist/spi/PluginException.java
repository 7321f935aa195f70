package dev.setlist.spi;

import dev.setlist.model.Spelling;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A plug-in threw, or returned something invalid. The message names the plug-in. */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String problem;

  /**
   * @param problem what the plug-in did, as in {@code "returned NaN"}
   */
  public PluginException(Extension plugin, String problem) {
    this(plugin.name(), problem, null);
  }

  PluginException(String name, String problem, @Nullable Throwable cause) {
    super("the plug-in " + Spelling.quote(name) + " " + problem, cause);
    this.problem = problem;
  }

  /** Finds a plug-in's failure in a chain of causes, since futures and Jackson wrap exceptions. */
  public static Optional<PluginException> behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof PluginException found) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }

  String problem() {
    return problem;
  }
}
