package dev.setlist.plugin;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.BadInputException;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.format.Formats;
import dev.setlist.spi.Extension;
import dev.setlist.spi.Registry;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of extension, each with its registry. */
public enum ExtensionKind {
  UTILITY("Utilities", UtilityTypes.REGISTRY),
  CONSTRAINT("Constraints", ConstraintTypes.REGISTRY),
  POLICY("Policies", Policies.REGISTRY),
  AUDIENCE("Audience sources", Audiences.REGISTRY),
  FORMAT("File formats", Formats.REGISTRY);

  private final String title;

  @SuppressWarnings("ImmutableEnumChecker") // A registry is thread-safe.
  private final Registry<? extends Extension> registry;

  ExtensionKind(String title, Registry<? extends Extension> registry) {
    this.title = title;
    this.registry = registry;
  }

  /** The kind's name in the HTTP API. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A heading for a list of these extensions. */
  public String title() {
    return title;
  }

  /** The built-in extensions, and then those of plug-ins. */
  public List<? extends Extension> all() {
    return registry.all();
  }

  Class<?> service() {
    return registry.service();
  }

  /** Whether the input was refused because it names an extension that no registry has. */
  public static boolean isUnknownName(BadInputException refusal) {
    String message = String.valueOf(refusal.getMessage());
    return Stream.of(values())
        .anyMatch(kind -> message.contains("unknown " + kind.registry.kind() + " \""));
  }
}
