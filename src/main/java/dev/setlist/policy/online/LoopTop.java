package dev.setlist.policy.online;

import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.GainTrackers;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A baseline that plays the K most popular items in a loop, best first, skipping any that the rules
 * bar. An item's popularity is its worth on its own, summed over the whole audience, so unlike the
 * other policies this one knows in advance who will come.
 */
final class LoopTop implements OnlinePolicy {
  private static final int SAMPLE_OF_ENDLESS = 10_000;

  private final int[] playlist;
  private int next;
  private long playsLeft;

  LoopTop(int length, Scenario scenario) {
    int[] ranking =
        scenario.popular().isEmpty()
            ? byPopularity(scenario)
            : scenario.popular().stream()
                .mapToInt(scenario.catalog()::indexOf)
                .distinct()
                .toArray();
    playlist = Arrays.copyOf(ranking, Math.min(length, ranking.length));
    playsLeft = scenario.repeats() ? Long.MAX_VALUE : playlist.length;
  }

  IntStream playlist() {
    return Arrays.stream(playlist);
  }

  private static int[] byPopularity(Scenario scenario) {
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
    int[] ranking = IntStream.range(0, popularity.length).toArray();
    IntArrays.mergeSort(ranking, (a, b) -> Double.compare(popularity[b], popularity[a]));
    return ranking;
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
  public int pick(GainBoard gains, Rules rules) {
    for (int tried = 0; tried < playlist.length && playsLeft > 0; tried++) {
      int item = playlist[next];
      next = (next + 1) % playlist.length;
      if (rules.test(item)) {
        playsLeft--;
        return item;
      }
    }
    return GainBoard.NONE;
  }

  @Override
  public void save(SavedState memo) {
    memo.put("next", next).put("playsLeft", (double) playsLeft);
  }

  @Override
  public void restore(SavedState memo) {
    next = (int) memo.number("next");
    playsLeft = (long) memo.number("playsLeft");
  }

  /** Registers the policy {@code loop-top-K}. */
  public static final class Type implements OnlinePolicyType {
    private static final Pattern NAME = Pattern.compile("loop-top-0*([1-9][0-9]*)");

    private final int length;

    public Type() {
      this(10);
    }

    private Type(int length) {
      this.length = length;
    }

    @Override
    public String name() {
      return "loop-top-K";
    }

    @Override
    public String summary() {
      return "baseline: the K most popular items in a loop, as in loop-top-10";
    }

    @Override
    public String example() {
      return "loop-top-" + length;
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
          new LoopTop(length, scenario)
              .playlist()
              .mapToObj(item -> scenario.catalog().get(item).id())
              .toList());
    }

    @Override
    public OnlinePolicy create(Scenario scenario) {
      return new LoopTop(length, scenario);
    }
  }
}
