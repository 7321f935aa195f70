package dev.setlist.spi;

import dev.setlist.model.Spelling;
import org.jspecify.annotations.Nullable;

/** A plug-in threw, or returned something invalid. The message names the plug-in. */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * @param problem what the plug-in did, as in {@code "returned NaN"}
   */
  public PluginException(Extension plugin, String problem) {
    this(plugin.name(), problem, null);
  }

  PluginException(String name, String problem, @Nullable Throwable cause) {
    super("the plug-in " + Spelling.quote(name) + " " + problem, cause);
  }
}
