package dev.setlist.policy.online;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;

/** What is known of one present demand whose true tastes are hidden. */
final class Profile {
  /** Later answers are passed over, which bounds the work for a long stay. */
  private static final int MOST_CLUES = 256;

  /** How many items it is told to like: 0 for a stranger. */
  final double toldLength;

  /** How many likes that leaves out, before any feedback. */
  final double assumedUntold;

  /** What all its likes together are worth, with its weight. */
  private final double worth;

  /** Null if it is taken to be like everyone else. */
  private final Neighbours.@Nullable Clues clues;

  private double @Nullable [] lifts;

  // What Trust says of it at this pick.
  double toldShare;
  double untold;

  // Set between a placement and its feedback.
  boolean toldOfLastItem;
  boolean likedLastItem;

  Profile(double toldLength, double assumedUntold, double worth, Neighbours.@Nullable Clues clues) {
    this.toldLength = toldLength;
    this.assumedUntold = assumedUntold;
    this.worth = worth;
    this.clues = clues;
  }

  double untoldWorth() {
    return worth * (1 - toldShare);
  }

  boolean isFollowed() {
    return clues != null;
  }

  /** How many times its usual share the item of this column has in this demand's likes. */
  double lift(int column, Neighbours neighbours) {
    if (clues == null || column == Neighbours.NONE) {
      return 1;
    }
    if (lifts == null) {
      lifts = neighbours.lifts(clues);
    }
    return lifts[column];
  }

  /** Takes the feedback on the last item, which has this column. */
  void heard(int column) {
    if (clues == null || column == Neighbours.NONE) {
      return;
    }
    if (toldOfLastItem && likedLastItem && clues.told().contains(column)) {
      return;
    }
    if (!likedLastItem && clues.told().rem(column)) {
      lifts = null;
    }
    if (clues.size() < MOST_CLUES) {
      (likedLastItem ? clues.liked() : clues.disliked()).add(column);
      lifts = null;
    }
  }

  void write(DoubleArrayList out) {
    out.add(toldLength);
    out.add(assumedUntold);
    out.add(worth);
    out.add(clues == null ? 0 : 1);
    if (clues != null) {
      for (IntList columns : List.of(clues.told(), clues.liked(), clues.disliked())) {
        out.add(columns.size());
        columns.forEach(column -> out.add(column));
      }
      out.add(clues.own());
    }
  }

  static Profile read(PrimitiveIterator.OfDouble in) {
    return new Profile(
        in.nextDouble(),
        in.nextDouble(),
        in.nextDouble(),
        in.nextDouble() == 0
            ? null
            : new Neighbours.Clues(
                readList(in), readList(in), readList(in), (int) in.nextDouble()));
  }

  private static IntList readList(PrimitiveIterator.OfDouble in) {
    IntList columns = new IntArrayList();
    for (int left = (int) in.nextDouble(); left > 0; left--) {
      columns.add((int) in.nextDouble());
    }
    return columns;
  }
}
