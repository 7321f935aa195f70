package dev.setlist.spi;

import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A policy that scenarios can name. Implement one of its two subtypes: {@code OnlinePolicyType} for
 * arriving demands, or {@code StreamPolicyType} for arriving items.
 */
public interface PolicyType extends Extension {
  Model model();

  /** Returns this type if the name is its own. A type with a parameter in its name overrides it. */
  default Optional<PolicyType> withName(String name) {
    return name().equals(name) ? Optional.of(this) : Optional.empty();
  }

  /** A name that selects this type. */
  @Override
  default String example() {
    return name();
  }

  /**
   * The proven factor by which the optimum can exceed the policy's utility, or empty if none is
   * known. When demands arrive, it is the factor with repeats and without constraints.
   */
  default OptionalDouble factor(Scenario scenario) {
    return OptionalDouble.empty();
  }

  /** Why the policy cannot run the scenario, and what to use instead; empty if it can. */
  default Optional<String> objection(Scenario scenario) {
    return Optional.empty();
  }
}
