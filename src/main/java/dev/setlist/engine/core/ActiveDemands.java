package dev.setlist.engine.core;

import dev.setlist.engine.core.CoordinatorProtocol.Changed;
import dev.setlist.engine.core.CoordinatorProtocol.DemandReport;
import dev.setlist.engine.core.CoordinatorProtocol.Failed;
import dev.setlist.engine.core.CoordinatorProtocol.Offered;
import dev.setlist.engine.core.CoordinatorProtocol.SampledDemand;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.policy.online.CatalogChange;
import dev.setlist.policy.online.GainBoard;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.spi.Gains;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The active demands of one coordinator: their outstanding reports, offers and departure steps.
 *
 * <p>Reports come in any order. Every effect that could depend on that order is deferred to {@link
 * #settle}, which works in order of arrival. A run is therefore the same on any number of threads.
 */
final class ActiveDemands {

  private final Scheduler scheduler;

  /** Finds the demands of weight 0 that a pick serves. The policy never sees these gains. */
  private final GainBoard unweighted = new GainBoard(0);

  private final StepListener listener;
  private final Long2ObjectOpenHashMap<DemandHandle> byNumber = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<List<DemandHandle>> departures =
      new Long2ObjectOpenHashMap<>();
  private final List<DemandHandle> arrived = new ArrayList<>();
  private final List<DemandHandle> failed = new ArrayList<>();
  private final List<DemandHandle> extended = new ArrayList<>();
  private final LaterOffers laterOffers;
  private final DemandActors actors;
  private final GainBoard.Serving serving = this::serve;
  private final GainBoard.Serving servingUnweighted = this::serveUnweighted;

  /** Built at the first early dismissal, because most runs never look up a demand by id. */
  private @Nullable Map<String, DemandHandle> byId;

  private final boolean keepsServed;
  private long lastSlotEnd;
  private int reportsDue;
  private long servingStep;
  private long servingEnd;
  private double servingGain;
  private int servingCount;
  private @Nullable Item servingItem;

  /**
   * @param keepsServed whether the run may be saved or get later items, which both need what was
   *     served
   */
  ActiveDemands(
      Scheduler scheduler,
      StepListener listener,
      DemandActors actors,
      LaterOffers laterOffers,
      boolean keepsServed) {
    this.laterOffers = laterOffers;
    this.actors = actors;
    this.keepsServed = keepsServed;
    this.scheduler = scheduler;
    this.listener = listener;
  }

  boolean awaitsReports() {
    return reportsDue > 0;
  }

  int size() {
    return byNumber.size();
  }

  /** Whether no arrived demand sees this step. A failed demand counts until its last slot. */
  boolean isEmptyAt(long step) {
    return byNumber.isEmpty() && step >= lastSlotEnd;
  }

  List<SampledDemand> sample(int max) {
    return byNumber.values().stream()
        .limit(max)
        .sorted(DemandHandle.IN_ORDER_OF_ARRIVAL)
        .map(handle -> new SampledDemand(handle.demand, handle.utility))
        .toList();
  }

  void restore(long savedLastSlotEnd) {
    lastSlotEnd = savedLastSlotEnd;
  }

  /** Returns the active demands in order of arrival. Call it between two steps. */
  List<CoordinatorState.ActiveDemand> save() {
    return byNumber.values().stream()
        .sorted(DemandHandle.IN_ORDER_OF_ARRIVAL)
        .map(DemandHandle::save)
        .toList();
  }

  long lastSlotEnd() {
    return lastSlotEnd;
  }

  /** Removes a demand between two steps. The argument has its new {@code leaves} step. */
  void dismissEarly(Demand leaving) {
    if (byId == null) {
      byId =
          byNumber.values().stream()
              .collect(
                  Collectors.toMap(
                      handle -> handle.demand.id(), handle -> handle, (a, b) -> a, HashMap::new));
    }
    DemandHandle handle = byId.get(leaving.id());
    if (handle != null) {
      handle.demand = leaving;
      cancelDeparture(handle);
      dismiss(handle);
    }
  }

  void admit(DemandHandle handle) {
    if (byId != null) {
      byId.put(handle.demand.id(), handle);
    }
    byNumber.put(handle.number, handle);
    laterOffers.add(handle);
    arrived.add(handle);
    reportsDue++;
  }

  /**
   * Offers the added items to the demands that can gain from them. Each of those then owes a
   * report.
   */
  void apply(CatalogChange change) {
    for (int item : change.removed()) {
      unweighted.remove(item);
    }
    if (change.added().length > 0) {
      for (int item : change.added()) {
        unweighted.add(item, 1);
      }
      for (DemandHandle handle : laterOffers.offer(change.added(), byNumber.values())) {
        handle.reportDue = true;
        reportsDue++;
        extended.add(handle);
      }
    }
  }

  void record(DemandReport report) {
    DemandHandle handle = byNumber.get(report.number());
    if (handle == null) {
      return;
    }
    if (handle.reportDue) {
      handle.reportDue = false;
      reportsDue--;
    }
    if (report instanceof Offered offered) {
      handle.offer = offered.gains();
      handle.budgetEnd = budgetEnd(handle.arrival, offered.remainingBudget());
    } else if (report instanceof Changed changed) {
      if (handle.isUnweighted) {
        unweighted.update(handle, changed.gains());
      } else {
        scheduler.update(handle, changed.gains());
        handle.utility = changed.utility();
      }
      handle.budgetEnd = budgetEnd(servingStep + 1, changed.remainingBudget());
      handle.running = changed.remainingBudget() > 0;
    } else if (report instanceof CoordinatorProtocol.Extended more) {
      handle.offer = more.gains();
    } else if (report instanceof Failed failure) {
      handle.failure = failure.cause();
      handle.running = false;
      failed.add(handle);
    }
  }

  private static long budgetEnd(long step, int remainingBudget) {
    return remainingBudget == DemandActor.NO_BUDGET ? Long.MAX_VALUE : step + remainingBudget;
  }

  /**
   * Removes the demands that failed or are due to leave, and puts new offers on the board. Call it
   * when no report is outstanding.
   */
  void settle(long step) {
    if (!failed.isEmpty()) {
      failed.sort(DemandHandle.IN_ORDER_OF_ARRIVAL);
      failed.forEach(this::dismiss);
      failed.clear();
    }
    List<DemandHandle> due = departures.remove(step);
    if (due != null) {
      due.sort(DemandHandle.IN_ORDER_OF_ARRIVAL);
      for (DemandHandle handle : due) {
        if (handle.end() <= step) {
          dismiss(handle);
        } else {
          scheduleDeparture(handle);
        }
      }
    }
    for (DemandHandle handle : extended) {
      if (handle.failure == null) {
        extend(handle);
      }
    }
    extended.clear();
    for (DemandHandle handle : arrived) {
      if (handle.failure == null) {
        open(handle);
        scheduleDeparture(handle);
      }
    }
    arrived.clear();
  }

  private void extend(DemandHandle handle) {
    if (handle.isUnweighted) {
      unweighted.extend(handle, handle.offer);
    } else {
      scheduler.extend(handle, handle.offer);
    }
    handle.offer = Gains.NONE;
  }

  private void open(DemandHandle handle) {
    if (handle.isUnweighted) {
      unweighted.open(handle, handle.offer);
    } else if (handle.restored) {
      scheduler.readmit(handle, handle.offer);
    } else {
      scheduler.admit(handle, handle.offer);
    }
    handle.offer = Gains.NONE;
  }

  private void cancelDeparture(DemandHandle handle) {
    departures.computeIfPresent(
        handle.checkAt, (step, due) -> due.remove(handle) && due.isEmpty() ? null : due);
  }

  /** A demand whose departure a gain has postponed is rescheduled only when this step comes. */
  private void scheduleDeparture(DemandHandle handle) {
    handle.checkAt = handle.end();
    if (handle.checkAt < Long.MAX_VALUE) {
      departures.computeIfAbsent(handle.checkAt, step -> new ArrayList<>()).add(handle);
    }
  }

  /**
   * Takes a step, and notifies the demands that gain from its item. Each of them then owes a
   * report.
   *
   * @param item null if nothing starts at this step
   */
  Pick place(int index, @Nullable Item item) {
    servingStep = scheduler.step();
    servingGain = 0;
    servingItem = item;
    servingEnd = servingStep + (item == null ? 1 : item.duration());
    servingCount = 0;
    scheduler.place(index, serving);
    Pick pick = new Pick(servingStep, item, servingGain, servingCount);
    if (item != null) {
      unweighted.place(index, servingUnweighted);
    }
    notifyLeaving();
    return pick;
  }

  /** Sends their picks to the modular demands for which this was the last step. */
  private void notifyLeaving() {
    for (DemandHandle handle : departures.getOrDefault(servingStep + 1, List.of())) {
      if (handle.getsPicksTogether()
          && handle.running
          && handle.usefulItems > handle.servedBeforeRestart
          && handle.end() <= servingStep + 1) {
        ask(
            handle,
            new DemandActor.ServedAll(
                servingStep,
                Arrays.copyOfRange(handle.served, handle.servedBeforeRestart, handle.usefulItems)));
      }
    }
  }

  private void ask(DemandHandle handle, DemandActor.Command request) {
    handle.reportDue = true;
    reportsDue++;
    handle.actor.tell(request);
  }

  private void serve(OpenOffer offer, int position, double gain) {
    DemandHandle handle = (DemandHandle) offer;
    servingGain += gain;
    servingCount++;
    // This sum stands until the demand reports its utility, and remains if it never does.
    handle.utility += gain;
    notifyServed(handle, position, gain);
  }

  private void serveUnweighted(OpenOffer offer, int position, double gain) {
    notifyServed((DemandHandle) offer, position, gain);
  }

  private void notifyServed(DemandHandle handle, int position, double gain) {
    if (Demand.renewsPatience(gain / handle.weight)) {
      handle.waitingSince = servingEnd;
      // With cues, a short item can start and end before the previous item's listed end.
      if (handle.patienceEnd() < handle.checkAt) {
        cancelDeparture(handle);
        scheduleDeparture(handle);
      }
    }
    listener.served(handle.demand);
    if (handle.servedItems != null) {
      handle.servedItems.add(servingItem);
    } else if (keepsServed || handle.isModular) {
      handle.served = IntArrays.grow(handle.served, (handle.usefulItems | 7) + 1);
      handle.served[handle.usefulItems] = position;
    }
    handle.usefulItems++;
    if (!handle.getsPicksTogether()) {
      ask(handle, new DemandActor.Served(servingStep, position));
    }
  }

  private void dismiss(DemandHandle handle) {
    if (byNumber.remove(handle.number) == null) {
      return;
    }
    if (byId != null) {
      byId.remove(handle.demand.id());
    }
    laterOffers.remove(handle);
    Demand demand = asItLeft(handle);
    lastSlotEnd = Math.max(lastSlotEnd, demand.end());
    if (handle.isUnweighted) {
      unweighted.close(handle);
    } else {
      scheduler.dismiss(handle, demand.end() < handle.budgetEnd);
    }
    actors.release(handle);
    listener.left(
        new Outcome(
            demand, handle.utility, handle.isUnweighted ? 0 : handle.usefulItems, handle.failure));
  }

  private Demand asItLeft(DemandHandle handle) {
    Demand demand = handle.demand;
    if (handle.patienceEnd() < demand.end()) {
      return demand.impatientAt(handle.patienceEnd());
    }
    // Only a failed demand can leave without having an end.
    return demand.end() == Long.MAX_VALUE ? demand.leavingAt(scheduler.step()) : demand;
  }
}
