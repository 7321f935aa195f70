package dev.setlist.engine.core;

import dev.setlist.engine.core.CoordinatorProtocol.Changed;
import dev.setlist.engine.core.CoordinatorProtocol.Failed;
import dev.setlist.engine.core.CoordinatorProtocol.Offered;
import dev.setlist.engine.core.CoordinatorProtocol.Report;
import dev.setlist.engine.core.CoordinatorProtocol.SampledDemand;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.policy.online.GainBoard;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.spi.Gains;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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
  private final GainBoard board;
  private final OnlinePolicy policy;
  private final StepListener listener;
  private final Long2ObjectOpenHashMap<DemandHandle> byNumber = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<List<DemandHandle>> departures =
      new Long2ObjectOpenHashMap<>();
  private final List<DemandHandle> arrived = new ArrayList<>();
  private final List<DemandHandle> failed = new ArrayList<>();
  private final GainBoard.Serving serving = this::serve;

  /** Built at the first early dismissal, because max runs never look up a demand by id. */
  private @Nullable Map<String, DemandHandle> byId;

  private boolean keepsServed;
  private long lastSlotEnd;
  private int reportsDue;
  private long servingStep;
  private double servingGain;

  ActiveDemands(GainBoard board, OnlinePolicy policy, StepListener listener) {
    this.policy = policy;
    this.board = board;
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
        .sorted(Comparator.comparingLong(handle -> handle.number))
        .map(handle -> new SampledDemand(handle.demand, handle.utility))
        .toList();
  }

  /** Starts to record the served positions, which {@link #save} needs. */
  void prepareToSave(long savedLastSlotEnd) {
    keepsServed = true;
    lastSlotEnd = savedLastSlotEnd;
  }

  /** Returns the active demands in order of arrival. Call it between two steps. */
  List<CoordinatorState.ActiveDemand> save() {
    return byNumber.values().stream()
        .sorted(Comparator.comparingLong(handle -> handle.number))
        .map(
            handle ->
                new CoordinatorState.ActiveDemand(
                    handle.demand,
                    handle.utility,
                    Arrays.copyOf(handle.served, handle.usefulItems)))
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
      departures.computeIfPresent(
          handle.end, (end, due) -> due.remove(handle) && due.isEmpty() ? null : due);
      dismiss(handle);
    }
  }

  void admit(DemandHandle handle) {
    if (byId != null) {
      byId.put(handle.demand.id(), handle);
    }
    byNumber.put(handle.number, handle);
    arrived.add(handle);
    reportsDue++;
  }

  void record(Report report) {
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
      handle.budgetEnd = handle.demand.arrival() + offered.remainingBudget();
      handle.end = Math.min(handle.budgetEnd, handle.demand.leaves().orElse(Long.MAX_VALUE));
    } else if (report instanceof Changed changed) {
      board.update(handle, changed.gains());
      handle.utility = changed.utility();
      handle.budgetEnd = servingStep + 1 + changed.remainingBudget();
      handle.running = changed.remainingBudget() > 0;
    } else if (report instanceof Failed failure) {
      handle.failure = failure.cause();
      handle.running = false;
      failed.add(handle);
    }
  }

  /**
   * Removes the demands that failed or are due to leave, and puts new offers on the board. Call it
   * when no report is outstanding.
   */
  void settle(long step) {
    if (!failed.isEmpty()) {
      failed.sort(Comparator.comparingLong(handle -> handle.number));
      failed.forEach(this::dismiss);
      failed.clear();
    }
    List<DemandHandle> due = departures.remove(step);
    if (due != null) {
      due.forEach(this::dismiss);
    }
    for (DemandHandle handle : arrived) {
      if (handle.failure == null) {
        if (!handle.restored) {
          policy.noticeArrival(handle.offer, (int) (handle.budgetEnd - step));
        }
        board.open(handle, handle.offer);
        handle.offer = Gains.NONE;
        departures.computeIfAbsent(handle.end, key -> new ArrayList<>()).add(handle);
      }
    }
    arrived.clear();
  }

  /** Notifies the demands that gain from the item. Each of them then owes a report. */
  Pick place(long step, int index, Item item) {
    servingStep = step;
    servingGain = 0;
    board.place(index, serving);
    return new Pick(step, item, servingGain, reportsDue);
  }

  private void serve(OpenOffer offer, int position, double gain) {
    DemandHandle handle = (DemandHandle) offer;
    servingGain += gain;
    // This estimate remains if the demand fails before it reports its utility.
    handle.utility += gain;
    if (keepsServed) {
      handle.served = IntArrays.grow(handle.served, (handle.usefulItems | 7) + 1);
      handle.served[handle.usefulItems] = position;
    }
    handle.usefulItems++;
    handle.reportDue = true;
    reportsDue++;
    handle.actor.tell(new DemandActor.Served(servingStep, position));
  }

  private void dismiss(DemandHandle handle) {
    if (byNumber.remove(handle.number) == null) {
      return;
    }
    if (byId != null) {
      byId.remove(handle.demand.id());
    }
    lastSlotEnd = Math.max(lastSlotEnd, handle.demand.end());
    board.close(handle);
    if (handle.demand.end() < handle.budgetEnd) {
      policy.noticeEarlyLeaving();
    }
    if (handle.running) {
      handle.actor.tell(DemandActor.Dismissed.INSTANCE);
    }
    listener.left(new Outcome(handle.demand, handle.utility, handle.usefulItems, handle.failure));
  }
}
