package dev.setlist.policy;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.online.EditedPolicy;
import dev.setlist.policy.online.Foresight;
import dev.setlist.policy.online.OnlinePolicyType;
import dev.setlist.policy.online.OutsidePolicy;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.policy.online.SearchingPolicyType;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.policy.ranking.StreamPolicyType;
import dev.setlist.policy.stream.CheckedStreamPolicy;
import dev.setlist.spi.ConstraintType;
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
import java.util.function.BooleanSupplier;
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
    return all(model).stream()
        .flatMap(type -> type.withName(name).stream())
        .findFirst()
        .or(() -> OutsidePolicy.named(name).filter(type -> type.model() == model))
        .or(() -> edited(name, model));
  }

  private static Optional<PolicyType> edited(String name, Model model) {
    String original = EditedPolicy.original(name);
    return model == Model.FUNCTION_ARRIVING
            && EditedPolicy.isOne(name)
            && !EditedPolicy.isOne(original)
        ? find(original, model).map(type -> new EditedPolicy(name))
        : Optional.empty();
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
    String hint = "";
    if (name.startsWith("loop")) {
      hint = "; K is a whole number from 1, as in loop-top-10";
    } else if (name.startsWith("exchange-")) {
      hint = "; the ratio is above 1 and below 1000, with up to 6 decimals, as in exchange-1.05";
    }
    return new BadInputException(
        Spelling.unknown("policy", name, summaries(model).keySet()) + hint);
  }

  /** Starts the policy of a function-arriving scenario, with its rules. */
  public static Scheduler newScheduler(Scenario scenario) {
    return newScheduler(scenario, () -> false);
  }

  /**
   * Starts the policy so that its search can be ended.
   *
   * @param cancelled returns true once a search for the first pick should be given up
   */
  public static Scheduler newScheduler(Scenario scenario, BooleanSupplier cancelled) {
    OnlinePolicyType type = as(OnlinePolicyType.class, typeOf(scenario));
    return new Scheduler(
        scenario,
        type instanceof SearchingPolicyType searching ? searching.cancelledBy(cancelled) : type);
  }

  /** Starts the policy of an item-arriving scenario. */
  public static StreamPolicy newStreamPolicy(Scenario scenario, RankingProblem problem) {
    StreamPolicyType type = as(StreamPolicyType.class, typeOf(scenario));
    return Registry.isPlugin(type) ? new CheckedStreamPolicy(type, problem) : type.create(problem);
  }

  /** Whether the policy has no proven factor, and is no yardstick. */
  public static boolean isBaseline(Scenario scenario) {
    return factor(scenario).isEmpty() && !isYardstick(scenario);
  }

  /**
   * Whether the scenario's policy knows what nobody could know in time. It shows what is possible,
   * and is never to be recommended.
   */
  public static boolean isYardstick(Scenario scenario) {
    return foresight(scenario) == Foresight.TRUTH;
  }

  private static Foresight foresight(Scenario scenario) {
    return typeOf(scenario) instanceof OnlinePolicyType type ? Foresight.of(type) : Foresight.NONE;
  }

  private static OptionalDouble factor(Scenario scenario) {
    PolicyType type = typeOf(scenario);
    return type.factor(shownTo(type, scenario));
  }

  /** A plug-in's type could keep what it is shown, and use it in a run. */
  private static Scenario shownTo(PolicyType type, Scenario scenario) {
    return Registry.isPlugin(type) && type instanceof OnlinePolicyType
        ? scenario.withoutTruth()
        : scenario;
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
    PolicyType type = typeOf(scenario);
    Optional<String> objection = type.objection(shownTo(type, scenario));
    if (objection.isPresent()) {
      throw new BadInputException(objection.get());
    }
    return scenario;
  }

  /** Whether the scenario's policy can run it. */
  public static boolean fits(Scenario scenario) {
    return find(scenario.policy(), scenario.model())
        .flatMap(type -> type.objection(shownTo(type, scenario)))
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
  public static boolean needsAudience(Scenario scenario) {
    return typeOf(scenario) instanceof OnlinePolicyType type && type.needsAudience();
  }

  /** See {@link StreamPolicyType#maxHeld}. */
  public static OptionalInt maxHeld(Scenario scenario, int slots) {
    return typeOf(scenario) instanceof StreamPolicyType type
        ? type.maxHeld(slots)
        : OptionalInt.empty();
  }

  /** See {@link OnlinePolicyType#withPriorKnowledge}. */
  public static Scenario withPriorKnowledge(Scenario scenario) {
    return (scenario.drawsDemands() || isYardstick(scenario))
            && typeOf(scenario) instanceof OnlinePolicyType type
        ? type.withPriorKnowledge(Foresight.of(type).limit(scenario)).withAudienceOf(scenario)
        : scenario;
  }

  /** Adds what the policy takes from other draws, since the explicit form lists only one. */
  public static Scenario forExport(Scenario scenario) {
    return foresight(scenario) == Foresight.OTHER_DRAWS ? withPriorKnowledge(scenario) : scenario;
  }

  /** See {@link StreamPolicyType#isOffline}. */
  public static boolean isOffline(Scenario scenario) {
    return typeOf(scenario) instanceof StreamPolicyType type && type.isOffline();
  }

  /**
   * What the scenario's policy is proven to reach, in a few words.
   *
   * @param impatient how many demands have run out of patience. While none has, the run is the same
   *     as one without patience, whose optimum is no lower.
   */
  public static String guarantee(Scenario scenario, long impatient) {
    PolicyType type = typeOf(scenario);
    OptionalDouble factor = factor(scenario);
    if (EditedPolicy.isOne(scenario.policy())) {
      return "none: the schedule was edited by hand";
    }
    if (isYardstick(scenario)) {
      return "none: this is a yardstick, which knows the whole audience in advance";
    }
    if (foresight(scenario) == Foresight.OTHER_DRAWS) {
      return "none: the list is made before anyone arrives";
    }
    if (factor.isEmpty()) {
      return Registry.isPlugin(type) ? "none is stated" : "none: this policy is a baseline";
    }
    Optional<String> none =
        scenario.model() == Model.FUNCTION_ARRIVING
            ? whyNoFactorHolds(scenario, impatient)
            : Optional.empty();
    return none.orElseGet(() -> share(type, factor.getAsDouble()));
  }

  private static Optional<String> whyNoFactorHolds(Scenario scenario, long impatient) {
    if (scenario.hidesTastes()) {
      return Optional.of("none when policies are not told the true tastes");
    }
    if (scenario.pool().isPresent()) {
      return Optional.of("none with a pool");
    }
    if (!scenario.repeats()) {
      return Optional.of("none: no policy has one when items may not repeat");
    }
    List<String> rules =
        scenario.allConstraints().stream()
            .map(ConstraintTypes::of)
            .filter(ConstraintType::dependsOnHistory)
            .map(ConstraintType::name)
            .distinct()
            .toList();
    if (!rules.isEmpty()) {
      return Optional.of("none under " + String.join(" and ", rules) + " rules");
    }
    if (scenario.catalog().hasLongItems()) {
      return Optional.of("none when items last more than one step");
    }
    return impatient > 0 ? Optional.of("none when demands run out of patience") : Optional.empty();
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
