package dev.setlist.utility.slots;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Diverse;
import dev.setlist.utility.Modular;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** The demands of an item-arriving run, indexed so that an item's gains are found quickly. */
public final class DemandIndex {
  private final List<Demand> demands = new ArrayList<>();
  private final SlotSet[] slotSets;
  private final int slots;
  private final ElementIndex elements;
  private final SimilarityIndex similarities = new SimilarityIndex();
  private final List<Supplier<SlotTracker>> trackerFactories = new ArrayList<>();

  public DemandIndex(Iterable<Demand> audience) {
    audience.forEach(demands::add);
    slotSets = demands.stream().map(SlotSet::of).toArray(SlotSet[]::new);
    slots = Arrays.stream(slotSets).mapToInt(SlotSet::end).max().orElse(0);
    elements = new ElementIndex(demands);
    trackerFactories.add(() -> elements.newTracker(slotSets));
    GeneralDemands general = new GeneralDemands();
    for (int d = 0; d < demands.size(); d++) {
      Demand demand = demands.get(d);
      if (demand.utility() instanceof Diverse diverse) {
        trackerFactories.add(
            DiverseSlotTracker.factory(d, slotSets[d], demand.weight(), diverse, similarities));
      } else if (!(demand.utility() instanceof Modular || demand.utility() instanceof Coverage)) {
        general.add(d, demand, slotSets[d]);
      }
    }
    if (!general.isEmpty()) {
      trackerFactories.add(general::newTracker);
    }
  }

  public List<Demand> demands() {
    return Collections.unmodifiableList(demands);
  }

  /** The length of the ranking. */
  public int slots() {
    return slots;
  }

  /** The slots that at least one demand sees, in order. */
  public int[] seenSlots() {
    BitSet seen = new BitSet();
    for (SlotSet set : slotSets) {
      int[] listed = set.listed();
      if (listed == null) {
        seen.set(0, set.end());
      } else {
        Arrays.stream(listed).forEach(seen::set);
      }
    }
    return seen.stream().toArray();
  }

  /** The slots at which the set of demands changes, and the ranking's end. */
  public BitSet audienceChanges() {
    BitSet changes = new BitSet();
    for (SlotSet set : slotSets) {
      changes.set(set.end());
      int[] listed = set.listed();
      for (int i = 0; listed != null && i < listed.length; i++) {
        if (i == 0 || listed[i - 1] + 1 < listed[i]) {
          changes.set(listed[i]);
        }
        if (i + 1 < listed.length && listed[i] + 1 < listed[i + 1]) {
          changes.set(listed[i] + 1);
        }
      }
    }
    return changes;
  }

  public IndexedItem index(Item item) {
    item.requireUntimed();
    return new IndexedItem(item, elements.elementsOf(item), similarities.similaritiesOf(item));
  }

  /** The demands' state with nothing placed. */
  public SlotGains newSlotGains() {
    return new SlotGains(
        slotSets, trackerFactories.stream().map(Supplier::get).toArray(SlotTracker[]::new));
  }
}
