package dev.setlist.policy.pool;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.ArrivalOrder.Event;
import dev.setlist.model.ArrivalOrder.Late;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Holds a limited number of the items that arrive in a function-arriving run, and forgets the rest.
 * Within a step it takes expiries, departures, arriving demands and then arriving items. The result
 * does not depend on how the events are batched. Not thread-safe.
 *
 * <p>A stored run repeats the pool's choices when it resumes, so they must not change between
 * releases.
 */
public final class Pool {
  /** What a pool needs to resume. The names of all its parts are stored. */
  public record Saved(
      long step,
      long itemsArrived,
      int peak,
      ItemValues.Saved values,
      HeldItems.Saved held,
      ComingItems.Saved coming,
      List<DemandEvent> demandEvents) {
    public List<NumberedItem> heldItems() {
      return held.items().stream().map(HeldItems.SavedItem::item).toList();
    }
  }

  /**
   * What has happened since the previous report.
   *
   * @param late the events that came after some items of their step
   * @param nextChange the next step at which an item arrives or expires
   */
  public record Report(PoolChanges.Net changes, List<Late> late, long nextChange, Counts counts) {}

  /**
   * The component names are stored.
   *
   * @param peak the most items that were held at once, with the one in hand
   */
  public record Counts(long itemsArrived, int held, int peak) {
    public static final Counts NONE = new Counts(0, 0, 0);

    public Standing standing(double utility) {
      return new Standing(itemsArrived, List.of(), utility, held, peak);
    }
  }

  /**
   * @param order counts the demands in the order of their arrival
   */
  record DemandEvent(long step, boolean arrives, long order, PoolGains demand) {}

  private final boolean repeats;
  private final Set<String> pinned;
  private final ItemValues values = new ItemValues();
  private final PoolChanges changes = new PoolChanges();
  private final HeldItems held;
  private final ComingItems coming;
  private final LateEvents recorded;
  private final List<Late> late = new ArrayList<>();
  private final TreeSet<DemandEvent> demandEvents =
      new TreeSet<>(
          Comparator.comparingLong(DemandEvent::step)
              .thenComparing(DemandEvent::arrives)
              .thenComparingLong(event -> event.demand().arrival())
              .thenComparingLong(DemandEvent::order));

  /** The arrival of each demand that has not left, by id. */
  private final Map<String, DemandEvent> arrivals = new HashMap<>();

  private long demandsArrived;
  private long step = -1;
  private long itemsArrived;
  private int peak;

  public Pool(Scenario scenario) {
    repeats = scenario.repeats();
    pinned = scenario.pinnedItems();
    held = new HeldItems(scenario.pool().orElseThrow(), values, changes);
    coming = new ComingItems(scenario.listedItems(), pinned);
    recorded = new LateEvents(scenario.arrivalOrder().late());
  }

  public void apply(PoolEvent event) {
    if (event instanceof PoolEvent.Arrived arrived) {
      arrive(arrived.demand());
    } else if (event instanceof PoolEvent.Left left) {
      leave(left.id(), left.step());
    } else if (event instanceof PoolEvent.Placed placed) {
      place(placed);
    } else if (event instanceof PoolEvent.Posted posted) {
      coming.add(posted.posted());
    } else if (event instanceof PoolEvent.Deleted deleted) {
      delete(deleted.step(), deleted.deleted());
    }
  }

  private void arrive(PoolGains demand) {
    DemandEvent arrival = new DemandEvent(demand.arrival(), true, demandsArrived++, demand);
    // After a restart, the demands of the next step arrive a second time.
    if (arrivals.putIfAbsent(demand.id(), arrival) == null) {
      schedule(arrival);
    }
  }

  private void leave(String id, long at) {
    DemandEvent arrival = arrivals.remove(id);
    if (arrival == null) {
      return;
    }
    // A demand that saw no step can still have counted, if it was dismissed after some items.
    boolean neverCounts =
        at == arrival.step()
            && !recorded.isLate(at, Event.DEPARTURE, id)
            && demandEvents.remove(arrival);
    if (!neverCounts) {
      schedule(new DemandEvent(at, false, arrival.order(), arrival.demand()));
    }
  }

  private void schedule(DemandEvent event) {
    if (event.step() > step) {
      demandEvents.add(event);
    } else {
      late.add(new Late(step, itemsArrived, kindOf(event), event.demand().id()));
      happen(event);
    }
  }

  private static Event kindOf(DemandEvent event) {
    return event.arrives() ? Event.ARRIVAL : Event.DEPARTURE;
  }

  private void happen(DemandEvent event) {
    if (event.arrives()) {
      values.add(event.demand(), event.step());
    } else {
      values.remove(event.demand().id(), event.step());
    }
    held.demandsChanged();
  }

  private void place(PoolEvent.Placed placed) {
    startStep(placed.step());
    recorded.release(step, Long.MAX_VALUE);
    placed.served().forEach(demand -> values.update(demand, step));
    if (!repeats) {
      held.spend(placed.item().id(), step);
    }
    held.demandsChanged();
  }

  private void delete(long at, NumberedItem deleted) {
    if (deleted.item().from() > step) {
      coming.delete(deleted.number());
      return;
    }
    if (at == step) {
      late.add(new Late(step, itemsArrived, Event.DELETION, Long.toString(deleted.number())));
    }
    held.drop(deleted, step);
  }

  /** Removes and returns the next listed or posted item of this step, or null. */
  public @Nullable NumberedItem takeDue() {
    return coming.nextStep() <= step ? coming.take() : null;
  }

  public List<NumberedItem> heldItems() {
    return held.items();
  }

  /** Takes the gains of the demands that name no features, by their id and the item's number. */
  public void setItemGains(Map<String, Long2DoubleMap> gains) {
    values.setItemGains(gains);
  }

  /** Moves on to this step, unless it is there already. */
  public void startStep(long at) {
    if (at > step) {
      recorded.release(step, Long.MAX_VALUE);
      applyDemandEvents(at - 1);
      recorded.release(at - 1, Long.MAX_VALUE);
      step = at;
      held.expire(step, this::holdsDeletionBack);
      applyDemandEvents(at);
    }
  }

  private void applyDemandEvents(long upTo) {
    while (!demandEvents.isEmpty() && demandEvents.first().step() <= upTo) {
      DemandEvent event = requireNonNull(demandEvents.pollFirst());
      // A live pool also stops at a step at which an item for a later step was posted. A replay
      // passes over that step, whose late events must still come before those of later steps.
      recorded.release(event.step() - 1, Long.MAX_VALUE);
      recorded.apply(event.step(), kindOf(event), event.demand().id(), () -> happen(event));
    }
  }

  /** Whether a live run deleted the item only after some items of this step had arrived. */
  private boolean holdsDeletionBack(NumberedItem item) {
    String number = Long.toString(item.number());
    boolean isLate = recorded.isLate(step, Event.DELETION, number);
    if (isLate) {
      recorded.apply(step, Event.DELETION, number, () -> held.drop(item, step));
    }
    return isLate;
  }

  /** Takes in an item that arrives at this step. One whose id is held is ignored. */
  public void offer(NumberedItem arriving) {
    recorded.release(step, itemsArrived);
    Item item = arriving.item();
    itemsArrived++;
    if ((item.until() > step || holdsDeletionBack(arriving))
        && !held.holds(item.id())
        && !pinned.contains(item.id())) {
      peak = Math.max(peak, held.size() + 1);
      held.offer(arriving, itemsArrived, step);
    } else {
      values.forget(arriving);
    }
  }

  /** Call it after the items of a step. */
  public Report report() {
    recorded.release(step, itemsArrived);
    Report report =
        new Report(
            changes.take(),
            List.copyOf(late),
            Math.min(coming.nextStep(), held.nextExpiry()),
            new Counts(itemsArrived, held.size(), peak));
    late.clear();
    return report;
  }

  /** Call it after {@link #report}. */
  public Saved save() {
    Set<DemandEvent> events = new TreeSet<>(demandEvents);
    events.addAll(arrivals.values());
    return new Saved(
        step,
        itemsArrived,
        peak,
        values.save(step),
        held.save(),
        coming.save(),
        List.copyOf(events));
  }

  /**
   * Loads what {@link #save} returned into a new pool.
   *
   * @param nextStep the run's next step, whose demands and later ones have yet to arrive
   */
  public void restore(Saved saved, long nextStep) {
    step = saved.step();
    itemsArrived = saved.itemsArrived();
    peak = saved.peak();
    values.restore(saved.values());
    held.restore(saved.held());
    coming.restore(saved.coming());
    for (DemandEvent event : saved.demandEvents()) {
      if (event.arrives() && event.step() > step && event.step() >= nextStep) {
        continue;
      }
      demandsArrived = Math.max(demandsArrived, event.order() + 1);
      if (event.arrives()) {
        arrivals.put(event.demand().id(), event);
      }
      if (event.step() > step) {
        demandEvents.add(event);
      }
    }
  }
}
