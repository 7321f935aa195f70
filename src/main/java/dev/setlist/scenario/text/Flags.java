package dev.setlist.scenario.text;

import java.util.List;
import java.util.stream.Collectors;

/** Words the command-line flags that an error offers. */
public final class Flags {
  private static final int MAX_CHOICES = 12;

  private Flags() {}

  /** For example {@code --set audience.item=track}, quoted for a shell if it must be. */
  public static String set(Node field, Object value) {
    String setting = field.path() + "=" + value;
    return "--set "
        + (setting.matches("[\\p{L}\\p{N}_.=/-]+")
            ? setting
            : "'" + setting.replace("'", "'\\''") + "'");
  }

  /** One flag for each value, each on a new line. */
  public static String choices(Node field, List<String> values) {
    return values.stream()
            .limit(MAX_CHOICES)
            .map(value -> "\n  " + set(field, value))
            .collect(Collectors.joining())
        + (values.size() > MAX_CHOICES ? "\n  and " + (values.size() - MAX_CHOICES) + " more" : "");
  }
}
