package dev.setlist.spi;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Scenario;
import java.util.Optional;

/**
 * A kind of constraint that scenarios can name. It implements {@link #newRule} to work when demands
 * arrive, and {@link #newMatroid} to work when items arrive.
 */
public interface ConstraintType<C extends AnyConstraint> extends Extension {
  /** The exact class of the constraints that {@link #read} returns. */
  Class<C> constraintClass();

  C read(Node node, StepParser steps);

  /** Writes the fields from which {@link #read} builds an equal constraint. */
  void write(C constraint, FieldWriter out);

  /** Starts enforcing the constraint in one function-arriving run; empty if it does not apply. */
  default Optional<Rule> newRule(C constraint, Scenario scenario) {
    return Optional.empty();
  }

  /** Starts enforcing the constraint on an empty ranking; empty if it does not apply. */
  default Optional<Matroid> newMatroid(C constraint) {
    return Optional.empty();
  }

  /** The limit on groups that the constraint implies, if any. It makes upper bounds tighter. */
  default Optional<GroupLimit> groupLimit(C constraint) {
    return Optional.empty();
  }

  /** Whether what the constraint allows depends on earlier picks. If not, guarantees still hold. */
  default boolean dependsOnHistory() {
    return true;
  }
}
