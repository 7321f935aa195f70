package dev.setlist.policy.online;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Guesses how one person differs from the average, as a mixture of earlier people's lists of likes.
 * A list weighs more for each like that it shares with the person, and the more so the rarer the
 * item. It weighs less for each of its items that the person heard and did not like.
 *
 * <p>How far such a guess holds is fitted on the lists themselves: a few likes of each must predict
 * its other likes. Where tastes have no pattern, the guess therefore stays near the average.
 * Immutable.
 */
final class Neighbours {
  /** Stands for no column or no list. */
  static final int NONE = -1;

  // More lists than these allow are sampled.
  private static final int MOST_LISTS = 2048;
  private static final int MOST_LIKES = 150_000;

  /** Only the most liked items get a column, and only those that two lists share. */
  private static final int MOST_COLUMNS = 4096;

  /** The weights are flattened until they are spread over about this many lists. */
  private static final double FEWEST_NEIGHBOURS = 30;

  /** Likes are not independent, so n of them count as this × n to the power 2/3. */
  private static final double SHARPNESS = 0.9;

  private static final int FITTED_LISTS = 200;
  private static final int FITTED_LIKES = 5;

  /** What an exponential costs, in additions. */
  private static final int COST_OF_WEIGHT = 20;

  /**
   * What is known of one person, as columns.
   *
   * @param own the person's own list, which says nothing new; or {@link #NONE}
   */
  record Clues(IntList told, IntList liked, IntList disliked, int own) {
    Clues(IntList told, int own) {
      this(told, new IntArrayList(), new IntArrayList(), own);
    }

    int size() {
      return told.size() + liked.size() + disliked.size();
    }
  }

  private final Object2IntOpenHashMap<String> columns = new Object2IntOpenHashMap<>();
  private final Long2IntOpenHashMap listsByHash = new Long2IntOpenHashMap();

  // By list: its columns, and one over its length.
  private final int[][] lists;
  private final double[] shares;

  // By column: the lists that have it, what each scores if it is told, and its mean share.
  private final int[][] holders;
  private final double[][] toldScores;
  private final double[] usual;

  private final double reliance;

  /**
   * @param people their likes, none of them empty
   */
  Neighbours(List<List<String>> people) {
    List<List<String>> sample = sample(people);
    numberColumns(sample);
    lists = sample.stream().map(ids -> columnsOf(ids).toIntArray()).toArray(int[][]::new);
    shares = sample.stream().mapToDouble(ids -> 1.0 / ids.size()).toArray();
    IntList[] found =
        Stream.generate(IntArrayList::new).limit(columns.size()).toArray(IntList[]::new);
    usual = new double[found.length];
    for (int list = 0; list < lists.length; list++) {
      listsByHash.put(hash(sample.get(list)), list);
      for (int column : lists[list]) {
        found[column].add(list);
        usual[column] += shares[list] / lists.length;
      }
    }
    holders = Stream.of(found).map(IntList::toIntArray).toArray(int[][]::new);
    toldScores = new double[found.length][];
    Arrays.setAll(
        toldScores,
        column ->
            IntStream.of(holders[column])
                .mapToDouble(list -> StrictMath.log1p(shares[list] / usual[column]))
                .toArray());
    reliance = fitReliance();
  }

  private static List<List<String>> sample(List<List<String>> people) {
    double likes = people.stream().mapToLong(List::size).sum();
    int count = (int) Math.min(MOST_LISTS, people.size() * Math.min(1, MOST_LIKES / likes));
    return IntStream.range(0, count)
        .mapToObj(i -> people.get((int) ((long) i * people.size() / count)))
        .toList();
  }

  private void numberColumns(List<List<String>> sample) {
    Object2IntLinkedOpenHashMap<String> counts = new Object2IntLinkedOpenHashMap<>();
    sample.forEach(ids -> ids.forEach(id -> counts.addTo(id, 1)));
    counts.keySet().stream()
        .filter(id -> counts.getInt(id) > 1)
        .sorted(Comparator.comparingInt(id -> -counts.getInt(id)))
        .limit(MOST_COLUMNS)
        .forEachOrdered(id -> columns.put(id, columns.size()));
  }

  /** The same for any order of the ids. */
  static long hash(List<String> ids) {
    return ids.stream().mapToLong(id -> HashCommon.murmurHash3(id.hashCode() + 1L)).sum();
  }

  int columnOf(String id) {
    return columns.getOrDefault(id, NONE);
  }

  IntList columnsOf(List<String> ids) {
    return IntArrayList.toList(
        ids.stream().mapToInt(this::columnOf).filter(column -> column != NONE));
  }

  /** The list with just these ids, or {@link #NONE}. */
  int find(List<String> ids) {
    return listsByHash.getOrDefault(hash(ids), NONE);
  }

  /** Whether {@link #lifts} can differ from 1. */
  boolean tellsPeopleApart() {
    return reliance > 0;
  }

  /** About how many additions one call of {@link #lifts} takes. */
  int cost() {
    return Stream.of(lists).mapToInt(list -> list.length + COST_OF_WEIGHT).sum();
  }

  /** By column: how many times its usual share the item has in this person's likes. */
  double[] lifts(Clues clues) {
    double[] lifts = mixture(clues);
    for (int column = 0; column < lifts.length; column++) {
      lifts[column] = 1 + reliance * (lifts[column] / usual[column] - 1);
    }
    // The lists were chosen for having these, which is no further sign that they are liked.
    clues.told().forEach(column -> lifts[column] = 1);
    return lifts;
  }

  private double[] mixture(Clues clues) {
    double[] weights = weights(clues);
    double[] mixture = new double[usual.length];
    for (int list = 0; list < lists.length; list++) {
      double part = weights[list] * shares[list];
      for (int column : lists[list]) {
        mixture[column] += part;
      }
    }
    return mixture;
  }

  /** By list. They add up to 1. */
  private double[] weights(Clues clues) {
    double[] weights = scores(clues);
    double best = Arrays.stream(weights).max().orElseThrow();
    double sharpness =
        SHARPNESS / StrictMath.cbrt(Math.max(1, clues.told().size() + clues.liked().size()));
    for (int list = 0; list < weights.length; list++) {
      weights[list] = StrictMath.exp(Math.max(-100, sharpness * (weights[list] - best)));
    }
    if (clues.own() != NONE) {
      weights[clues.own()] = 0;
    }
    double fewest = Math.min(FEWEST_NEIGHBOURS, lists.length / 4.0);
    while (normalise(weights) < fewest) {
      Arrays.setAll(weights, list -> Math.sqrt(weights[list]));
    }
    return weights;
  }

  /** Scales the weights to a sum of 1, and returns how many equal weights they amount to. */
  private static double normalise(double[] weights) {
    double sum = 0;
    double squares = 0;
    for (double weight : weights) {
      sum += weight;
      squares += weight * weight;
    }
    for (int list = 0; list < weights.length; list++) {
      weights[list] /= sum;
    }
    return sum * sum / squares;
  }

  /** By list: the log likelihood of the clues, for someone who is half that list, half average. */
  private double[] scores(Clues clues) {
    double[] scores = new double[lists.length];
    for (int column : clues.told().toIntArray()) {
      for (int i = 0; i < holders[column].length; i++) {
        scores[holders[column][i]] += toldScores[column][i];
      }
    }
    clues.liked().forEach(column -> add(scores, column, 1 + 1 / chance(column)));
    clues.disliked().forEach(column -> add(scores, column, 1 - 1 / (2 - chance(column))));
    if (clues.own() != NONE) {
      scores[clues.own()] = Double.NEGATIVE_INFINITY;
    }
    return scores;
  }

  private double chance(int column) {
    return holders[column].length / (lists.length + 1.0);
  }

  private void add(double[] scores, int column, double ratio) {
    double score = StrictMath.log(ratio);
    for (int list : holders[column]) {
      scores[list] += score;
    }
  }

  /** The least-squares slope of held-back likes on the mixture, both less the usual shares. */
  private double fitReliance() {
    double products = 0;
    double squares = 0;
    int fitted = Math.min(FITTED_LISTS, lists.length);
    for (int i = 0; i < fitted; i++) {
      int own = i * lists.length / fitted;
      IntList told =
          IntArrayList.toList(
              IntStream.of(lists[own])
                  .boxed()
                  .sorted(
                      Comparator.comparingInt(
                          column -> HashCommon.murmurHash3(column * MOST_LISTS + own)))
                  .limit(Math.min(FITTED_LIKES, lists[own].length / 2))
                  .mapToInt(Integer::intValue));
      if (told.isEmpty()) {
        continue;
      }
      double[] guessed = mixture(new Clues(told, own));
      double[] actual = new double[usual.length];
      IntStream.of(lists[own]).forEach(column -> actual[column] = shares[own]);
      told.forEach(column -> guessed[column] = Double.NaN);
      for (int column = 0; column < usual.length; column++) {
        if (!Double.isNaN(guessed[column])) {
          double others = (usual[column] * lists.length - actual[column]) / (lists.length - 1);
          products += (guessed[column] - others) * (actual[column] - others);
          squares += (guessed[column] - others) * (guessed[column] - others);
        }
      }
    }
    return products > 0 ? Math.min(1, products / squares) : 0;
  }
}
