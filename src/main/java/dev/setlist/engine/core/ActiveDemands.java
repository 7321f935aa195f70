package dev.setlist.engine.core;

import dev.setlist.engine.RunObserver;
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
 * The demands present: whose report is awaited, what they offer, and when each must go.
 *
 * <p>Reports come in any order. Whatever could show that order waits for {@link #settle}, which
 * works in order of arrival, so a run is the same on any number of threads.
 */
final class ActiveDemands {
  private final GainBoard board;
  private final OnlinePolicy policy;
  private final RunObserver observer;
  private final Long2ObjectOpenHashMap<DemandHandle> seats = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<List<DemandHandle>> departures =
      new Long2ObjectOpenHashMap<>();
  private final List<DemandHandle> newcomers = new ArrayList<>();
  private final List<DemandHandle> failed = new ArrayList<>();
  private final GainBoard.Serving serving = this::serve;

  /** Kept only from the first time that a demand is asked for by its id. */
  private @Nullable Map<String, DemandHandle> seatsById;

  private boolean keepsServed;
  private long lastSlotEnd;
  private int awaited;
  private long servingStep;
  private double servingGain;

  ActiveDemands(GainBoard board, OnlinePolicy policy, RunObserver observer) {
    this.policy = policy;
    this.board = board;
    this.observer = observer;
  }

  boolean awaitsReports() {
    return awaited > 0;
  }

  int size() {
    return seats.size();
  }

  /** Whether no demand that has come sees this step. One that failed counts to its budget's end. */
  boolean isEmptyAt(long step) {
    return seats.isEmpty() && step >= lastSlotEnd;
  }

  List<DemandSession.Presence> sample(int most) {
    return seats.values().stream()
        .limit(most)
        .sorted(Comparator.comparingLong(seat -> seat.ticket))
        .map(seat -> new DemandSession.Presence(seat.demand, seat.utility))
        .toList();
  }

  /** From now on it keeps what {@link #save} needs. */
  void prepareToSave(long slotsSeenUpTo) {
    keepsServed = true;
    lastSlotEnd = slotsSeenUpTo;
  }

  /** Between two steps: those present, in order of arrival. */
  List<DemandSession.SavedSeat> save() {
    return seats.values().stream()
        .sorted(Comparator.comparingLong(seat -> seat.ticket))
        .map(
            seat ->
                new DemandSession.SavedSeat(
                    seat.demand, seat.utility, Arrays.copyOf(seat.served, seat.usefulItems)))
        .toList();
  }

  long lastSlotEnd() {
    return lastSlotEnd;
  }

  /** Between two steps: sees off a demand, given as it now is. */
  void dismissEarly(Demand leaving) {
    if (seatsById == null) {
      seatsById =
          seats.values().stream()
              .collect(
                  Collectors.toMap(
                      seat -> seat.demand.id(), seat -> seat, (a, b) -> a, HashMap::new));
    }
    DemandHandle seat = seatsById.get(leaving.id());
    if (seat != null) {
      seat.demand = leaving;
      departures.computeIfPresent(
          seat.end, (end, due) -> due.remove(seat) && due.isEmpty() ? null : due);
      dismiss(seat);
    }
  }

  void admit(DemandHandle seat) {
    if (seatsById != null) {
      seatsById.put(seat.demand.id(), seat);
    }
    seats.put(seat.ticket, seat);
    newcomers.add(seat);
    awaited++;
  }

  void record(Coordinator.Report report) {
    DemandHandle seat = seats.get(report.ticket());
    if (seat == null) {
      return;
    }
    if (seat.awaited) {
      seat.awaited = false;
      awaited--;
    }
    if (report instanceof Coordinator.Offered offered) {
      seat.offer = offered.gains();
      seat.budgetEnd = seat.demand.arrival() + offered.remainingBudget();
      seat.end = Math.min(seat.budgetEnd, seat.demand.leaves().orElse(Long.MAX_VALUE));
    } else if (report instanceof Coordinator.Changed changed) {
      board.update(seat, changed.gains());
      seat.utility = changed.utility();
      seat.budgetEnd = servingStep + 1 + changed.remainingBudget();
      seat.running = changed.remainingBudget() > 0;
    } else if (report instanceof Coordinator.Failed failure) {
      seat.failure = failure.cause();
      seat.running = false;
      failed.add(seat);
    }
  }

  /** Once all reports are in: sees off those who are gone by this step, and seats newcomers. */
  void settle(long step) {
    if (!failed.isEmpty()) {
      failed.sort(Comparator.comparingLong(seat -> seat.ticket));
      failed.forEach(this::dismiss);
      failed.clear();
    }
    List<DemandHandle> due = departures.remove(step);
    if (due != null) {
      due.forEach(this::dismiss);
    }
    for (DemandHandle seat : newcomers) {
      if (seat.failure == null) {
        if (!seat.resumed) {
          policy.noticeArrival(seat.offer, (int) (seat.budgetEnd - step));
        }
        board.open(seat, seat.offer);
        seat.offer = Gains.NONE;
        departures.computeIfAbsent(seat.end, key -> new ArrayList<>()).add(seat);
      }
    }
    newcomers.clear();
  }

  /** Tells the demands that gain from the item, whose reports are then awaited. */
  Pick place(long step, int index, Item item) {
    servingStep = step;
    servingGain = 0;
    board.place(index, serving);
    return new Pick(step, item, servingGain, awaited);
  }

  private void serve(OpenOffer account, int position, double gain) {
    DemandHandle seat = (DemandHandle) account;
    servingGain += gain;
    // Stands if the demand fails before it reports its own figure.
    seat.utility += gain;
    if (keepsServed) {
      seat.served = IntArrays.grow(seat.served, (seat.usefulItems | 7) + 1);
      seat.served[seat.usefulItems] = position;
    }
    seat.usefulItems++;
    seat.awaited = true;
    awaited++;
    seat.actor.tell(new DemandActor.Served(servingStep, position));
  }

  private void dismiss(DemandHandle seat) {
    if (seats.remove(seat.ticket) == null) {
      return;
    }
    if (seatsById != null) {
      seatsById.remove(seat.demand.id());
    }
    lastSlotEnd = Math.max(lastSlotEnd, seat.demand.end());
    board.close(seat);
    if (seat.demand.end() < seat.budgetEnd) {
      policy.noticeEarlyLeaving();
    }
    if (seat.running) {
      seat.actor.tell(DemandActor.Dismissed.INSTANCE);
    }
    observer.left(new Outcome(seat.demand, seat.utility, seat.usefulItems, seat.failure));
  }
}
