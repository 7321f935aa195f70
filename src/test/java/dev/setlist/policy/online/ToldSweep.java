package dev.setlist.policy.online;

import dev.setlist.engine.Engine;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.policy.online.Sweep.Audience;
import dev.setlist.policy.online.Sweep.Setting;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** The scenarios of {@link Sweep} with hidden tastes, for comparing learn with its rivals. */
public final class ToldSweep {
  /** What policies are told. */
  public enum Knowledge {
    /** A history, and three likes of each demand. */
    FEW_LIKES,
    /** The three likes, and no history. */
    NO_HISTORY,
    /** A history and feedback. */
    STRANGERS,
    /** Feedback alone. */
    FEEDBACK,
    /** A history, feedback, and the utility of someone else. */
    WRONG,
    /** A history and the true utility, with no sign that it is true. */
    WHOLE
  }

  private static final int TOLD_LIKES = 3;

  private ToldSweep() {}

  public static Scenario scenario(
      Knowledge knowledge, Audience audience, Setting setting, int picks, long seed) {
    Scenario open = Sweep.scenario(audience, setting, picks, seed);
    Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING).repeats(open.repeats());
    open.pool().ifPresent(builder::pool);
    Random random = new Random(seed);
    // In order of popularity, the catalog would give the tastes away.
    List<Item> items = new ArrayList<>(open.listedItems());
    Collections.shuffle(items, random);
    items.sort(Comparator.comparingLong(Item::from));
    builder.items(items);
    open.allConstraints().forEach(builder::constraint);
    List<Utility> earlier = new ArrayList<>();
    Sweep.scenario(audience, setting, picks, -seed)
        .demands()
        .forEach(demand -> earlier.add(demand.utility()));
    if (knowledge != Knowledge.NO_HISTORY && knowledge != Knowledge.FEEDBACK) {
      builder.history(earlier.stream().map(utility -> likes(utility, open)).toList());
    }
    builder.feedback(
        Set.of(Knowledge.STRANGERS, Knowledge.FEEDBACK, Knowledge.WRONG).contains(knowledge));
    for (Demand demand : open.demands()) {
      builder.demand(
          demand.withTold(
              switch (knowledge) {
                case FEW_LIKES, NO_HISTORY -> few(likes(demand.utility(), open), random);
                case STRANGERS, FEEDBACK -> Likes.of();
                case WRONG -> earlier.get(random.nextInt(earlier.size()));
                case WHOLE -> demand.utility();
              }));
    }
    return builder.build();
  }

  private static List<String> likes(Utility utility, Scenario scenario) {
    return utility
        .namedItems()
        .orElseGet(
            () ->
                scenario.listedItems().stream()
                    .filter(item -> utility.value(Set.of(item)) > 0)
                    .map(Item::id)
                    .toList());
  }

  private static Likes few(List<String> likes, Random random) {
    List<String> shuffled = new ArrayList<>(likes);
    Collections.shuffle(shuffled, random);
    return new Likes(shuffled.subList(0, Math.min(TOLD_LIKES, shuffled.size())));
  }

  /** Learn's utility over that of the best of greedy, plan, random and three loops. */
  public static double lead(Engine engine, Scenario scenario) {
    double rival =
        Stream.of("greedy", "plan", "random", "loop-top-10", "loop-top-25", "loop-top-50")
            .mapToDouble(policy -> engine.run(scenario.withPolicy(policy)).utility())
            .max()
            .orElseThrow();
    return engine.run(scenario.withPolicy("learn")).utility() / rival;
  }
}
