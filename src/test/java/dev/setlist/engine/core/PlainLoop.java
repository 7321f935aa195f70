package dev.setlist.engine.core;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Visit;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.spi.GainTracker;
import dev.setlist.utility.tracking.GainTrackers;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A function-arriving run on one thread with no actors, over the engine's own scheduler and
 * trackers. Whatever the engine takes beyond this is the cost of its actors. Demands with patience
 * need a weight above 0.
 */
public final class PlainLoop {
  private static final class ActiveDemand extends OpenOffer {
    final Visit visit;
    final GainTracker tracker;

    ActiveDemand(Demand demand, GainTracker tracker) {
      super(demand.asTold());
      this.tracker = tracker;
      visit = new Visit(demand, item -> 0);
    }

    long end() {
      return visit.end();
    }
  }

  private PlainLoop() {}

  public static List<Item> run(Scenario scenario) {
    return run(scenario, Policies.newScheduler(scenario));
  }

  public static List<Item> run(Scenario scenario, Scheduler scheduler) {
    if (scenario.pool().isPresent() || scenario.catalog().hasLaterItems()) {
      throw new IllegalArgumentException("the plain loop takes no later items");
    }
    Catalog catalog = scenario.catalog();
    GainTrackers trackers = new GainTrackers(catalog);
    ArrivalQueue arrivals = new ArrivalQueue(scenario.arrivals(), scenario, new Slice.Builder());
    Long2ObjectOpenHashMap<List<ActiveDemand>> departures = new Long2ObjectOpenHashMap<>();
    List<Item> sequence = new ArrayList<>();
    for (long step = 0; ; step++) {
      for (ActiveDemand active :
          Objects.requireNonNullElse(departures.remove(step), List.<ActiveDemand>of())) {
        if (active.end() == step) {
          scheduler.dismiss(active, step < active.budgetEnd);
        } else {
          departures.computeIfAbsent(active.end(), end -> new ArrayList<>()).add(active);
        }
      }
      if (departures.isEmpty() && arrivals.isEmpty()) {
        return sequence;
      }
      scheduler.updateCatalog();
      while (arrivals.nextStep() <= step) {
        Demand demand = arrivals.take(step);
        ActiveDemand active = new ActiveDemand(demand, trackers.track(demand));
        scheduler.admit(active, active.tracker.offer());
        departures.computeIfAbsent(active.end(), end -> new ArrayList<>()).add(active);
      }
      int index = scheduler.choose();
      Item item = scheduler.commit(index);
      long start = step;
      sequence.add(item);
      if (item != null) {
        scheduler.serve(
            index,
            (offer, position, gain) -> {
              ActiveDemand served = (ActiveDemand) offer;
              scheduler.update(served, served.tracker.serve(position));
              served.visit.see(start, item, gain);
              served.waitFrom(served.visit.waitingSince());
            });
      }
    }
  }
}
