package dev.setlist.experiment;

import dev.setlist.ladder.Ladders;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.policy.Policies;
import dev.setlist.spi.Registry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/** Finds out whether seeds can differ, so that a comparison does not repeat one run. */
final class SeedCheck {
  /** A small log with drawn patience could give two equal seeds by chance. */
  private static final int SEEDS_TRIED = 3;

  private SeedCheck() {}

  /** Whether every seed has this audience. Listed demands do, and a log does unless it draws. */
  static boolean hasOneAudience(Scenario scenario, LongFunction<Scenario> withSeed) {
    if (!scenario.drawsDemands()) {
      return true;
    }
    if (!Ladders.isLog(scenario)) {
      return false;
    }
    List<Object> drawn = whatSeedsDraw(scenario);
    return LongStream.range(1, SEEDS_TRIED)
        .allMatch(n -> whatSeedsDraw(withSeed.apply(scenario.seed() + n)).equals(drawn));
  }

  private static List<Object> whatSeedsDraw(Scenario scenario) {
    List<Object> drawn = new ArrayList<>(scenario.history());
    drawn.add(scenario.catalog().items().stream().map(Item::duration).toList());
    for (Demand demand : scenario.demands()) {
      drawn.add(
          List.of(
              demand.id(),
              demand.patience(),
              demand.utility().namedItems(),
              demand.told().flatMap(Utility::namedItems)));
    }
    return drawn;
  }

  /** Whether the policy itself may draw from the seed. */
  static boolean mayDraw(String policy, Scenario scenario) {
    return policy.equals("random")
        || Registry.isPlugin(
            Policies.requireKnown(policy, Policies.modelOf(policy, scenario.model())));
  }
}
