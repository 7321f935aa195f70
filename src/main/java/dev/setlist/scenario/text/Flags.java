package dev.setlist.scenario.text;

import dev.setlist.spi.Node;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Words the command-line flags that an error offers. */
public final class Flags {
  private static final int MAX_CHOICES = 12;
  private static final Pattern FLAG = Pattern.compile("--set (?:'((?:[^']++|'\\\\'')*+)'|(\\S+))");

  private Flags() {}

  /** For example {@code --set audience.item=track}, quoted for a shell if it must be. */
  public static String set(Node field, Object value) {
    return set(field.path() + "=" + value);
  }

  private static String set(String setting) {
    return "--set "
        + (setting.matches("[\\p{L}\\p{N}_.=/-]+")
            ? setting
            : "'" + setting.replace("'", "'\\''") + "'");
  }

  /** The flags as a user would type them, for settings of the form {@code field=value}. */
  public static String of(List<String> settings) {
    return settings.stream().map(Flags::set).collect(Collectors.joining(" "));
  }

  /** The settings that each line of flags in a message makes. It undoes {@link #set}. */
  public static List<List<String>> offeredIn(String message) {
    return message
        .lines()
        .filter(line -> line.startsWith("  --set "))
        .map(Flags::settingsIn)
        .toList();
  }

  private static List<String> settingsIn(String line) {
    return FLAG.matcher(line.replaceFirst("   \\(as in .*", ""))
        .results()
        .map(flag -> flag.group(1) == null ? flag.group(2) : flag.group(1).replace("'\\''", "'"))
        .toList();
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
