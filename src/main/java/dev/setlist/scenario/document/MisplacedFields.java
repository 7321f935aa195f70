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
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Refuses a field that is valid elsewhere in a scenario, and says where it belongs. */
final class MisplacedFields {
  private static final List<String> EXPERIMENT_FIELDS = List.of("policies", "vary", "seeds");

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
    section
        .fields()
        .forEach(
            (name, value) -> {
              if (own.contains(name)) {
                return;
              }
              Optional<String> place =
                  topFields.contains(name)
                      ? Optional.of("it belongs at the top of the scenario, outside audience")
                      : placeOf(name, source);
              if (place.isPresent()) {
                // The field may instead be a slip for one that does belong here.
                String slip =
                    own.contains(name + "s")
                        ? ". Or did you mean " + Spelling.quote(name + "s") + "?"
                        : "";
                throw value.error(
                    "unknown field " + Spelling.quote(name) + " here; " + place.get() + slip);
              }
            });
  }

  /**
   * @param source the audience in which the field stands, or null at the top of the scenario
   */
  private static Optional<String> placeOf(String name, @Nullable AudienceSource source) {
    return named(ConstraintTypes.REGISTRY.all(), name)
        .map(
            rule ->
                "it is a rule, and belongs in the list constraints, as in constraints: ["
                    + rule.example().strip()
                    + "]")
        .or(() -> inAudience(name, source))
        .or(
            () ->
                ConstraintTypes.REGISTRY.all().stream()
                    .filter(rule -> names(rule.fields()).contains(name))
                    .findFirst()
                    .map(
                        rule ->
                            "it belongs in a rule, as in constraints: [{type: "
                                + rule.name()
                                + ", "
                                + name
                                + ": ...}]"))
        .or(
            () ->
                named(Policies.REGISTRY.all(), name)
                    .map(policy -> "it is a policy, so write policy: " + policy.example()))
        .or(
            () ->
                named(UtilityTypes.REGISTRY.all(), name)
                    .map(utility -> "it is a utility, so write audience: {utility: " + name + "}"))
        .or(
            () ->
                Optional.of("it belongs in an experiment, which compare runs")
                    .filter(place -> EXPERIMENT_FIELDS.contains(name)))
        .or(
            () ->
                Optional.of("rules go in the list constraints, at the top of the scenario")
                    .filter(place -> name.equals("rules")));
  }

  private static Optional<String> inAudience(String name, @Nullable AudienceSource source) {
    List<String> types =
        Audiences.REGISTRY.all().stream()
            .filter(each -> names(Audiences.fields(each)).contains(name))
            .map(Extension::name)
            .toList();
    if (types.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        source == null
            ? "it belongs under audience, as audience." + name
            : "it is for an audience of type "
                + String.join(" or ", types)
                + ", and this one is "
                + source.name());
  }

  private static <T extends Extension> Optional<T> named(List<T> extensions, String name) {
    return extensions.stream().filter(each -> each.name().equals(name)).findFirst();
  }

  private static List<String> names(List<Field> fields) {
    return fields.stream().map(Field::name).toList();
  }
}
