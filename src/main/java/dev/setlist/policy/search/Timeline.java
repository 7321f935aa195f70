package dev.setlist.policy.search;

import static dev.setlist.spi.Rule.NONE;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.policy.online.Playthrough;
import java.util.Arrays;

/** A sequence that can be edited anywhere. Its entries are plays and single silent steps. */
final class Timeline {
  /** By step: the item that starts, or else {@code NONE} less the steps since its entry began. */
  private final int[] cells;

  private final int[] durations;
  private final Plays plays;

  Timeline(Catalog catalog, int steps) {
    cells = new int[steps];
    Arrays.fill(cells, NONE);
    durations = catalog.items().stream().mapToInt(Item::duration).toArray();
    plays = new Plays(durations.length);
  }

  int steps() {
    return cells.length;
  }

  /** The item that starts at the step, or {@code NONE}. */
  int itemAt(int step) {
    return Math.max(NONE, cells[step]);
  }

  /** The first step of the entry that covers this one. */
  int startOf(int step) {
    return step - Math.max(0, NONE - cells[step]);
  }

  int durationOf(int item) {
    return item == NONE ? 1 : durations[item];
  }

  /** The step after an entry that starts here. The last entry may be cut short. */
  int endOf(int item, int step) {
    return Math.min(cells.length, step + durationOf(item));
  }

  /** The step after the entry that starts here. */
  int after(int start) {
    return endOf(itemAt(start), start);
  }

  /** The start of the item's last play before the step or of its next, or else {@code NONE}. */
  int playBeside(int item, int step, boolean prefersLater) {
    int position = plays.position(item, step);
    boolean later = position == 0 || (prefersLater && position < plays.count(item));
    return plays.count(item) == 0 ? NONE : plays.at(item, later ? position : position - 1);
  }

  void apply(Edit edit) {
    for (int play = 0; play < edit.out.size(); play++) {
      int start = edit.out.step(play);
      Arrays.fill(cells, start, after(start), NONE);
      plays.remove(edit.out.item(play), start);
    }
    for (int play = 0; play < edit.in.size(); play++) {
      int start = edit.in.step(play);
      cells[start] = edit.in.item(play);
      for (int step = after(start) - 1; step > start; step--) {
        cells[step] = NONE - (step - start);
      }
      plays.add(edit.in.item(play), start);
    }
  }

  /** Fills the edit with what turns this sequence into the other. */
  void differences(Playthrough other, Edit edit) {
    edit.clear();
    for (int step = 0; step < cells.length; step++) {
      if (itemAt(step) != other.itemAt(step)) {
        if (itemAt(step) != NONE) {
          edit.out.add(itemAt(step), step);
        }
        if (other.itemAt(step) != NONE) {
          edit.in.add(other.itemAt(step), step);
        }
      }
    }
  }
}
