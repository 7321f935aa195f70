package dev.setlist.engine.live.memory;

import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Diverse;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Estimates the heap that the parts of a run take, in bytes. One run's actor owns an instance. */
public final class Footprint {
  /** The run's actors, thread, timeline and timings. */
  private static final int BYTES_PER_RUN = 100_000;

  /** A reference to a string that is shared, with its share of a list or a map. */
  private static final int BYTES_PER_NAME = 10;

  /** An item with its id and label. */
  private static final int BYTES_PER_ITEM = 250;

  /** An item's entries on one policy's board. */
  private static final int BYTES_PER_BOARD_ENTRY = 60;

  /** One target of an item in one policy's index, while that index is built. */
  private static final int BYTES_PER_INDEXED_TARGET = 12;

  /** The size of a demand's actor. */
  private static final int BYTES_PER_ACTOR = 1000;

  /** The size of one gain in a demand's offer. */
  private static final int BYTES_PER_GAIN = 24;

  /** The size of an item, or of a demand without its actor. */
  public static final int BYTES_PER_RECORD = 400;

  /** The size of a target that an item covers, or of one of its groups. */
  private static final int BYTES_PER_FEATURE = 80;

  private final Scenario scenario;
  private final int policies;
  private final Object2IntOpenHashMap<String> itemsCovering = new Object2IntOpenHashMap<>();
  private int itemsCounted;

  public Footprint(Scenario scenario, int policies) {
    this.scenario = scenario;
    this.policies = policies;
  }

  /** What a run holds from its start: the scenario's own items, and its demands if items arrive. */
  public static long ofScenario(Scenario scenario, int policies) {
    long bytes = BYTES_PER_RUN;
    for (List<String> likes : scenario.history()) {
      // Each policy may index it.
      bytes += (1L + policies) * BYTES_PER_NAME * (1 + likes.size());
    }
    if (scenario.model() == Model.FUNCTION_ARRIVING) {
      boolean pooled = scenario.pool().isPresent();
      for (Item item : pooled ? scenario.listedItems() : scenario.catalog().items()) {
        bytes += ofOwnItem(item, pooled ? 0 : policies);
      }
      return bytes;
    }
    for (Iterable<Item> source : scenario.itemSources()) {
      if (source instanceof Collection<Item> listed) {
        bytes += listed.stream().mapToLong(item -> ofOwnItem(item, 0)).sum();
      }
    }
    Demand previous = null;
    for (Demand demand : scenario.demands()) {
      bytes +=
          ofRecord(demand, previous)
              + policies * (BYTES_PER_RECORD + names(demand.utility()) * BYTES_PER_GAIN);
      previous = demand;
    }
    return bytes;
  }

  /**
   * An item whose targets are shared strings, with its entries in the indexes of this many
   * policies.
   */
  public static long ofOwnItem(Item item, int policies) {
    return BYTES_PER_ITEM
        + (long) policies * BYTES_PER_BOARD_ENTRY
        + item.covers().size() * (Integer.BYTES + (long) policies * BYTES_PER_INDEXED_TARGET)
        + ofVector(item.vector());
  }

  /** A posted item, which may have strings of its own. */
  public static long ofPostedItem(Item item) {
    return BYTES_PER_RECORD
        + item.id().length()
        + item.label().length()
        + (long) BYTES_PER_FEATURE
            * (item.covers().size()
                + (item.hasSeveralGroups()
                    ? item.allGroups().values().stream().mapToInt(List::size).sum()
                    : item.groups().size()))
        + ofVector(item.vector());
  }

  private static long ofVector(@Nullable Embedding vector) {
    return vector == null ? 0 : 2L * Double.BYTES * vector.length();
  }

  /** A demand as it is kept, active or not. It may share its bases with the previous demand. */
  @SuppressWarnings("ReferenceEquality") // Only the same object takes no more memory.
  public static long ofRecord(Demand demand, @Nullable Demand previous) {
    long bytes =
        BYTES_PER_RECORD
            + demand.id().length()
            + BYTES_PER_NAME
                * (names(demand.utility()) + demand.told().map(Footprint::names).orElse(0L));
    if (demand.utility() instanceof Diverse diverse) {
      boolean shares =
          previous != null
              && previous.utility() instanceof Diverse other
              && other.bases().get(0) == diverse.bases().get(0);
      bytes += ofVector(diverse.query()) * (shares ? 1 : 1L + diverse.bases().size());
    }
    return bytes;
  }

  private static long names(Utility utility) {
    return UtilityTypes.offerSize(utility, 0);
  }

  /** What a demand takes in addition while it is active: an actor and an offer for each policy. */
  public long whileActive(Demand demand) {
    return policies
        * (BYTES_PER_ACTOR
            + ofGains(demand.utility())
            + demand.told().map(this::ofGains).orElse(0L));
  }

  private long ofGains(Utility utility) {
    // The trackers of these utilities keep their own state for each item.
    int copies = utility instanceof Coverage || utility instanceof Diverse ? 2 : 1;
    return offerSize(utility) * copies * BYTES_PER_GAIN;
  }

  private long offerSize(Utility utility) {
    int catalogSize = scenario.pool().orElse(scenario.catalog().size());
    long named = UtilityTypes.offerSize(utility, catalogSize);
    if (!(utility instanceof Coverage coverage) || scenario.pool().isPresent()) {
      return named;
    }
    for (; itemsCounted < catalogSize; itemsCounted++) {
      Item item = scenario.catalog().get(itemsCounted);
      // Items that expire are never all on offer together.
      if (item.until() == Long.MAX_VALUE) {
        item.covers().forEach(target -> itemsCovering.addTo(target, 1));
      }
    }
    long covering = 0;
    for (String target : coverage.targets()) {
      covering += itemsCovering.getInt(target);
    }
    return Math.max(named, Math.min(catalogSize, covering));
  }

  /** The most that these demands take at any one step, in addition to their records. */
  public long peakWhileActive(List<Demand> demands) {
    Long2LongOpenHashMap changes = new Long2LongOpenHashMap();
    for (Demand demand : demands) {
      long bytes = whileActive(demand);
      changes.addTo(demand.arrival(), bytes);
      changes.addTo(demand.end(), -bytes);
    }
    long[] steps = changes.keySet().toLongArray();
    Arrays.sort(steps);
    long bytes = 0;
    long peak = 0;
    for (long step : steps) {
      bytes += changes.get(step);
      peak = Math.max(peak, bytes);
    }
    return peak;
  }
}
