package dev.setlist.spi;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.DueTimes;
import dev.setlist.model.FixedStarts;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.OrderedStarts;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Scenario;
import java.util.Optional;
import java.util.function.LongPredicate;

/**
 * A kind of constraint that scenarios can name. Planners, bounds, notes and pages know a constraint
 * only by its answers here, and by whether it is {@link OpenTimes}, {@link DueTimes}, {@link
 * FixedStarts}, {@link OrderedStarts} or {@link RequiredStarts}.
 */
public interface ConstraintType<C extends AnyConstraint> extends Extension {
  /** The exact class of the constraints that {@link #read} returns. */
  Class<C> constraintClass();

  /**
   * A type that reads constraints of several classes overrides this, and gives a common one above.
   */
  default boolean handles(AnyConstraint constraint) {
    return constraint.getClass() == constraintClass();
  }

  C read(Node node, StepParser steps);

  /** Writes the fields from which {@link #read} builds an equal constraint. */
  void write(C constraint, FieldWriter out);

  /** The same constraint for a run that ends at this step, with its calendar as a list. */
  default C listedBefore(C constraint, long end) {
    return constraint;
  }

  /** A stricter one, so that this one holds if each start comes up to so many steps late. */
  default C withMargin(C constraint, int steps) {
    return constraint;
  }

  /** The constraint in one sentence, without a full stop. */
  default String sentence(C constraint, Phrases phrases) {
    return name() + ": " + summary();
  }

  /**
   * Starts enforcing the constraint in one function-arriving run. It is empty if it does not apply,
   * or if its open times, its due times or its limit in a window are all there is to enforce.
   */
  default Optional<Rule> newRule(C constraint, Scenario scenario) {
    return Optional.empty();
  }

  /** The same for an empty ranking, where a limit with no window needs no matroid of its own. */
  default Optional<Matroid> newMatroid(C constraint) {
    return Optional.empty();
  }

  /** The limit on groups that the constraint implies, if any. Plans and bounds use it. */
  default Optional<GroupLimit> groupLimit(C constraint) {
    return Optional.empty();
  }

  /** The only steps at which items start, whatever their durations, if it sets those. */
  default Optional<LongPredicate> startSteps(C constraint) {
    return Optional.empty();
  }

  /** The groups that it reads, which are checked against the catalog. */
  default Optional<NamedGroups> namedGroups(C constraint) {
    return Optional.empty();
  }

  /**
   * What else is wrong with it in this scenario, as words that follow its name.
   *
   * @param end the step at which the run ends, or {@link Long#MAX_VALUE} if that is not known
   */
  default Optional<String> problem(C constraint, Phrases phrases, long end) {
    return Optional.empty();
  }

  /** What the form proposes when demands arrive. If empty, it shows the name and the example. */
  default Optional<RuleForm> form() {
    return Optional.empty();
  }

  /** What the form proposes when items arrive. */
  default Optional<RuleForm> rankingForm() {
    return Optional.empty();
  }

  /** Whether what the constraint allows depends on earlier picks. If not, guarantees still hold. */
  default boolean dependsOnHistory() {
    return !OpenTimes.class.isAssignableFrom(constraintClass())
        && !DueTimes.class.isAssignableFrom(constraintClass());
  }
}
