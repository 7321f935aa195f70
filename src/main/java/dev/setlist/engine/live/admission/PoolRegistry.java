package dev.setlist.engine.live.admission;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.setlist.engine.core.AudienceProtocol;
import dev.setlist.engine.live.memory.Footprint;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.pool.NumberedItem;
import dev.setlist.policy.pool.Pool;
import dev.setlist.policy.pool.PoolEvent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The items of a run with a pool. An item is in the run's catalog until it has arrived and no
 * policy's pool holds it. The history for the explicit scenario is kept only up to a limit.
 */
public final class PoolRegistry extends ItemRegistry {
  /**
   * What a checkpoint holds of this.
   *
   * @param posted null once the history is forgotten
   * @param late the late events of each policy's pool
   * @param rivalCounts those of each policy after the first; null before store format 3
   */
  public record Saved(
      long accepted,
      long postedAt,
      List<SavedItem> current,
      @Nullable List<Item> posted,
      List<Deletion> deletions,
      List<List<ArrivalOrder.Late>> late,
      Pool.Counts counts,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) @Nullable List<Pool.Counts> rivalCounts) {}

  /**
   * @param holders how many policies' pools hold it
   */
  record SavedItem(NumberedItem item, int holders, boolean arrived) {}

  private static final class Current {
    final NumberedItem numbered;
    int holders;
    boolean arrived;

    Current(NumberedItem numbered) {
      this.numbered = numbered;
    }

    Item item() {
      return numbered.item();
    }
  }

  private final int maxKept;
  private final int listed;

  /** An id has several items only if the scenario lists it again. */
  private final Map<String, List<Current>> current = new LinkedHashMap<>();

  private final PriorityQueue<Current> coming =
      new PriorityQueue<>(Comparator.comparingLong(each -> each.item().from()));
  private final List<String> policies;

  /** By policy, because patience makes a demand leave each policy's pool at a different step. */
  private final List<List<ArrivalOrder.Late>> late = new ArrayList<>();

  private List<PoolEvent> events = new ArrayList<>();
  private @Nullable List<Item> posted = new ArrayList<>();
  private final List<Pool.Counts> counts = new ArrayList<>();

  /**
   * The latest step at which an item was posted. Its items have arrived, though it is not decided.
   */
  private long postedAt = -1;

  private long currentBytes;
  private long postedBytes;

  /**
   * Starts from the listed items, or from a checkpoint.
   *
   * @param open whether items may be posted or deleted, which needs the ids that are in the catalog
   */
  public PoolRegistry(List<Scenario> scenarios, int maxKept, boolean open, @Nullable Saved saved) {
    super(scenarios.get(0));
    policies = scenarios.stream().map(Scenario::policy).toList();
    policies.forEach(policy -> late.add(new ArrayList<>()));
    policies.forEach(policy -> counts.add(Pool.Counts.NONE));
    this.maxKept = maxKept;
    List<Item> own = scenario.listedItems();
    listed = own.size();
    if (saved != null) {
      restore(saved);
    } else if (open) {
      for (int number = 0; number < listed; number++) {
        track(new Current(new NumberedItem(number, own.get(number))));
      }
    }
  }

  private void track(Current item) {
    current.computeIfAbsent(item.item().id(), id -> new ArrayList<>(1)).add(item);
    currentBytes += Footprint.ofPostedItem(item.item());
    if (!item.arrived) {
      coming.add(item);
    }
  }

  private void untrack(Current item) {
    List<Current> sameId = current.get(item.item().id());
    if (sameId != null && sameId.remove(item)) {
      currentBytes -= Footprint.ofPostedItem(item.item());
      if (sameId.isEmpty()) {
        current.remove(item.item().id());
      }
    }
  }

  private List<Current> withId(String id) {
    return current.getOrDefault(id, List.of());
  }

  @Override
  List<Item> find(String id, long step) {
    if (scenario.pinnedItems().contains(id)) {
      return List.of(scenario.catalog().get(scenario.catalog().indexOf(id)));
    }
    List<Current> found = withId(id);
    return found.isEmpty()
        ? List.of()
        : found.stream().map(Current::item).filter(item -> item.until() > step).toList();
  }

  @Override
  public int size() {
    return coming.size();
  }

  @Override
  public void add(Item item, long step) {
    NumberedItem numbered = new NumberedItem(listed + accepted++, item);
    track(new Current(numbered));
    events.add(new PoolEvent.Posted(numbered));
    postedAt = step;
    if (accepted > maxKept) {
      forgetHistory();
    }
    if (posted != null) {
      posted.add(item);
      postedBytes += Footprint.ofPostedItem(item);
    }
  }

  @Override
  public boolean delete(String id, long step) {
    List<Current> found = List.copyOf(withId(id));
    if (found.isEmpty()) {
      throw unknown(id);
    }
    for (Current each : found) {
      untrack(each);
      if (each.item().until() > step) {
        events.add(new PoolEvent.Deleted(step, each.numbered));
        if (posted != null) {
          deletions.add(new Deletion(each.numbered.number(), step));
        }
      }
    }
    return true;
  }

  @Override
  public List<AudienceProtocol.Command> takeCommands() {
    List<PoolEvent> taken = events;
    events = new ArrayList<>();
    return List.of(new AudienceProtocol.TellPool(taken));
  }

  @Override
  public void apply(int policy, Pool.Report report) {
    report.changes().added().forEach(item -> countHolder(item, 1));
    report.changes().dropped().forEach(item -> countHolder(item, -1));
    counts.set(policy, report.counts());
    if (posted != null) {
      late.get(policy).addAll(report.late());
    }
  }

  private void countHolder(NumberedItem item, int change) {
    for (Current each : withId(item.item().id())) {
      if (each.numbered.number() == item.number()) {
        each.holders += change;
        untrackIfDropped(each);
        return;
      }
    }
  }

  private void untrackIfDropped(Current item) {
    if (item.arrived && item.holders == 0) {
      untrack(item);
    }
  }

  @Override
  public void reached(long step) {
    while (!coming.isEmpty() && coming.element().item().from() <= Math.max(step - 1, postedAt)) {
      Current item = coming.remove();
      item.arrived = true;
      untrackIfDropped(item);
    }
  }

  public Pool.Counts counts(int policy) {
    return counts.get(policy);
  }

  @Override
  public void forgetHistory() {
    posted = null;
    postedBytes = 0;
    deletions.clear();
    late.forEach(List::clear);
  }

  @Override
  public Optional<RunArrivals.Items> snapshot() {
    if (posted == null) {
      return Optional.empty();
    }
    List<Item> items = new ArrayList<>(scenario.listedItems());
    items.addAll(posted);
    deletions.forEach(
        each ->
            items.set(
                (int) each.number(), items.get((int) each.number()).availableUntil(each.step())));
    Map<String, List<ArrivalOrder.Late>> lateByPolicy = new HashMap<>();
    policies.forEach(name -> lateByPolicy.put(name, List.copyOf(late.get(policies.indexOf(name)))));
    return Optional.of(new RunArrivals.Items(items, List.of(), lateByPolicy));
  }

  @Override
  public long records() {
    return (long) current.size() + counts(0).held() + (posted == null ? 0 : posted.size());
  }

  @Override
  public long bytes() {
    long held = counts(0).held();
    return Math.max(currentBytes, held * Footprint.BYTES_PER_RECORD) + postedBytes;
  }

  public Saved save() {
    return new Saved(
        accepted,
        postedAt,
        current.values().stream()
            .flatMap(List::stream)
            .map(each -> new SavedItem(each.numbered, each.holders, each.arrived))
            .toList(),
        posted == null ? null : List.copyOf(posted),
        List.copyOf(deletions),
        late.stream().map(List::copyOf).toList(),
        counts(0),
        List.copyOf(counts.subList(1, counts.size())));
  }

  private void restore(Saved saved) {
    accepted = saved.accepted();
    postedAt = saved.postedAt();
    for (SavedItem each : saved.current()) {
      Current item = new Current(each.item());
      item.holders = each.holders();
      item.arrived = each.arrived();
      track(item);
    }
    posted = saved.posted() == null ? null : new ArrayList<>(saved.posted());
    postedBytes = posted == null ? 0 : posted.stream().mapToLong(Footprint::ofPostedItem).sum();
    deletions.addAll(saved.deletions());
    for (int policy = 0; policy < late.size(); policy++) {
      late.get(policy).addAll(saved.late().get(policy));
    }
    // Before store format 3, the first policy's counts stood for all.
    List<Pool.Counts> rivals = saved.rivalCounts();
    for (int policy = 0; policy < counts.size(); policy++) {
      counts.set(policy, policy == 0 || rivals == null ? saved.counts() : rivals.get(policy - 1));
    }
  }
}
