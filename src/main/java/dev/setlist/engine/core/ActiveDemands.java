package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.core.DemandProtocol.Arrived;
import dev.setlist.engine.core.DemandProtocol.Changed;
import dev.setlist.engine.core.DemandProtocol.Command;
import dev.setlist.engine.core.DemandProtocol.Hearing;
import dev.setlist.engine.core.DemandProtocol.Left;
import dev.setlist.engine.core.DemandProtocol.OfferAgain;
import dev.setlist.engine.core.DemandProtocol.Offered;
import dev.setlist.engine.core.DemandProtocol.Report;
import dev.setlist.engine.core.DemandProtocol.Served;
import dev.setlist.engine.core.DemandProtocol.Value;
import dev.setlist.engine.core.DemandProtocol.Valued;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.policy.online.GainBoard;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.policy.pool.PoolEvent;
import dev.setlist.policy.pool.PoolGains;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A coordinator's side of its active demands: it asks them, and puts their reports on the board.
 *
 * <p>Reports come in any order. Every effect that could depend on that order is deferred to {@link
 * #settle}, which works in order of arrival. A run is therefore the same on any number of threads.
 */
final class ActiveDemands {
  private static final String WAITING_SINCE = "waitingSince";

  private final Scheduler scheduler;
  private final @Nullable PoolClient pool;
  private final RecentEvents recent;
  private final boolean valuesLeavers;
  private final LaterOffers laterOffers;
  private final NumberMap<DemandHandle> byNumber = new NumberMap<>();
  private final Set<DemandHandle> hearingAll = new LinkedHashSet<>();

  /** The demands that a pool asks about each item, and their latest answers. */
  private final Set<DemandHandle> valuing = new LinkedHashSet<>();

  private Map<String, Long2DoubleMap> answers = new HashMap<>();

  // Their reports are not yet settled.
  private final List<DemandHandle> arrived = new ArrayList<>();
  private final List<DemandHandle> left = new ArrayList<>();
  private final List<DemandHandle> extended = new ArrayList<>();
  private final List<DemandHandle> servedFromPool = new ArrayList<>();
  private final List<DemandHandle> gained = new ArrayList<>();

  /** The demands whose opening offers are not yet on the board, in order of arrival. */
  private final List<DemandHandle> newcomers = new ArrayList<>();

  /** Since when the restored demands that hide their tastes were known to wait, in order. */
  private PrimitiveIterator.OfDouble restoredWaits = DoubleStream.empty().iterator();

  private int reportsDue;

  // The latest step.
  private final GainBoard.Serving serving = this::serve;
  private long servingStep;
  private int servingIndex;
  private @Nullable Item servingItem;
  private double servingGain;
  private int servingCount;

  /**
   * @param valuesLeavers whether the pool may ask a demand during the step at which it leaves
   */
  ActiveDemands(
      Scheduler scheduler, @Nullable PoolClient pool, RecentEvents recent, boolean valuesLeavers) {
    this.recent = recent;
    this.scheduler = scheduler;
    this.pool = pool;
    this.valuesLeavers = valuesLeavers;
    laterOffers = new LaterOffers(scheduler.items());
  }

  boolean awaitsReports() {
    return reportsDue > 0;
  }

  void record(Report report) {
    if (report instanceof Arrived first) {
      DemandHandle handle = new DemandHandle(first);
      byNumber.add(handle.number, handle);
      arrived.add(handle);
      return;
    }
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
    } else if (report instanceof Changed changed) {
      scheduler.update(handle, changed.gains());
      handle.poolGains = changed.poolGains();
      if (changed.gained()) {
        gained.add(handle);
      }
    } else if (report instanceof Valued valued) {
      answers.put(handle.told.id(), valued.gains());
    } else if (report instanceof Left gone && !handle.hasLeft) {
      handle.hasLeft = true;
      handle.leftEarly = gone.early();
      left.add(handle);
    }
  }

  /** Passes a message on, after the picks that the demand has not heard of. */
  void forward(long number, Command command) {
    DemandHandle handle = byNumber.get(number);
    if (handle != null) {
      handle.tell(command);
    }
  }

  private void ask(DemandHandle handle, Command question) {
    handle.reportDue = true;
    reportsDue++;
    handle.tell(question);
  }

  /** Applies the reports. Call it when none is outstanding. */
  void settle() {
    if (servingItem != null) {
      settlePick(servingItem);
      servingItem = null;
    }
    drain(left, this::dismiss);
    drain(extended, this::extend);
    drain(arrived, this::welcome);
  }

  private void settlePick(Item item) {
    if (pool != null) {
      List<PoolGains> served =
          servedFromPool.stream().map(handle -> requireNonNull(handle.poolGains)).toList();
      pool.add(new PoolEvent.Placed(servingStep, item, served));
      servedFromPool.clear();
    }
    if (scheduler.hasFeedback()) {
      gained.sort(DemandHandle.IN_ORDER_OF_ARRIVAL);
      gained.forEach(handle -> handle.waitFrom(servingStep + item.duration()));
      scheduler.feedback(servingIndex, List.copyOf(gained));
      recent.gained(gained.stream().map(handle -> handle.told.id()).toList());
      gained.clear();
    }
  }

  /** Adds what only the coordinator knows: since when it takes hidden tastes to have waited. */
  void save(SavedState saved) {
    double[] waits =
        hearingAll.stream()
            .filter(DemandHandle::hidesTastes)
            .mapToDouble(handle -> (double) handle.waitingSince())
            .toArray();
    if (waits.length > 0) {
      saved.put(WAITING_SINCE, waits);
    }
  }

  void restore(SavedState saved) {
    if (saved.has(WAITING_SINCE)) {
      restoredWaits = DoubleStream.of(saved.numbersOf(WAITING_SINCE)).iterator();
    }
  }

  private static void drain(List<DemandHandle> handles, Consumer<DemandHandle> action) {
    if (!handles.isEmpty()) {
      handles.sort(DemandHandle.IN_ORDER_OF_ARRIVAL);
      handles.forEach(action);
      handles.clear();
    }
  }

  private void dismiss(DemandHandle handle) {
    if (!valuesLeavers || !valuing.contains(handle)) {
      byNumber.remove(handle.number);
    }
    if (pool != null) {
      pool.add(new PoolEvent.Left(scheduler.step(), handle.told.id()));
      if (!valuesLeavers) {
        valuing.remove(handle);
      }
    }
    if (handle.isAdmitted || handle.restored) {
      laterOffers.remove(handle);
      handle.isAdmitted = false;
      if (handle.hearing == Hearing.ALL) {
        hearingAll.remove(handle);
      }
      if (handle.makesOffers) {
        scheduler.dismiss(handle, handle.leftEarly);
        recent.left(scheduler.step(), handle.told.id());
      }
    }
  }

  private void extend(DemandHandle handle) {
    if (!handle.hasLeft) {
      scheduler.extend(handle, handle.takeOffer());
    }
  }

  private void welcome(DemandHandle handle) {
    if (handle.restored && handle.hidesTastes() && restoredWaits.hasNext()) {
      handle.waitFrom((long) restoredWaits.nextDouble());
    }
    if (handle.hasLeft) {
      return;
    }
    newcomers.add(handle);
    if (pool != null && handle.poolGains != null) {
      if (!handle.restored) {
        pool.add(new PoolEvent.Arrived(handle.poolGains));
      }
      if (handle.poolGains.features() == null) {
        valuing.add(handle);
      }
    }
  }

  /** Whether the demands from before a restart have yet to be admitted. They come first. */
  boolean isRestoring() {
    return !newcomers.isEmpty() && newcomers.get(0).restored;
  }

  /**
   * Puts the opening offers on the board, unless some demands must first offer for later items.
   *
   * @param restored true for the demands from before a restart, and false for the others
   */
  void admit(boolean restored) {
    if (newcomers.isEmpty()) {
      return;
    }
    newcomers.removeIf(handle -> handle.hasLeft);
    for (DemandHandle handle : newcomers) {
      OfferAgain again = handle.restored == restored ? laterOffers.forNew(handle) : null;
      if (again != null) {
        ask(handle, again);
      }
    }
    if (!awaitsReports()) {
      newcomers.stream().filter(handle -> handle.restored == restored).forEach(this::admit);
      newcomers.removeIf(handle -> handle.isAdmitted);
    }
  }

  private void admit(DemandHandle handle) {
    handle.isAdmitted = true;
    laterOffers.add(handle);
    if (handle.hearing == Hearing.ALL) {
      hearingAll.add(handle);
    }
    if (handle.makesOffers && handle.restored) {
      scheduler.readmit(handle, handle.takeOffer());
    } else if (handle.makesOffers) {
      scheduler.admit(handle, handle.takeOffer());
    }
  }

  /** Asks the demands that can gain from the added items. */
  void offer(int[] added) {
    if (added.length > 0) {
      laterOffers
          .find(added, byNumber)
          .forEach(
              (handle, items) -> {
                ask(handle, laterOffers.reserve(handle, items.toIntArray()));
                extended.add(handle);
              });
    }
  }

  /** The demands that policies see, and that arrived at this step or later, in order. */
  List<Demand> told(long since) {
    return byNumber.stream()
        .filter(handle -> handle.isAdmitted && handle.makesOffers && handle.arrival >= since)
        .sorted(DemandHandle.IN_ORDER_OF_ARRIVAL)
        .map(handle -> handle.told)
        .toList();
  }

  /** Whether the board may differ from what the demands truly gain. */
  boolean hideTastes() {
    return hearingAll.stream().anyMatch(DemandHandle::hidesTastes);
  }

  /** Whether a pool must ask some demands about each item. */
  boolean valuesEachItem() {
    return !valuing.isEmpty();
  }

  void askForValues(PoolStage.Ask items) {
    Value question = new Value(items.held(), items.arriving());
    valuing.forEach(handle -> ask(handle, question));
  }

  Map<String, Long2DoubleMap> takeValues() {
    Map<String, Long2DoubleMap> taken = answers;
    answers = new HashMap<>();
    return taken;
  }

  /**
   * Takes a step, and tells the demands that hear of its item. The pick's gain leaves out those
   * that hide their tastes.
   */
  Pick commit(int index) {
    if (valuesLeavers) {
      valuing.removeIf(handle -> handle.hasLeft && byNumber.remove(handle.number));
    }
    servingStep = scheduler.step();
    servingIndex = index;
    servingGain = 0;
    servingCount = 0;
    boolean isFree = !scheduler.isFilled();
    servingItem = scheduler.commit(index);
    if (isFree) {
      recent.picked(servingStep, servingItem, scheduler.hasFeedback());
    }
    if (servingItem != null) {
      scheduler.serve(index, serving);
      Served notOffered = new Served(servingStep, servingItem, Served.NOT_OFFERED, 0);
      for (DemandHandle handle : hearingAll) {
        ask(handle, Objects.requireNonNullElse(handle.offered, notOffered));
        handle.offered = null;
      }
    }
    return new Pick(servingStep, servingItem, servingGain, servingCount);
  }

  private void serve(OpenOffer offer, int position, double gain) {
    DemandHandle handle = (DemandHandle) offer;
    Served pick = new Served(servingStep, requireNonNull(servingItem), position, gain);
    if (!scheduler.hasFeedback() && Demand.renewsPatience(gain / handle.weight)) {
      handle.waitFrom(servingStep + pick.item().duration());
    }
    if (handle.hearing == Hearing.ALL) {
      handle.offered = pick;
    } else {
      servingGain += gain;
      servingCount++;
      if (handle.hearing == Hearing.LATER && !handle.hasMetLaterItems) {
        handle.tellLater(pick);
      } else {
        ask(handle, pick);
      }
    }
    if (handle.poolGains != null) {
      servedFromPool.add(handle);
    }
  }
}
