package dev.setlist.policy.online;

import dev.setlist.model.Scenario;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The registry of function-arriving policies. A new one is a class and an entry here. */
public final class OnlinePolicies {
  private static final Pattern LOOP_TOP = Pattern.compile("loop-top-0*([1-9][0-9]*)");

  private OnlinePolicies() {}

  public static Map<String, String> summaries() {
    Map<String, String> summaries = new LinkedHashMap<>();
    summaries.put("greedy", "the item that adds most for the demands present");
    summaries.put(
        "plan", "looks ahead: serves those about to leave, and holds hits for those to come");
    summaries.put("random", "baseline: any item known at that step");
    summaries.put("loop-top-K", "baseline: the K most popular items in a loop, as in loop-top-10");
    return summaries;
  }

  public static boolean exists(String name) {
    return factory(name).isPresent();
  }

  /** The policy's factor with repeats and no constraints; infinite for a baseline. */
  public static double factor(String name) {
    return switch (name) {
      case "greedy" -> 2;
      case "plan" -> 1 + 1 / Planner.SHARE_OF_GREEDY;
      default -> Double.POSITIVE_INFINITY;
    };
  }

  /** A fresh instance of the scenario's policy, for one run. */
  public static OnlinePolicy create(Scenario scenario) {
    return factory(scenario.policy()).orElseThrow().apply(scenario);
  }

  /** The ids that the scenario's policy plays in a loop; none if it is not of that kind. */
  public static List<String> loopOf(Scenario scenario) {
    return create(scenario) instanceof LoopTop loop
        ? loop.playlist().mapToObj(item -> scenario.catalog().get(item).id()).toList()
        : List.of();
  }

  private static Optional<Function<Scenario, OnlinePolicy>> factory(String name) {
    Matcher loop = LOOP_TOP.matcher(name);
    if (loop.matches()) {
      int length = (int) Math.min(Double.parseDouble(loop.group(1)), Integer.MAX_VALUE);
      return Optional.of(scenario -> new LoopTop(length, scenario));
    }
    return switch (name) {
      case "greedy" -> Optional.of(scenario -> new Greedy());
      case "plan" -> Optional.of(Planner::new);
      case "random" -> Optional.of(RandomPick::new);
      default -> Optional.empty();
    };
  }
}
