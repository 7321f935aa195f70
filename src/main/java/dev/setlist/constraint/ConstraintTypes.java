package dev.setlist.constraint;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Catalog;
import dev.setlist.model.DueTimes;
import dev.setlist.model.FixedStarts;
import dev.setlist.model.Model;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.OrderedStarts;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.ForcingRule;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Matroid;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Registry;
import dev.setlist.spi.Rule;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Finds the type of a constraint, and through it the way to enforce and write the constraint. */
public final class ConstraintTypes {
  @SuppressWarnings("unchecked") // Each type is used only with constraints of its own class.
  public static final Registry<ConstraintType<AnyConstraint>> REGISTRY =
      new Registry<>(
          (Class<ConstraintType<AnyConstraint>>) (Class<?>) ConstraintType.class, "constraint");

  private ConstraintTypes() {}

  public static ConstraintType<AnyConstraint> of(AnyConstraint constraint) {
    return REGISTRY.all().stream()
        .filter(type -> type.handles(constraint))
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

  /** The scenario for a run that ends at this step, with each calendar as a list. */
  public static Scenario listedBefore(Scenario scenario, long end) {
    return scenario.withConstraints(
        scenario.allConstraints().stream().map(each -> of(each).listedBefore(each, end)).toList());
  }

  /** A new count of how far a player is behind the schedule, if a constraint limits that. */
  public static Optional<DriftRule> drift(Scenario scenario) {
    return TrueLengths.of(scenario).map(rule -> new DriftRule(rule, scenario));
  }

  /** The scenario with the lengths and the margins that a player needs, if it asks for those. */
  public static Scenario forPlayer(Scenario scenario) {
    return TrueLengths.applyTo(scenario);
  }

  /** Whether a constraint follows a calendar that has no end. */
  public static boolean followsCalendar(Scenario scenario) {
    return !listedBefore(scenario, 0).allConstraints().equals(scenario.allConstraints());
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
    if (constraint instanceof DueTimes times) {
      return new ForcingRule(times, scenario);
    }
    if (constraint instanceof FixedStarts starts) {
      return new LockRule(starts, scenario);
    }
    if (constraint instanceof OrderedStarts order) {
      return new OrderRule(order, scenario);
    }
    if (constraint instanceof RequiredStarts required) {
      return new MinimumRule(required, scenario);
    }
    return of(constraint)
        .newRule(constraint, scenario)
        .orElseGet(() -> impliedRule(constraint, scenario));
  }

  /** Enforces the open times or the limit of a constraint that has no rule of its own. */
  private static Rule impliedRule(AnyConstraint constraint, Scenario scenario) {
    Catalog catalog = scenario.catalog();
    if (constraint instanceof OpenTimes times) {
      return new OpenRule(times, catalog);
    }
    GroupLimit limit =
        limitOf(constraint)
            .filter(each -> each.window() > 0)
            .orElseThrow(() -> onlyFor(Model.ITEM_ARRIVING, constraint));
    return scenario.pool().isPresent()
        ? new RecentPlays(limit, catalog::get)
        : new WindowRule(limit, catalog);
  }

  private record OpenRule(OpenTimes times, Catalog catalog) implements Rule {
    @Override
    public boolean allows(int item, long step) {
      return times.isOpenAt(step) || !times.appliesTo(catalog.get(item));
    }

    @Override
    public Optional<String> reason(int item, long step, Phrases phrases) {
      return Optional.of(phrases.barredUntil(times.nextOpen(step)));
    }
  }

  public static Matroid newMatroid(AnyConstraint constraint) {
    return of(constraint)
        .newMatroid(constraint)
        .or(
            () ->
                limitOf(constraint).filter(limit -> limit.window() == 0).map(PartitionMatroid::new))
        .orElseThrow(() -> onlyFor(Model.FUNCTION_ARRIVING, constraint));
  }

  private static Optional<GroupLimit> limitOf(AnyConstraint constraint) {
    return of(constraint).groupLimit(constraint);
  }

  /** The answers of the constraints that have one, as to {@link ConstraintType#groupLimit}. */
  public static <T> List<T> ask(
      List<? extends AnyConstraint> constraints,
      BiFunction<ConstraintType<AnyConstraint>, AnyConstraint, Optional<T>> question) {
    return constraints.stream().flatMap(each -> question.apply(of(each), each).stream()).toList();
  }

  public static <T> List<T> only(Class<T> kind, List<AnyConstraint> constraints) {
    return constraints.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private static BadInputException onlyFor(Model model, AnyConstraint constraint) {
    return new BadInputException(
        "the constraint " + of(constraint).name() + " is for " + model.id() + " scenarios");
  }
}
