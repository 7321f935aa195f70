package dev.setlist.scenario.audience;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Audiences like a scenario's own, on which a list may be fitted: see {@link Scenario#otherDraws}.
 * None has the timings of the scored people, or tastes of theirs that policies are not told.
 *
 * @param population the scored people, before {@code utilityOf} is applied
 */
record OtherDraws(
    Population population,
    List<List<String>> history,
    Function<DemandSpec, Utility> utilityOf,
    DemandTiming timing,
    AudienceContext context)
    implements IntFunction<Iterable<Demand>> {
  /** A draw of an endless audience has this many people, or a day's if that is more. */
  private static final int LEAST_OF_ENDLESS = 10_000;

  private static final int MOST_OF_ENDLESS = 200_000;

  /** Recorded stays cannot be drawn again, so such an audience needs an earlier part. */
  static boolean existFor(Population population) {
    return population.generated()
        || population.past() != null
        || population.first().filter(spec -> spec.stay() != null).isEmpty();
  }

  @Override
  public Iterable<Demand> apply(int number) {
    // The first spare chunk is the history's.
    long chunk = Population.FIRST_SPARE_CHUNK + 1 + Integer.toUnsignedLong(number);
    return () -> {
      Iterator<DemandSpec> people =
          people(number, chunk).map(spec -> spec.mapUtilities(utilityOf)).iterator();
      Stream<Demand> demands = timing.drawOthers(population, people, chunk);
      return (population.size() == Scenario.ENDLESS ? cutShort(demands) : demands).iterator();
    };
  }

  private Stream<Demand> cutShort(Stream<Demand> endless) {
    double day = context.steps().clock().map(clock -> 86_400 / clock.stepSeconds()).orElse(0.0);
    int[] count = {0};
    return endless
        .limit(MOST_OF_ENDLESS)
        .takeWhile(demand -> count[0]++ < LEAST_OF_ENDLESS || (double) demand.arrival() < day);
  }

  private Stream<DemandSpec> people(int number, long chunk) {
    Random lot = new Random(context.inChunk(chunk).hash("other people"));
    Population.Past past = population.past();
    if (past != null) {
      Stream<DemandSpec> visits = past.stretches().apply(number).map(DemandSpec::asKnown);
      if (history.isEmpty() || past.hasTastes()) {
        return visits;
      }
      Supplier<Utility> tastes = tastesOfHistory(lot);
      return visits.map(visit -> visit.withUtility(tastes.get()));
    }
    if (!history.isEmpty()) {
      Supplier<Utility> tastes = tastesOfHistory(lot);
      return LongStream.rangeClosed(1, population.size())
          .mapToObj(person -> new DemandSpec("other-" + person, tastes.get()));
    }
    if (population.generated()) {
      return Population.stream(population.demands().apply(chunk))
          .limit(population.size())
          .map(spec -> spec.withTold(null));
    }
    // People arrive in the order of the list, so that order is part of their timing.
    List<DemandSpec> own = population.listDemands();
    Collections.shuffle(own, lot);
    return own.stream().map(DemandSpec::asKnown);
  }

  /** Goes through the history in an order drawn by lot, so that all in it count alike. */
  private Supplier<Utility> tastesOfHistory(Random lot) {
    Set<String> items = new HashSet<>();
    for (Item item : population.items()) {
      items.add(item.id());
    }
    List<List<String>> order = new ArrayList<>(history);
    int[] next = {0};
    return () -> {
      if (next[0] == 0) {
        Collections.shuffle(order, lot);
      }
      List<String> likes = order.get(next[0]);
      next[0] = (next[0] + 1) % order.size();
      return new Likes(likes.stream().filter(items::contains).toList());
    };
  }
}
