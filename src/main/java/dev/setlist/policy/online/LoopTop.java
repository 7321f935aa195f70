package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.tracking.GainTrackers;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A baseline that plays the K most popular items in a loop, best first, skipping any that the rules
 * bar. An item's popularity is its share of the likes in the history. Without one, it is the item's
 * told worth on its own, summed over the whole audience, which this policy knows in advance.
 */
final class LoopTop implements OnlinePolicy {
  private static final int SAMPLE_OF_ENDLESS = 10_000;

  private final int length;

  /** Best first. With items that come and go, the loop is the first of these that are available. */
  private final int[] ranking;

  private final boolean catalogChanges;
  private int[] loop;
  private int next;
  private long playsLeft;

  LoopTop(int length, Scenario scenario) {
    this.length = length;
    catalogChanges =
        scenario.pool().isPresent()
            || scenario.catalog().items().stream()
                .anyMatch(item -> item.from() > 0 || item.until() < Long.MAX_VALUE);
    int[] all =
        scenario.popular().isEmpty()
            ? byPopularity(scenario)
            : scenario.popular().stream()
                .mapToInt(scenario.catalog()::indexOf)
                .filter(item -> item >= 0)
                .distinct()
                .toArray();
    ranking = catalogChanges ? all : Arrays.copyOf(all, Math.min(length, all.length));
    loop = ranking;
    playsLeft = scenario.repeats() || catalogChanges ? Long.MAX_VALUE : loop.length;
  }

  private static int[] byPopularity(Scenario scenario) {
    double[] popularity = scenario.history().isEmpty() ? inAudience(scenario) : inHistory(scenario);
    int[] ranking = IntStream.range(0, popularity.length).toArray();
    IntArrays.mergeSort(ranking, (a, b) -> Double.compare(popularity[b], popularity[a]));
    return ranking;
  }

  private static double[] inHistory(Scenario scenario) {
    double[] popularity = new double[scenario.catalog().size()];
    for (List<String> likes : scenario.history()) {
      likes.stream()
          .mapToInt(scenario.catalog()::indexOf)
          .filter(item -> item >= 0)
          .forEach(item -> popularity[item] += 1.0 / likes.size());
    }
    return popularity;
  }

  private static double[] inAudience(Scenario scenario) {
    double[] popularity = new double[scenario.catalog().size()];
    GainTrackers trackers = new GainTrackers(scenario.catalog());
    Iterator<Demand> audience = scenario.arrivals();
    for (long left = scenario.isEndless() ? SAMPLE_OF_ENDLESS : Long.MAX_VALUE;
        left > 0 && audience.hasNext();
        left--) {
      Gains offer = offerOf(audience.next(), trackers);
      for (int i = 0; i < offer.keys().length; i++) {
        popularity[offer.keys()[i]] += offer.values()[i];
      }
    }
    return popularity;
  }

  private static Gains offerOf(Demand demand, GainTrackers trackers) {
    try {
      return trackers.track(demand).offer();
    } catch (RuntimeException failure) {
      // Its actor meets the same failure on arrival, and reports it then.
      return Gains.NONE;
    }
  }

  @Override
  public int pick(PolicyView run) {
    if (catalogChanges) {
      Catalog catalog = run.scenario().catalog();
      boolean hasPool = run.scenario().pool().isPresent();
      loop =
          IntStream.of(ranking)
              .map(item -> hasPool ? run.indexOf(catalog.get(item).id()) : item)
              .filter(
                  item -> run.isKnown(item) && (hasPool || catalog.get(item).until() > run.step()))
              .limit(length)
              .toArray();
    }
    for (int tried = 0; tried < loop.length && playsLeft > 0; tried++) {
      int item = loop[next % loop.length];
      next = (next + 1) % loop.length;
      if (run.allows(item)) {
        playsLeft--;
        return item;
      }
    }
    return NONE;
  }

  @Override
  public void save(SavedState saved) {
    saved.put("next", next).put("playsLeft", (double) playsLeft);
  }

  @Override
  public void restore(SavedState saved) {
    next = (int) saved.number("next");
    playsLeft = (long) saved.number("playsLeft");
  }

  /** Registers the policy {@code loop-top-K}. */
  public static final class Type extends AbstractExtension implements OnlinePolicyType {
    private static final Pattern NAME = Pattern.compile("loop-top-0*([1-9][0-9]*)");

    private final int length;

    public Type() {
      this(10);
    }

    private Type(int length) {
      super(
          "loop-top-K",
          "baseline: the K most popular items in a loop, as in loop-top-10",
          "loop-top-" + length);
      this.length = length;
    }

    @Override
    public Optional<PolicyType> withName(String name) {
      Matcher parts = NAME.matcher(name);
      return parts.matches()
          ? Optional.of(
              new Type((int) Math.min(Double.parseDouble(parts.group(1)), Integer.MAX_VALUE)))
          : Optional.empty();
    }

    @Override
    public boolean needsAudience() {
      return true;
    }

    @Override
    public Scenario withPriorKnowledge(Scenario scenario) {
      return scenario.withPopular(
          IntStream.of(new LoopTop(length, scenario).ranking)
              .mapToObj(item -> scenario.catalog().get(item).id())
              .toList());
    }

    @Override
    public OnlinePolicy create(PolicyView run) {
      return new LoopTop(length, run.scenario());
    }
  }
}
