package dev.setlist.plugin;

import dev.setlist.model.Model;
import dev.setlist.model.Spelling;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.OnlinePolicyType;
import dev.setlist.policy.ranking.StreamPolicyType;
import dev.setlist.scenario.audience.AudienceSource;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Extension;
import dev.setlist.spi.Field;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.Registry;
import dev.setlist.spi.UtilityType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks what each plug-in says about itself, so that a mistake shows at start-up. */
final class PluginCheck {
  private static final int MAX_SUMMARY_CHARS = 200;

  /** A value is traced to its type by its class, so no two types may have the same one. */
  private final Map<Class<?>, String> typeByClass = new HashMap<>();

  private PluginCheck() {}

  /** Loads every registry, and refuses the first plug-in that has a mistake. */
  static void checkAll() {
    for (ExtensionKind kind : ExtensionKind.values()) {
      PluginCheck check = new PluginCheck();
      for (Extension extension : kind.all()) {
        Optional<String> problem = Registry.atStartUp(extension, () -> check.problemOf(extension));
        if (problem.isPresent()) {
          throw Registry.invalid(extension, problem.get());
        }
      }
    }
  }

  private Optional<String> problemOf(Extension extension) {
    Optional<String> problem = problemOfKind(extension);
    return Registry.isPlugin(extension)
        ? problem.or(() -> problemOfTexts(extension)).or(() -> problemOfFields(extension.fields()))
        : problem;
  }

  private Optional<String> problemOfKind(Extension extension) {
    if (extension instanceof UtilityType<?> type) {
      return claim(type.utilityClass(), type).or(() -> problemOfFields(type.shortFormFields()));
    }
    if (extension instanceof ConstraintType<?> type) {
      return claim(type.constraintClass(), type);
    }
    if (extension instanceof PolicyType type && Registry.isPlugin(type)) {
      return problemOfPolicy(type);
    }
    if (extension instanceof AudienceSource source) {
      // These include the fields that all audiences share, which a source may not redefine.
      return Registry.isPlugin(source)
          ? problemOfFields(Audiences.fields(source))
          : Optional.empty();
    }
    if (extension instanceof FileFormat format
        && !format.endings().stream()
            .allMatch(ending -> ending != null && ending.matches("[a-z0-9_-]+"))) {
      return Optional.of(
          "has the endings " + format.endings() + "; write each in lower case and without a dot");
    }
    return Optional.empty();
  }

  private Optional<String> claim(Class<?> valueClass, Extension type) {
    return Optional.ofNullable(typeByClass.putIfAbsent(valueClass, type.name()))
        .map(
            other ->
                "reads the class "
                    + valueClass.getName()
                    + ", as "
                    + Spelling.quote(other)
                    + " does; each type needs a class of its own");
  }

  private static Optional<String> problemOfPolicy(PolicyType type) {
    Class<?> needed =
        type.model() == Model.FUNCTION_ARRIVING ? OnlinePolicyType.class : StreamPolicyType.class;
    if (!needed.isInstance(type)) {
      return Optional.of("does not implement " + needed.getName());
    }
    if (type.withName(type.example()).isEmpty()) {
      return Optional.of("needs an example that is a name of the policy");
    }
    boolean taken =
        Policies.all(type.model()).stream()
            .anyMatch(
                other -> !Registry.isPlugin(other) && other.withName(type.name()).isPresent());
    return taken
        ? Optional.of("adds the policy " + Spelling.quote(type.name()) + ", but that name is taken")
        : Optional.empty();
  }

  private static Optional<String> problemOfTexts(Extension plugin) {
    String summary = plugin.summary();
    if (summary.isBlank()
        || summary.length() > MAX_SUMMARY_CHARS
        || summary.chars().anyMatch(Character::isISOControl)) {
      return Optional.of(
          "needs a summary of one line and 1 to " + MAX_SUMMARY_CHARS + " characters");
    }
    // A file format's example is the text of a file.
    return plugin.example().lines().count() > 1 && !(plugin instanceof FileFormat)
        ? Optional.of("has an example of more than one line")
        : Optional.empty();
  }

  private static Optional<String> problemOfFields(List<Field> fields) {
    Set<String> names = new HashSet<>(Set.of("type"));
    for (Field field : fields) {
      if (field == null
          || Stream.of(field.name(), field.schema(), field.description()).anyMatch(Objects::isNull)
          || field.name().isBlank()) {
        return Optional.of("has a field without a name, a schema or a description");
      }
      if (!names.add(field.name())) {
        return Optional.of(
            "has the field " + Spelling.quote(field.name()) + ", but that name is taken");
      }
    }
    return Optional.empty();
  }
}
