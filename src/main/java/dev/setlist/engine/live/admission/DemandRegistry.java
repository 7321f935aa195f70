package dev.setlist.engine.live.admission;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.setlist.engine.live.memory.Footprint;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.Utility;
import dev.setlist.utility.Diverse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The demands that a run has accepted. The registry keeps every demand that has not left, and also
 * the latest demands in order, for retries and for the explicit scenario.
 */
public final class DemandRegistry {
  private static final class Registration {
    final Demand accepted;
    final long recordBytes;
    long activeBytes;
    boolean inGroup;
    Demand updated;
    boolean stays;
    boolean forgotten;

    Registration(Demand accepted, long recordBytes) {
      this.recordBytes = recordBytes;
      this.accepted = accepted;
      this.updated = accepted;
    }

    SavedDemand save() {
      return new SavedDemand(
          accepted, stays, updated.equals(accepted) ? -1 : updated.leaves().orElseThrow());
    }
  }

  private final Scenario scenario;
  private final LiveLimits limits;
  private final long maxKept;
  private final Footprint footprint;

  /** The records of a drawn audience that the run will have to keep. */
  private final long minRecordBytes;

  private final Map<String, Registration> current = new HashMap<>();
  private final Map<String, Registration> latest = new LinkedHashMap<>();
  private long accepted;
  private @Nullable Demand previous;
  private long recordBytes;
  private long activeBytes;

  // Listed or restored demands come as one group, in which only some may be active together.
  private long groupActiveBytes;
  private long groupPeakBytes;

  private int vectorLength;
  private boolean hasTold;

  public DemandRegistry(Scenario scenario, LiveLimits limits, int policies, boolean forgets) {
    footprint = new Footprint(scenario, policies);
    minRecordBytes = forgets ? 0 : scenario.demandCount() * Footprint.BYTES_PER_RECORD;

    this.scenario = scenario;
    this.limits = limits;
    this.maxKept = forgets ? limits.demandsKept() : Long.MAX_VALUE;
  }

  public long accepted() {
    return accepted;
  }

  /** What the demands take now, or will take once they have arrived. */
  public long bytes() {
    return Math.max(recordBytes, minRecordBytes)
        + activeBytes
        + Math.min(groupActiveBytes, groupPeakBytes);
  }

  /** What the demands take when the run is over. */
  public long recordBytes() {
    return recordBytes;
  }

  /** What one more demand would take, after this other demand. */
  long bytesOf(Demand demand, @Nullable Demand before) {
    return Footprint.ofRecord(demand, before) + footprint.whileActive(demand);
  }

  boolean isFull() {
    return current.size() >= limits.demands();
  }

  public boolean knows(String id) {
    return find(id) != null;
  }

  /** The number of demands that are active or yet to arrive. */
  int current() {
    return current.size();
  }

  /** The length of the run's posted vectors, or 0 if it has none. */
  public int vectorLength() {
    return vectorLength;
  }

  /** Returns the demand with this id as it was accepted, or null if the id is unknown. */
  @Nullable Demand asAccepted(String id) {
    Registration entry = find(id);
    return entry == null ? null : entry.accepted;
  }

  /** Returns the vector length after adding this demand, and throws if its query does not fit. */
  static int vectorLengthWith(Demand demand, int before) {
    int length = vectorLengthWith(demand.utility(), before);
    return demand.told().isPresent() ? vectorLengthWith(demand.told().get(), length) : length;
  }

  private static int vectorLengthWith(Utility utility, int before) {
    return utility instanceof Diverse diverse ? vectorLengthWith(diverse.query(), before) : before;
  }

  static int vectorLengthWith(@Nullable Embedding vector, int before) {
    if (vector == null) {
      return before;
    }
    vector.requireLength(before == 0 ? vector.length() : before);
    return vector.length();
  }

  /** Items and queries must have vectors of one length. */
  public void noteVectorOf(Item item) {
    vectorLength = vectorLengthWith(item.vector(), vectorLength);
  }

  /** Whether a demand that was added since the run was loaded has a told utility. */
  public boolean hasTold() {
    return hasTold;
  }

  /** Whether some demands have been forgotten. */
  public boolean hasForgotten() {
    return accepted > maxKept;
  }

  public void add(Demand demand) {
    add(demand, false);
  }

  /** Adds the demands that the scenario lists. */
  public void addListed(List<Demand> demands) {
    demands.forEach(demand -> add(demand, true));
    groupPeakBytes = footprint.peakWhileActive(demands);
  }

  private Registration register(Demand demand) {
    Registration entry = new Registration(demand, Footprint.ofRecord(demand, previous));
    previous = demand;
    recordBytes += entry.recordBytes;
    return entry;
  }

  private void addCurrent(Registration entry, boolean inGroup) {
    current.put(entry.accepted.id(), entry);
    entry.stays = true;
    entry.inGroup = inGroup;
    entry.activeBytes = footprint.whileActive(entry.accepted);
    countActive(entry, 1);
  }

  private void countActive(Registration entry, int sign) {
    if (entry.inGroup) {
      groupActiveBytes += sign * entry.activeBytes;
    } else {
      activeBytes += sign * entry.activeBytes;
    }
  }

  private void add(Demand demand, boolean inGroup) {
    if (!scenario.listsItems()) {
      demand.utility().namedItems().orElse(List.of()).forEach(scenario.catalog()::addNamed);
    }
    vectorLength = vectorLengthWith(demand, vectorLength);
    hasTold |= demand.told().isPresent();
    Registration entry = register(demand);
    addCurrent(entry, inGroup);
    latest.put(demand.id(), entry);
    if (++accepted > maxKept) {
      Iterator<Registration> oldest = latest.values().iterator();
      Registration dropped = oldest.next();
      dropped.forgotten = true;
      recordBytes -= dropped.stays ? 0 : dropped.recordBytes;
      oldest.remove();
    }
  }

  /** Returns the demand with {@code step} as its leaving step, or null if it has already left. */
  public @Nullable Demand dismiss(String id, long step) {
    if (!knows(id)) {
      throw new Refusal(Refusal.Kind.MISSING, "the run knows no demand " + Spelling.quote(id));
    }
    Registration entry = removeCurrent(id);
    if (entry == null) {
      return null;
    }
    entry.updated = entry.updated.leavingAt(step);
    return entry.updated;
  }

  /** Records that the audience has reported the demand's outcome. */
  public void markLeft(String id) {
    removeCurrent(id);
  }

  private @Nullable Registration removeCurrent(String id) {
    Registration entry = current.remove(id);
    if (entry != null) {
      entry.stays = false;
      countActive(entry, -1);
      recordBytes -= entry.forgotten ? entry.recordBytes : 0;
    }
    return entry;
  }

  /**
   * All accepted demands in order, or empty if some have been forgotten.
   *
   * @param step becomes the {@code leaves} of the demands that stay until they are dismissed
   */
  public Optional<List<Demand>> all(long step) {
    return hasForgotten()
        ? Optional.empty()
        : Optional.of(
            latest.values().stream()
                .map(entry -> entry.updated)
                .map(demand -> demand.isOpenEnded() ? demand.leavingAt(step) : demand)
                .toList());
  }

  /** The demands that have left, or empty if some have been forgotten. */
  public Optional<List<Demand>> departed() {
    return hasForgotten()
        ? Optional.empty()
        : Optional.of(
            latest.values().stream()
                .filter(entry -> !entry.stays)
                .map(entry -> entry.updated)
                .toList());
  }

  /** The ids of the current demands that stay until they are dismissed, sorted. */
  public List<String> openEnded() {
    return current.values().stream()
        .map(entry -> entry.updated)
        .filter(Demand::isOpenEnded)
        .map(Demand::id)
        .sorted()
        .toList();
  }

  private @Nullable Registration find(String id) {
    Registration entry = latest.get(id);
    return entry == null ? current.get(id) : entry;
  }

  /**
   * What a checkpoint holds of this.
   *
   * @param latest how many of the last entries of {@code demands} are the latest demands
   * @param demands first the current demands that are no longer among the latest, then the latest
   */
  public record Saved(
      long accepted,
      int vectorLength,
      int latest,
      @JsonProperty("members") List<SavedDemand> demands) {}

  /**
   * @param stays whether the demand has not left
   * @param dismissed the step at which the demand was dismissed, or -1
   */
  record SavedDemand(Demand demand, boolean stays, long dismissed) {}

  public long records() {
    return Math.max(latest.size(), current.size());
  }

  public Saved save() {
    List<SavedDemand> demands = new ArrayList<>(latest.size());
    current.values().stream()
        .filter(entry -> entry.forgotten)
        .forEach(entry -> demands.add(entry.save()));
    latest.values().forEach(entry -> demands.add(entry.save()));
    return new Saved(accepted, vectorLength, latest.size(), demands);
  }

  public void restore(Saved saved) {
    accepted = saved.accepted();
    vectorLength = saved.vectorLength();
    int older = saved.demands().size() - saved.latest();
    for (SavedDemand each : saved.demands()) {
      Registration entry = register(each.demand());
      entry.updated =
          each.dismissed() < 0 ? entry.updated : entry.updated.leavingAt(each.dismissed());

      entry.forgotten = older-- > 0;
      if (each.stays()) {
        addCurrent(entry, true);
      }
      if (!entry.forgotten) {
        latest.put(each.demand().id(), entry);
      }
    }
    groupPeakBytes =
        footprint.peakWhileActive(current.values().stream().map(entry -> entry.updated).toList());
  }
}
