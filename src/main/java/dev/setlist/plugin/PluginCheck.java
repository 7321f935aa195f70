package dev.setlist.plugin;

import dev.setlist.model.BadInputException;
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
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks what each plug-in says about itself, so that a mistake shows at start-up.
 *
 * @param typeByClass a value is traced to its type by its class, so no two types may have the same
 *     one
 */
record PluginCheck(Extension extension, Map<Class<?>, String> typeByClass) {
  private static final int MAX_SUMMARY_CHARS = 200;

  /** Loads every registry, and refuses the first plug-in that has a mistake. */
  static void checkAll() {
    for (ExtensionKind kind : ExtensionKind.values()) {
      Map<Class<?>, String> typeByClass = new HashMap<>();
      for (Extension extension : kind.all()) {
        Registry.atStartUp(extension, new PluginCheck(extension, typeByClass)::checked);
      }
    }
  }

  private Extension checked() {
    if (extension instanceof UtilityType<?> type) {
      claim(type.utilityClass());
      checkFields(type.shortFormFields());
    } else if (extension instanceof ConstraintType<?> type) {
      claim(type.constraintClass());
    }
    if (Registry.isPlugin(extension)) {
      checkKind();
      checkTexts();
      checkFields(extension.fields());
    }
    return extension;
  }

  private void claim(Class<?> valueClass) {
    String other = typeByClass.putIfAbsent(valueClass, extension.name());
    if (other != null) {
      throw invalid(
          "reads the class %s, as %s does; each type needs a class of its own"
              .formatted(valueClass.getName(), Spelling.quote(other)));
    }
  }

  private void checkKind() {
    if (extension instanceof PolicyType type) {
      checkPolicy(type);
    } else if (extension instanceof AudienceSource source) {
      // These include the fields that all audiences share, which a source may not redefine.
      checkFields(Audiences.fields(source));
    } else if (extension instanceof FileFormat format) {
      List<String> endings = format.endings();
      if (!endings.stream().allMatch(ending -> ending != null && ending.matches("[a-z0-9_-]+"))) {
        throw invalid(
            "has the endings " + endings + "; write each in lower case and without a dot");
      }
    }
  }

  private void checkPolicy(PolicyType type) {
    Class<?> needed =
        type.model() == Model.FUNCTION_ARRIVING ? OnlinePolicyType.class : StreamPolicyType.class;
    if (!needed.isInstance(type)) {
      throw invalid("does not implement " + needed.getName());
    }
    if (type.withName(type.example()).isEmpty()) {
      throw invalid("needs an example that is a name of the policy");
    }
    for (PolicyType other : Policies.all(type.model())) {
      if (!Registry.isPlugin(other) && other.withName(type.name()).isPresent()) {
        throw invalid(
            "adds the policy " + Spelling.quote(type.name()) + ", but that name is taken");
      }
    }
  }

  private void checkTexts() {
    String summary = extension.summary();
    if (summary.isBlank()
        || summary.length() > MAX_SUMMARY_CHARS
        || summary.chars().anyMatch(Character::isISOControl)) {
      throw invalid("needs a summary of one line and 1 to " + MAX_SUMMARY_CHARS + " characters");
    }
    // A file format's example is the text of a file.
    if (extension.example().lines().count() > 1 && !(extension instanceof FileFormat)) {
      throw invalid("has an example of more than one line");
    }
  }

  private void checkFields(List<Field> fields) {
    Set<String> names = new HashSet<>(Set.of("type"));
    for (Field field : fields) {
      if (field == null
          || Stream.of(field.name(), field.schema(), field.description()).anyMatch(Objects::isNull)
          || field.name().isBlank()) {
        throw invalid("has a field without a name, a schema or a description");
      }
      if (!names.add(field.name())) {
        throw invalid("has the field " + Spelling.quote(field.name()) + ", but that name is taken");
      }
    }
  }

  private BadInputException invalid(String problem) {
    return Registry.invalid(extension, problem);
  }
}
