package dev.setlist.policy.online;

import dev.setlist.model.Item;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.objects.Object2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Each available item's share of an unknown person's likes.
 *
 * <p>Everyone in the history shares one vote among their likes, and a told list a part of one.
 * Feedback multiplies an item's votes by how much more it was liked than they predicted: the mean
 * of a gamma posterior, so the fewer its votes, the sooner feedback outweighs them.
 */
final class Popularity {
  /** Every item starts as if it had this many likes. */
  private static final double PRIOR_LIKES = 0.3;

  /** The audience may differ from the history, so votes count as at most this many answers. */
  private static final double MOST_PRIOR_ANSWERS = 20;

  /** With feedback, an item is valued this many standard deviations too high, to try it out. */
  private static final double OPTIMISM = 0.9;

  /** Votes are kept for this many of the ids that were last told, but are not available yet. */
  private static final int MOST_AWAITED = 10_000;

  private static final int SAVED_FIELDS = 5;

  /** What is known of one item. */
  private static final class Entry {
    int duration;
    int column;
    double historyVotes;
    double historyLikes;
    double toldVotes;
    double liked;
    double expected;
    long playedAt = -1;
  }

  private final Object2DoubleOpenHashMap<String> historyVotes = new Object2DoubleOpenHashMap<>();
  private final Object2DoubleOpenHashMap<String> historyLikes = new Object2DoubleOpenHashMap<>();
  private final Object2DoubleLinkedOpenHashMap<String> awaited =
      new Object2DoubleLinkedOpenHashMap<>();
  private final List<@Nullable Entry> entries = new ArrayList<>();
  private final ItemHeap ranking = new ItemHeap();
  private final boolean repeats;
  private final double optimism;

  /** How many likes make a vote. */
  private final double likesPerVote;

  private int capacity;
  private int available;
  private double votes;

  Popularity(List<List<String>> history, double likesPerVote, PolicyView run) {
    this.likesPerVote = likesPerVote;
    repeats = run.repeats();
    optimism = run.feedback() && repeats ? OPTIMISM : 0;
    votes = history.size();
    for (List<String> ids : history) {
      for (String id : ids) {
        historyVotes.addTo(id, 1.0 / ids.size());
        historyLikes.addTo(id, 1);
      }
    }
  }

  /**
   * @param column its column in {@link Neighbours}
   */
  void add(int index, Item item, int column) {
    if (has(index)) {
      return;
    }
    while (entries.size() <= index) {
      entries.add(null);
    }
    if (index >= capacity) {
      capacity = 2 * index + 1;
      ranking.grow(capacity);
    }
    Entry entry = new Entry();
    entry.duration = item.duration();
    entry.column = column;
    entry.historyVotes = historyVotes.getDouble(item.id());
    entry.historyLikes = historyLikes.getDouble(item.id());
    entry.toldVotes = awaited.removeDouble(item.id());
    entries.set(index, entry);
    available++;
    rank(index);
  }

  void remove(int item) {
    if (has(item)) {
      entries.set(item, null);
      ranking.set(item, 0);
      available--;
    }
  }

  int available() {
    return available;
  }

  boolean has(int item) {
    return item < entries.size() && entries.get(item) != null;
  }

  private Entry entry(int item) {
    return Objects.requireNonNull(entries.get(item));
  }

  void vote(int item, double vote) {
    votes += vote;
    if (has(item)) {
      entry(item).toldVotes += vote;
      rank(item);
    }
  }

  /** Votes for an item that may become available later. */
  void vote(String id, double vote) {
    votes += vote;
    awaited.putAndMoveToLast(id, awaited.getDouble(id) + vote);
    if (awaited.size() > MOST_AWAITED) {
      awaited.removeFirstDouble();
    }
  }

  void played(int item, long step) {
    entry(item).playedAt = step;
    rank(item);
  }

  /** The step at which the item last started, or -1. */
  long playedAt(int item) {
    return entry(item).playedAt;
  }

  int column(int item) {
    return entry(item).column;
  }

  /**
   * Takes the feedback on one play.
   *
   * @param exposure how many untold likes those who heard it have, each times their lift for it
   */
  void heard(int item, int liked, double exposure) {
    Entry entry = entry(item);
    entry.liked += liked;
    entry.expected += exposure * likesPerShare(entry) * votesOf(entry) / allVotes();
    rank(item);
  }

  /** The item's share of what a person's untold likes are worth. */
  double share(int item) {
    return hopeful(entry(item)) / allVotes();
  }

  /** The chance that one untold like is this item. */
  double chance(int item) {
    Entry entry = entry(item);
    return likesPerShare(entry) * corrected(entry) / allVotes();
  }

  /** Up to so many items that pass the test, by falling share for each step that they fill. */
  int[] top(int count, IntPredicate test) {
    return ranking.first(count, test);
  }

  private double allVotes() {
    return votes + available * PRIOR_LIKES / likesPerVote;
  }

  private double votesOf(Entry entry) {
    return PRIOR_LIKES / likesPerVote + entry.historyVotes + entry.toldVotes;
  }

  /** Above 1 for an item that is liked by people with long lists. */
  private double likesPerShare(Entry entry) {
    return (entry.historyLikes + 1) / (entry.historyVotes * likesPerVote + 1);
  }

  private double priorAnswers(Entry entry) {
    return Math.min(MOST_PRIOR_ANSWERS, votesOf(entry) * likesPerVote);
  }

  private double corrected(Entry entry) {
    double prior = priorAnswers(entry);
    return votesOf(entry) * (prior + entry.liked) / (prior + entry.expected);
  }

  private double hopeful(Entry entry) {
    return corrected(entry) * (1 + optimism / Math.sqrt(priorAnswers(entry) + entry.liked));
  }

  private void rank(int item) {
    Entry entry = entry(item);
    ranking.set(item, repeats || entry.playedAt < 0 ? hopeful(entry) / entry.duration : 0);
  }

  /** Saves only the items of which more is known than the history says. */
  void save(SavedState saved) {
    DoubleArrayList rows = new DoubleArrayList();
    for (int item = 0; item < entries.size(); item++) {
      Entry entry = entries.get(item);
      if (entry != null && (entry.toldVotes > 0 || entry.playedAt >= 0)) {
        rows.addElements(
            rows.size(),
            new double[] {
              item, entry.toldVotes, entry.liked, entry.expected, (double) entry.playedAt
            });
      }
    }
    saved
        .put("votes", votes)
        .put("popularity", rows.toDoubleArray())
        .put("awaited", awaited.keySet().stream().map(Item::of))
        .put("awaitedVotes", awaited.values().toDoubleArray());
  }

  /** Call it after the available items have been added. */
  void restore(SavedState saved) {
    votes = saved.number("votes");
    double[] rows = saved.numbersOf("popularity");
    for (int at = 0; at < rows.length; at += SAVED_FIELDS) {
      // Items that only demands have named are not added again. No tastes are hidden in such a run.
      if (!has((int) rows[at])) {
        continue;
      }
      Entry entry = entry((int) rows[at]);
      entry.toldVotes = rows[at + 1];
      entry.liked = rows[at + 2];
      entry.expected = rows[at + 3];
      entry.playedAt = (long) rows[at + 4];
      rank((int) rows[at]);
    }
    double[] awaitedVotes = saved.numbersOf("awaitedVotes");
    for (int i = 0; i < awaitedVotes.length; i++) {
      awaited.put(Objects.requireNonNull(saved.itemsOf("awaited").get(i)).id(), awaitedVotes[i]);
    }
  }
}
