package dev.setlist.scenario.document;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Spelling;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.audience.AudienceSource;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.spi.Extension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Refuses a field that is valid elsewhere in a scenario, and says where it belongs. */
final class MisplacedFields {

  private MisplacedFields() {}

  /**
   * Checks the top of a scenario and its audience. Other unknown fields are left to the readers.
   */
  static void check(Node root, List<String> topFields) {
    check(root, topFields, topFields, null);
    Node audience = root.get("audience");
    if (audience.isObject()) {
      AudienceSource source = Audiences.REGISTRY.named(audience.get("type"));
      List<String> own = new ArrayList<>(names(Audiences.fields(source)));
      own.add("type");
      check(audience, own, topFields, source);
    }
  }

  private static void check(
      Node section, List<String> own, List<String> topFields, @Nullable AudienceSource source) {
    for (String name : section.fields().keySet()) {
      if (own.contains(name)) {
        continue;
      }
      String place =
          topFields.contains(name)
              ? "it belongs at the top of the scenario, outside audience"
              : placeOf(name, source);
      if (place != null) {
        // The field may instead be a slip for one that does belong here.
        String slip =
            own.contains(name + "s") ? ". Or did you mean " + Spelling.quote(name + "s") + "?" : "";
        throw section
            .get(name)
            .error("unknown field " + Spelling.quote(name) + " here; " + place + slip);
      }
    }
  }

  /**
   * @param source the audience in which the field stands, or null at the top of the scenario
   */
  private static @Nullable String placeOf(String name, @Nullable AudienceSource source) {
    Extension rule = ConstraintTypes.REGISTRY.find(name).orElse(null);
    if (rule != null) {
      return "it is a rule, and belongs in the list constraints, as in constraints: ["
          + rule.example().strip()
          + "]";
    }
    List<String> audiences = withField(Audiences.REGISTRY.all(), Audiences::fields, name);
    if (!audiences.isEmpty()) {
      String types = String.join(" or ", audiences);
      return source == null
          ? "it belongs under audience, as audience." + name
          : "it is for an audience of type " + types + ", and this one is " + source.name();
    }
    List<String> rules = withField(ConstraintTypes.REGISTRY.all(), Extension::fields, name);
    if (!rules.isEmpty()) {
      return "it belongs in a rule, as in constraints: [{type: "
          + rules.get(0)
          + ", "
          + name
          + ": ...}]";
    }
    Extension policy = Policies.REGISTRY.find(name).orElse(null);
    if (policy != null) {
      return "it is a policy, so write policy: " + policy.example();
    }
    if (UtilityTypes.REGISTRY.names().contains(name)) {
      return "it is a utility, so write audience: {utility: " + name + "}";
    }
    return switch (name) {
      case "policies", "vary", "seeds" -> "it belongs in an experiment, which compare runs";
      case "rules" -> "rules go in the list constraints, at the top of the scenario";
      default -> null;
    };
  }

  private static <T extends Extension> List<String> withField(
      List<T> types, Function<T, List<Field>> fields, String name) {
    return types.stream()
        .filter(type -> names(fields.apply(type)).contains(name))
        .map(Extension::name)
        .toList();
  }

  private static List<String> names(List<Field> fields) {
    return fields.stream().map(Field::name).toList();
  }
}
