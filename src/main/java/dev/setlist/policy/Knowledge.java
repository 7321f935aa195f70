package dev.setlist.policy;

import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.EditedPolicy;
import dev.setlist.policy.online.Foresight;
import dev.setlist.spi.PolicyType;
import java.util.Optional;
import java.util.Set;

/** Says what a scenario's policy knew, so that its figures and its schedule are not oversold. */
public final class Knowledge {
  private static final Set<String> READ_NO_TASTES = Set.of("playlist", "random");
  private static final String LOOP = "loop-top-K";

  private Knowledge() {}

  /**
   * What the policy knew that a real operator might not, as a phrase to follow its name. It is
   * empty if the policy was scored on tastes that it was not told.
   */
  public static Optional<String> advantage(Scenario scenario) {
    if (!demandsArrive(scenario)
        || READ_NO_TASTES.contains(EditedPolicy.original(scenario.policy()))) {
      return Optional.empty();
    }
    if (Policies.isYardstick(scenario)) {
      return Optional.of("a yardstick that knew everyone's true tastes and stays in advance");
    }
    if (scenario.hidesTastes() || (!isLive(scenario) && !scenario.history().isEmpty())) {
      return Optional.empty();
    }
    if (Foresight.of(typeOf(scenario)) == Foresight.OTHER_DRAWS) {
      return Optional.of("fitted on the true tastes of other draws of this audience");
    }
    return Optional.of("told everyone's true tastes");
  }

  /** A name for the scenario's policy, with its {@link #advantage} between commas. */
  public static String subject(String name, Scenario scenario) {
    return name + advantage(scenario).map(phrase -> ", " + phrase + ",").orElse("");
  }

  /** The warning that goes with a schedule that was chosen for those who happened to be present. */
  public static Optional<String> replayWarning(Scenario scenario) {
    return demandsArrive(scenario) && isLive(scenario)
        ? Optional.of(
            "This schedule is a replay of one audience: "
                + scenario.policy()
                + " chose it for the people who were present. Played to others, it will not give"
                + " the same gain.")
        : Optional.empty();
  }

  private static boolean isLive(Scenario scenario) {
    PolicyType type = typeOf(scenario);
    return !READ_NO_TASTES.contains(type.name())
        && !type.name().equals(LOOP)
        && Foresight.of(type) != Foresight.OTHER_DRAWS;
  }

  private static boolean demandsArrive(Scenario scenario) {
    return scenario.model() == Model.FUNCTION_ARRIVING;
  }

  private static PolicyType typeOf(Scenario scenario) {
    return Policies.requireKnown(EditedPolicy.original(scenario.policy()), scenario.model());
  }
}
