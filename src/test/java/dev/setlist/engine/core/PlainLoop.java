package dev.setlist.engine.core;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.GainBoard;
import dev.setlist.policy.online.OnlinePolicies;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.policy.online.Rules;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.utility.GainTrackers;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/**
 * A function-arriving run on one thread with no actors, over the engine's own gain board and
 * trackers. Whatever the engine takes beyond this is the cost of its actors.
 */
public final class PlainLoop {
  private static final class ActiveDemand extends OpenOffer {
    final GainTracker tracker;

    ActiveDemand(GainTracker tracker) {
      this.tracker = tracker;
    }
  }

  private PlainLoop() {}

  public static List<Item> run(Scenario scenario) {
    Catalog catalog = scenario.catalog();
    OnlinePolicy policy = OnlinePolicies.create(scenario);
    GainBoard board = new GainBoard(catalog.size());
    Rules rules = new Rules(scenario);
    GainTrackers trackers = new GainTrackers(catalog);
    ArrivalQueue arrivals = new ArrivalQueue(scenario.arrivals(), new Slice.Builder());
    Long2ObjectOpenHashMap<List<ActiveDemand>> departures = new Long2ObjectOpenHashMap<>();
    GainBoard.Serving serving =
        (served, position, gain) ->
            board.update(served, ((ActiveDemand) served).tracker.serve(position));
    List<Item> sequence = new ArrayList<>();
    long horizon = 0;
    for (long step = 0; step < horizon || !arrivals.isEmpty(); step++) {
      List<ActiveDemand> leaving = departures.remove(step);
      if (leaving != null) {
        for (ActiveDemand active : leaving) {
          board.close(active);
          if (step < active.budgetEnd) {
            policy.noticeEarlyLeaving();
          }
        }
      }
      for (Demand demand = arrivals.takeDue(step);
          demand != null;
          demand = arrivals.takeDue(step)) {
        if (!scenario.listsItems()) {
          demand.utility().namedItems().ifPresent(policy::noticeItems);
        }
        horizon = Math.max(horizon, demand.end());
        ActiveDemand active = new ActiveDemand(trackers.track(demand));
        Gains offer = active.tracker.offer();
        active.budgetEnd = step + demand.budget();
        policy.noticeArrival(offer, demand.budget());
        board.open(active, offer);
        departures.computeIfAbsent(demand.end(), end -> new ArrayList<>()).add(active);
      }
      int item = policy.pick(board, rules);
      rules.advance(item);
      sequence.add(item == GainBoard.NONE ? null : catalog.get(item));
      if (item != GainBoard.NONE) {
        board.place(item, serving);
        if (rules.isSpent(item)) {
          board.retire(item);
        }
      }
    }
    return sequence;
  }
}
