package dev.setlist.policy.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.Constraint;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Pin;
import dev.setlist.model.Scenario;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The shortcuts of the longest path must lose nothing against trying every item at every step. */
class LongestPathTest {
  private static final int ITEMS = 10;

  @Property(seed = "1", tries = 100)
  void itEqualsThePlainRecurrenceAtEveryRoundsPrices(@ForAll long seed) {
    Random random = new Random(seed);
    int shortest = 1 + random.nextInt(10);
    List<Item> items =
        IntStream.range(0, ITEMS)
            .mapToObj(i -> Item.of("i" + i).withDuration(shortest + i % 2 + random.nextInt(8)))
            .map(item -> random.nextInt(5) == 0 ? item.availableFrom(random.nextInt(100)) : item)
            .toList();
    Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING).items(items);
    builder.constraint(new Constraint.Cooldown(10 + random.nextInt(100)));
    if (random.nextBoolean()) {
      builder.constraint(new Pin("i0", 100, 20 + random.nextInt(40)));
    }
    List<Demand> demands = new ArrayList<>();
    for (int d = 0; d < 15; d++) {
      String[] likes =
          random.ints(4, 0, ITEMS).distinct().mapToObj(i -> "i" + i).toArray(String[]::new);
      demands.add(
          Demand.of("d" + d, 1 + random.nextInt(80), Likes.of(likes))
              .arrivingAt(random.nextInt(200)));
    }
    Scenario scenario = builder.build();
    int steps = (int) demands.stream().mapToLong(Demand::end).max().orElseThrow();
    List<Envelope> envelopes = demands.stream().map(new Envelopes(items)::of).toList();
    envelopes.forEach(envelope -> envelope.makeExactAt(Set.of()));
    StartTimes starts = new StartTimes(scenario, items);
    ConstraintPrices prices = new ConstraintPrices(scenario, items, starts, steps);
    StepMaximizer maximizer = new StepMaximizer(demands, ITEMS, starts, prices, steps, 0);
    GradientStep step = new GradientStep(0.05);

    for (int round = 0; round < 8; round++) {
      double expected =
          plainLength(scores(demands, envelopes, prices, steps), starts)
              + envelopes.stream().mapToDouble(envelope -> envelope.constant).sum()
              + prices.allowance();
      StepMaximizer.Round solved =
          maximizer.solve(envelopes::get, 0.05, (envelope, plays) -> envelope.improve(plays, step));
      assertThat(solved.bound()).isCloseTo(expected, within(1e-9));
      prices.improve(maximizer.plays(), step, 0.5, true);
    }
  }

  /** By step and item. */
  private static double[][] scores(
      List<Demand> demands, List<Envelope> envelopes, ConstraintPrices prices, int steps) {
    double[][] scores = new double[steps][ITEMS];
    for (int step = 0; step < steps; step++) {
      prices.moveTo(step);
      for (int item = 0; item < ITEMS; item++) {
        scores[step][item] = -prices.charge(item) - prices.windowCharge(item);
      }
    }
    for (int d = 0; d < demands.size(); d++) {
      Envelope envelope = envelopes.get(d);
      for (int step = (int) demands.get(d).arrival(); step < demands.get(d).end(); step++) {
        for (int position = 0; position < envelope.items.length; position++) {
          scores[step][envelope.items[position]] += envelope.prices[position];
        }
      }
    }
    return scores;
  }

  private static double plainLength(double[][] scores, StartTimes starts) {
    int steps = scores.length;
    double[] free = new double[steps + 1];
    double[] due = new double[steps + 1];
    for (int step = steps - 1; step >= 0; step--) {
      long nextDue = starts.nextDue(step);
      free[step] = (step + 1 >= nextDue ? due : free)[step + 1];
      due[step] = due[step + 1];
      for (int item = 0; item < ITEMS; item++) {
        if (starts.allows(item, step)) {
          int end = step + starts.duration(item);
          double total = scores[step][item] + (end >= nextDue ? due : free)[Math.min(end, steps)];
          free[step] = Math.max(free[step], total);
          due[step] = starts.isCounted(item) ? due[step] : Math.max(due[step], total);
        }
      }
    }
    return free[0];
  }
}
