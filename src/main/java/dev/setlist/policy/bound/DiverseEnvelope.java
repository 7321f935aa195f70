package dev.setlist.policy.bound;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.utility.Diverse;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The envelope of a diverse utility. Relevance is priced as in {@link ElementEnvelope}. For
 * diversity, each base has a level: the level is added to the constant, and an item's price is the
 * amount by which its similarity to the base exceeds the level.
 */
final class DiverseEnvelope extends Envelope {
  private final Diverse function;
  private final List<Item> catalog;
  private final double relevanceWorth;
  private final double baseWorth;
  private final double[] toQuery;
  private final double[][] toBases;
  private final double[] relevanceShares;
  private final float[] relevanceSpeeds;
  private final double[] highest;

  /** By base: the level, as a share of the highest similarity to that base. */
  private final double[] levels;

  private final float[] levelSpeeds;

  /**
   * @param similarities gives each catalog item's similarity to a vector
   */
  DiverseEnvelope(
      Diverse function,
      double weight,
      List<Item> catalog,
      Function<Embedding, double[]> similarities) {
    super(IntStream.range(0, catalog.size()).toArray());
    this.function = function;
    this.catalog = catalog;
    relevanceWorth = weight * (1 - function.tradeoff());
    baseWorth = weight * function.tradeoff() * function.slots() / function.bases().size();
    toQuery = similarities.apply(function.query());
    toBases = function.bases().stream().map(similarities).toArray(double[][]::new);
    highest =
        Stream.of(toBases).mapToDouble(column -> DoubleStream.of(column).max().orElse(0)).toArray();
    relevanceShares = new double[items.length];
    relevanceSpeeds = new float[items.length];
    levels = new double[toBases.length];
    levelSpeeds = new float[toBases.length];
  }

  @Override
  void makeExactAt(Set<Item> served) {
    Arrays.setAll(relevanceShares, item -> served.contains(catalog.get(item)) ? 0 : 1);
    for (int base = 0; base < levels.length; base++) {
      Embedding vector = function.bases().get(base);
      double nearest =
          served.stream().mapToDouble(item -> function.similarity(item, vector)).max().orElse(0);
      levels[base] = highest[base] > 0 ? nearest / highest[base] : 0;
    }
    reprice();
  }

  @Override
  void improve(double[] plays, GradientStep step) {
    Arrays.setAll(
        relevanceShares,
        item -> step.share(relevanceShares[item], 1 - plays[item], relevanceSpeeds, item));
    int[] played = IntStream.range(0, plays.length).filter(item -> plays[item] > 0).toArray();
    for (int base = 0; base < levels.length; base++) {
      double above = 0;
      for (int item : played) {
        above += toBases[base][item] > levels[base] * highest[base] ? plays[item] : 0;
      }
      levels[base] = step.share(levels[base], above - 1, levelSpeeds, base);
    }
    reprice();
  }

  private void reprice() {
    constant = 0;
    for (int item = 0; item < prices.length; item++) {
      prices[item] = relevanceWorth * toQuery[item] * relevanceShares[item];
      constant += relevanceWorth * toQuery[item] * (1 - relevanceShares[item]);
    }
    for (int base = 0; base < levels.length; base++) {
      double level = levels[base] * highest[base];
      double[] column = toBases[base];
      constant += baseWorth * level;
      for (int item = 0; item < prices.length; item++) {
        prices[item] += baseWorth * Math.max(0, column[item] - level);
      }
    }
  }
}
