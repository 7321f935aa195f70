package dev.setlist.policy;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.online.OnlinePolicies;
import dev.setlist.policy.stream.StreamPolicies;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The policies of both models: which there are, which fit a scenario, and what they promise. */
public final class Policies {
  private static final String BASELINE = "none: this policy is a baseline";

  private Policies() {}

  /** Each name, with one line on what the policy does. */
  public static Map<String, String> summaries(Model model) {
    if (model == Model.FUNCTION_ARRIVING) {
      return OnlinePolicies.summaries();
    }
    Map<String, String> summaries = new LinkedHashMap<>();
    StreamPolicies.all().forEach(entry -> summaries.put(entry.name(), entry.summary()));
    return summaries;
  }

  /** Refuses a name that the model has no policy of, and offers one that it has. */
  public static String requireKnown(String name, Model model) {
    if (exists(name, model)) {
      return name;
    }
    for (Model other : Model.values()) {
      if (exists(name, other)) {
        throw new BadInputException(
            name + " is for " + other.id() + " scenarios; use " + model.defaultPolicy() + " here");
      }
    }
    String hint = name.startsWith("loop") ? "; K is a whole number from 1, as in loop-top-10" : "";
    throw new BadInputException(Spelling.unknown("policy", name, summaries(model).keySet()) + hint);
  }

  /** Refuses a scenario whose policy is unknown or does not fit it. */
  public static Scenario requireFit(Scenario scenario) {
    requireKnown(scenario.policy(), scenario.model());
    Optional<String> objection = streamEntry(scenario).flatMap(entry -> entry.objection(scenario));
    if (objection.isPresent()) {
      throw new BadInputException(objection.get());
    }
    return scenario;
  }

  /** Whether the scenario's policy, which its model has, fits it. */
  public static boolean fits(Scenario scenario) {
    return streamEntry(scenario).flatMap(entry -> entry.objection(scenario)).isEmpty();
  }

  /** This model, unless only the other has a policy of that name. */
  public static Model modelOf(String name, Model usual) {
    return Stream.concat(Stream.of(usual), Stream.of(Model.values()))
        .filter(model -> exists(name, model))
        .findFirst()
        .orElse(usual);
  }

  /** Whether the policy must know in advance who will come. */
  public static boolean knowsTheAudience(Scenario scenario) {
    return scenario.policy().startsWith("loop-top-");
  }

  /**
   * The most items that the policy ever holds for this many slots, if that is all it depends on.
   */
  public static OptionalInt mostHeld(Scenario scenario, int slots) {
    return streamEntry(scenario).map(entry -> entry.mostHeld(slots)).orElse(OptionalInt.empty());
  }

  /** The scenario with what its policy knows in advance written in, so that part of it replays. */
  public static Scenario pinned(Scenario scenario) {
    return knowsTheAudience(scenario) && scenario.drawsDemands()
        ? scenario.withPopular(OnlinePolicies.loopOf(scenario))
        : scenario;
  }

  /** Whether the policy holds all items before it ranks any. */
  public static boolean isOffline(Scenario scenario) {
    return streamEntry(scenario)
        .filter(entry -> entry.needs(StreamPolicies.Need.THE_WHOLE_STREAM))
        .isPresent();
  }

  /** What the scenario's policy is sure to reach, in a few words. */
  public static String guarantee(Scenario scenario) {
    if (scenario.model() == Model.ITEM_ARRIVING) {
      return share(streamEntry(scenario).orElseThrow().factor(scenario));
    }
    double factor = OnlinePolicies.factor(scenario.policy());
    if (Double.isInfinite(factor)) {
      return BASELINE;
    }
    if (!scenario.repeats()) {
      return "none: no policy has one when items may not repeat";
    }
    return scenario.constraints().isEmpty() ? share(factor) : "none under cooldowns and quotas";
  }

  private static String share(double factor) {
    if (Double.isInfinite(factor)) {
      return BASELINE;
    }
    String rounded =
        BigDecimal.valueOf(factor)
            .setScale(3, RoundingMode.HALF_UP)
            .stripTrailingZeros()
            .toPlainString();
    return factor == 1
        ? "exact: the best possible"
        : "at least 1/" + rounded + " of the best possible";
  }

  private static boolean exists(String name, Model model) {
    return model == Model.FUNCTION_ARRIVING
        ? OnlinePolicies.exists(name)
        : StreamPolicies.find(name).isPresent();
  }

  private static Optional<StreamPolicies.Entry> streamEntry(Scenario scenario) {
    return scenario.model() == Model.ITEM_ARRIVING
        ? StreamPolicies.find(scenario.policy())
        : Optional.empty();
  }
}
