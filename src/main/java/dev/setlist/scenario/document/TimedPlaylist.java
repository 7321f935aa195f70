package dev.setlist.scenario.document;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's playlist played once from step 0, with nothing skipped or added.
 *
 * @param sequence the item that starts at each step, or null
 * @param starts the step at which each entry starts
 */
public record TimedPlaylist(List<@Nullable Item> sequence, long[] starts) {
  public static TimedPlaylist of(Scenario scenario) {
    List<@Nullable Item> sequence = new ArrayList<>();
    long[] starts = new long[scenario.playlist().size()];
    for (int entry = 0; entry < starts.length; entry++) {
      int index = scenario.catalog().indexOf(scenario.playlist().get(entry));
      Item item = index < 0 ? null : scenario.catalog().get(index);
      int steps = item == null ? scenario.playlistSteps().get(entry) : item.duration();
      starts[entry] = sequence.size();
      Limits.check(
          "the number of steps that the playlist lasts", starts[entry] + steps, 0, Limits.STEPS);
      for (int step = 0; step < steps; step++) {
        sequence.add(step == 0 ? item : null);
      }
    }
    return new TimedPlaylist(sequence, starts);
  }

  /** Its items one after another, without the entries that are no item. */
  public List<Pick> picksWithoutGaps() {
    List<Pick> picks = new ArrayList<>();
    long step = 0;
    for (Item item : sequence) {
      if (item != null) {
        picks.add(new Pick(step, item, 0, 0));
        step += item.duration();
      }
    }
    return picks;
  }

  public long lastStart() {
    return starts[starts.length - 1];
  }

  /** The number, from 1, of the entry that plays at this step. */
  public int entryAt(long step) {
    int found = Arrays.binarySearch(starts, step);
    int entries = found < 0 ? -found - 1 : found + 1;
    while (entries < starts.length && starts[entries] == step) {
      entries++;
    }
    return entries;
  }
}
