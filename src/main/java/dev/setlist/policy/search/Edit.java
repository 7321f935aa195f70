package dev.setlist.policy.search;

import dev.setlist.policy.online.Playthrough;
import dev.setlist.spi.Rule;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A change to a sequence: plays that are taken out, and then plays that are put in. */
final class Edit {
  /** Some plays, each an item and the step at which it starts. */
  static final class Side {
    private final IntArrayList pairs = new IntArrayList();

    void add(int item, int step) {
      pairs.add(item);
      pairs.add(step);
    }

    int size() {
      return pairs.size() / 2;
    }

    int item(int play) {
      return pairs.getInt(2 * play);
    }

    int step(int play) {
      return pairs.getInt(2 * play + 1);
    }
  }

  final Side out;
  final Side in;

  Edit() {
    this(new Side(), new Side());
  }

  private Edit(Side out, Side in) {
    this.out = out;
    this.in = in;
  }

  /** The edit that puts in all plays of a sequence. */
  static Edit playing(Playthrough sequence) {
    Edit edit = new Edit();
    for (int step = 0; step < sequence.steps(); step++) {
      if (sequence.itemAt(step) != Rule.NONE) {
        edit.in.add(sequence.itemAt(step), step);
      }
    }
    return edit;
  }

  /** A view of the edit that undoes this one. */
  Edit reversed() {
    return new Edit(in, out);
  }

  void clear() {
    out.pairs.clear();
    in.pairs.clear();
  }
}
