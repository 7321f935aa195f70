package dev.setlist.policy.online;

import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Works out how much of a person's likes a told list stands for.
 *
 * <p>Told lists that are shorter than those of the history are samples: all true, but a small part.
 * Told lists that are themselves in the history are of an earlier period: partly out of date.
 * Feedback then corrects both how often a told item is liked, and how many likes are untold.
 */
final class Trust {
  /** Even a list that seems whole leaves room for other likes. */
  private static final double LARGEST_SHARE = 0.9;

  /** The same for a utility that names no items, of which lists of likes say little. */
  private static final double LARGEST_SHARE_WITHOUT_IDS = 0.98;

  /**
   * With no history, a list that seems cut short is taken to be of this many likes, or the root of
   * the number of items if that is less.
   */
  private static final double ASSUMED_LIKES = 20;

  /** Until feedback says otherwise, this share of an earlier period's likes is still liked. */
  private static final double STILL_LIKED = 0.5;

  /**
   * Likes that are new since an earlier period, as a share of a list between its own and the usual
   * length.
   */
  private static final double NEWLY_LIKED = 0.3;

  /** What is assumed counts as this many answers. */
  private static final double PRIOR_ANSWERS = 10;

  private static final int QUANTILES = 32;

  /** What was assumed and what feedback found, each summed. */
  private static final class Check {
    private final double[] sums = {PRIOR_ANSWERS, PRIOR_ANSWERS};

    void add(double assumed, double found) {
      sums[0] += assumed;
      sums[1] += found;
    }

    double ratio() {
      return sums[1] / sums[0];
    }
  }

  private final LongSet earlierLists = new LongOpenHashSet();

  /** Evenly spaced among the history's sorted lengths. */
  private final int[] lengths;

  private final double meanLength;
  private final Check ofTold = new Check();
  private final Check ofUntold = new Check();
  private final Check ofStrangers = new Check();

  // Of the told lists that were not empty.
  private double lists;
  private double likes;
  private double longest;
  private double asLongAsLongest;
  private double foundInHistory;

  /**
   * @param history none of its lists is empty
   */
  Trust(List<List<String>> history) {
    history.forEach(ids -> earlierLists.add(Neighbours.hash(ids)));
    int[] sorted = history.stream().mapToInt(List::size).sorted().toArray();
    int count = Math.min(QUANTILES, sorted.length);
    lengths =
        IntStream.range(0, count)
            .map(i -> sorted[(int) ((i + 0.5) * sorted.length / count)])
            .toArray();
    meanLength = IntStream.of(sorted).average().orElse(0);
  }

  /** Counts a told list that is not empty. */
  void told(ToldList told) {
    double length = told.length();
    lists++;
    likes += length;
    if (length > longest) {
      longest = length;
      asLongAsLongest = 0;
    }
    asLongAsLongest += length == longest ? 1 : 0;
    foundInHistory +=
        !told.ids().isEmpty() && earlierLists.contains(Neighbours.hash(told.ids())) ? 1 : 0;
  }

  /** How many items a person likes. With no history, told lists of one length seem cut short. */
  private double usualLength(int items) {
    if (meanLength > 0) {
      return meanLength;
    }
    double assumed = Math.min(ASSUMED_LIKES, Math.sqrt(items + 1.0));
    return lists == 0
        ? assumed
        : likes / lists + asLongAsLongest / lists * Math.max(0, assumed - likes / lists);
  }

  /** The mean length of the history's lists, or else an assumed one. */
  double likesPerPerson() {
    return meanLength > 0 ? meanLength : ASSUMED_LIKES;
  }

  private double outdated() {
    return lists == 0 ? 0 : foundInHistory / lists;
  }

  private double assumedPrecision() {
    return 1 - outdated() * (1 - STILL_LIKED);
  }

  /**
   * How many likes are missing from a told list, before any feedback.
   *
   * @param items how many are available
   */
  double assumedUntold(ToldList told, int items) {
    double length = told.length();
    if (length == 0) {
      return usualLength(items);
    }
    double covered =
        IntStream.of(lengths).mapToDouble(all -> Math.min(1, length / all)).average().orElse(0);
    double largest = told.ids().isEmpty() ? LARGEST_SHARE_WITHOUT_IDS : LARGEST_SHARE;
    double share = Math.min(largest, Math.max(covered, likes / lists / usualLength(items)));
    return (1 - outdated()) * length * (1 - share) / share
        + outdated() * NEWLY_LIKED * Math.sqrt(length * meanLength);
  }

  /** The chance that a told item is liked. */
  double precision() {
    return Math.min(1, assumedPrecision() * ofTold.ratio());
  }

  /** How many of the person's likes are untold. */
  double untold(Profile person) {
    return person.assumedUntold * checkOf(person).ratio();
  }

  /** The share of the person's likes that are told. */
  double toldShare(Profile person) {
    double known = precision() * person.toldLength;
    return known / (known + untold(person));
  }

  void heardTold(boolean liked) {
    ofTold.add(assumedPrecision(), liked ? 1 : 0);
  }

  /**
   * @param share the chance that one untold like of the person is this item
   */
  void heardUntold(Profile person, double share, boolean liked) {
    checkOf(person).add(Math.min(1, person.assumedUntold * share), liked ? 1 : 0);
  }

  private Check checkOf(Profile person) {
    return person.toldLength == 0 ? ofStrangers : ofUntold;
  }

  void save(SavedState saved) {
    saved
        .put("toldLists", lists, likes, longest, asLongAsLongest, foundInHistory)
        .put("toldCheck", ofTold.sums)
        .put("untoldCheck", ofUntold.sums)
        .put("strangersCheck", ofStrangers.sums);
  }

  void restore(SavedState saved) {
    double[] counts = saved.numbersOf("toldLists");
    lists = counts[0];
    likes = counts[1];
    longest = counts[2];
    asLongAsLongest = counts[3];
    foundInHistory = counts[4];
    saved.copy("toldCheck", ofTold.sums);
    saved.copy("untoldCheck", ofUntold.sums);
    saved.copy("strangersCheck", ofStrangers.sums);
  }
}
