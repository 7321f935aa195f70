package dev.setlist.policy;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.online.OnlinePolicyType;
import dev.setlist.policy.stream.StreamPolicyType;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.Registry;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Finds policies by name, checks that they fit a scenario, and words their guarantees. */
public final class Policies {
  /** The two models may each have a policy of the same name. */
  public static final Registry<PolicyType> REGISTRY =
      new Registry<>(PolicyType.class, "policy", type -> List.of(type.model(), type.name()));

  private Policies() {}

  /** The model's policies by name, each with one line on what it does. */
  public static Map<String, String> summaries(Model model) {
    Map<String, String> summaries = new LinkedHashMap<>();
    all(model).forEach(type -> summaries.put(type.name(), type.summary()));
    return summaries;
  }

  public static List<PolicyType> all(Model model) {
    return REGISTRY.all().stream().filter(type -> type.model() == model).toList();
  }

  private static Optional<PolicyType> find(String name, Model model) {
    return all(model).stream().flatMap(type -> type.withName(name).stream()).findFirst();
  }

  /** Returns the model's policy of that name, or refuses the name and suggests another. */
  public static PolicyType requireKnown(String name, Model model) {
    return find(name, model).orElseThrow(() -> unknown(name, model));
  }

  private static BadInputException unknown(String name, Model model) {
    Model other = modelOf(name, model);
    if (other != model) {
      return new BadInputException(
          name + " is for " + other.id() + " scenarios; use " + model.defaultPolicy() + " here");
    }
    String hint = name.startsWith("loop") ? "; K is a whole number from 1, as in loop-top-10" : "";
    return new BadInputException(
        Spelling.unknown("policy", name, summaries(model).keySet()) + hint);
  }

  /** The policy of a function-arriving scenario. */
  public static OnlinePolicyType online(Scenario scenario) {
    return as(OnlinePolicyType.class, typeOf(scenario));
  }

  /** The policy of an item-arriving scenario. */
  public static StreamPolicyType stream(Scenario scenario) {
    return as(StreamPolicyType.class, typeOf(scenario));
  }

  private static PolicyType typeOf(Scenario scenario) {
    return requireKnown(scenario.policy(), scenario.model());
  }

  private static <T> T as(Class<T> subtype, PolicyType type) {
    if (!subtype.isInstance(type)) {
      throw new PluginException(type, "does not implement " + subtype.getSimpleName());
    }
    return subtype.cast(type);
  }

  /** Refuses a scenario whose policy is unknown or cannot run it. */
  public static Scenario requireFit(Scenario scenario) {
    Optional<String> objection = typeOf(scenario).objection(scenario);
    if (objection.isPresent()) {
      throw new BadInputException(objection.get());
    }
    return scenario;
  }

  /** Whether the scenario's policy can run it. */
  public static boolean fits(Scenario scenario) {
    return find(scenario.policy(), scenario.model())
        .flatMap(type -> type.objection(scenario))
        .isEmpty();
  }

  /** Returns the preferred model, unless only the other model has a policy of that name. */
  public static Model modelOf(String name, Model preferred) {
    return Stream.concat(Stream.of(preferred), Stream.of(Model.values()))
        .filter(model -> find(name, model).isPresent())
        .findFirst()
        .orElse(preferred);
  }

  /** See {@link OnlinePolicyType#needsAudience}. */
  public static boolean knowsTheAudience(Scenario scenario) {
    return typeOf(scenario) instanceof OnlinePolicyType type && type.needsAudience();
  }

  /** See {@link StreamPolicyType#maxHeld}. */
  public static OptionalInt mostHeld(Scenario scenario, int slots) {
    return typeOf(scenario) instanceof StreamPolicyType type
        ? type.maxHeld(slots)
        : OptionalInt.empty();
  }

  /** See {@link OnlinePolicyType#withPriorKnowledge}. */
  public static Scenario pinned(Scenario scenario) {
    return scenario.drawsDemands() && typeOf(scenario) instanceof OnlinePolicyType type
        ? type.withPriorKnowledge(scenario)
        : scenario;
  }

  /** See {@link StreamPolicyType#isOffline}. */
  public static boolean isOffline(Scenario scenario) {
    return typeOf(scenario) instanceof StreamPolicyType type && type.isOffline();
  }

  /** What the scenario's policy is proven to reach, in a few words. */
  public static String guarantee(Scenario scenario) {
    PolicyType type = typeOf(scenario);
    OptionalDouble factor = type.factor(scenario);
    if (factor.isEmpty()) {
      return Registry.isPlugin(type) ? "none is stated" : "none: this policy is a baseline";
    }
    if (scenario.model() == Model.FUNCTION_ARRIVING) {
      if (!scenario.repeats()) {
        return "none: no policy has one when items may not repeat";
      }
      if (!scenario.allConstraints().isEmpty()) {
        return scenario.constraints().isEmpty()
            ? "none under these constraints"
            : "none under cooldowns and quotas";
      }
    }
    return share(type, factor.getAsDouble());
  }

  private static String share(PolicyType type, double factor) {
    if (!(factor >= 1 && Double.isFinite(factor))) {
      throw new PluginException(
          type, "states the factor " + factor + "; a factor is finite and at least 1");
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
}
