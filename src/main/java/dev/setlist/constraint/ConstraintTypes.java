package dev.setlist.constraint;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Matroid;
import dev.setlist.spi.Node;
import dev.setlist.spi.Registry;
import dev.setlist.spi.Rule;
import dev.setlist.spi.StepParser;
import java.util.List;

/** Finds the type of a constraint, and through it the way to enforce and write the constraint. */
public final class ConstraintTypes {
  @SuppressWarnings("unchecked") // Each type is used only with constraints of its own class.
  public static final Registry<ConstraintType<AnyConstraint>> REGISTRY =
      new Registry<>(
          (Class<ConstraintType<AnyConstraint>>) (Class<?>) ConstraintType.class, "constraint");

  private ConstraintTypes() {}

  public static ConstraintType<AnyConstraint> of(AnyConstraint constraint) {
    return REGISTRY.all().stream()
        .filter(type -> type.constraintClass() == constraint.getClass())
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "no constraint type is registered for " + constraint.getClass().getName()));
  }

  /** Reads an object with a {@code type} and that type's fields. */
  public static AnyConstraint read(Node node, StepParser steps) {
    ConstraintType<AnyConstraint> type = REGISTRY.named(node.get("type"));
    return type.read(Field.requireOnly(type.fields(), node), steps);
  }

  /** Refuses a constraint that cannot be enforced in the scenario. */
  public static void requireFit(AnyConstraint constraint, Scenario scenario) {
    if (scenario.model() == Model.FUNCTION_ARRIVING) {
      newRule(constraint, scenario);
    } else {
      newMatroid(constraint);
    }
  }

  public static Rule newRule(AnyConstraint constraint, Scenario scenario) {
    return of(constraint)
        .newRule(constraint, scenario)
        .orElseThrow(() -> onlyFor(Model.ITEM_ARRIVING, constraint));
  }

  public static Matroid newMatroid(AnyConstraint constraint) {
    return of(constraint)
        .newMatroid(constraint)
        .orElseThrow(() -> onlyFor(Model.FUNCTION_ARRIVING, constraint));
  }

  /** The limits on groups that the scenario's constraints imply. */
  public static List<GroupLimit> groupLimits(Scenario scenario) {
    return scenario.allConstraints().stream()
        .flatMap(constraint -> of(constraint).groupLimit(constraint).stream())
        .toList();
  }

  private static BadInputException onlyFor(Model model, AnyConstraint constraint) {
    return new BadInputException(
        "the constraint " + of(constraint).name() + " is for " + model.id() + " scenarios");
  }
}
