package dev.setlist.policy.search;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Visit;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.OfferPositions;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.utility.tracking.ChangingTracker;
import dev.setlist.utility.tracking.GainTrackers;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Runs a scenario's policy on the caller's thread, with no actors, no pool and nothing hidden. */
final class Rehearsal {
  /** A demand that is present. */
  private static final class Present extends OpenOffer {
    final Visit visit;
    final GainTracker tracker;

    /** The items that it wants and that are not there from the start. */
    final IntSet laterItems;

    boolean hasFailed;

    Present(Demand demand, GainTracker tracker, IntSet laterItems) {
      super(demand.asTold());
      visit = new Visit(demand, item -> 0);
      this.tracker = tracker;
      this.laterItems = laterItems;
    }
  }

  private final Catalog catalog;
  private final Scheduler scheduler;
  private final GainTrackers trackers;
  private final List<Present> present = new ArrayList<>();

  private Rehearsal(Scenario scenario) {
    catalog = scenario.catalog();
    scheduler = Policies.newScheduler(scenario);
    trackers = new GainTrackers(scheduler.items().fromStart());
  }

  /**
   * The item that starts at each step, or {@code NONE}.
   *
   * @param offers those of the scenario's demands, in order of arrival
   */
  static int[] run(Scenario scenario, List<Offer> offers, int steps, Runnable throwIfCancelled) {
    Rehearsal run = new Rehearsal(scenario);
    int[] items = new int[steps];
    int arrived = 0;
    for (int step = 0; step < steps; step++) {
      throwIfCancelled.run();
      run.dismiss(step);
      run.offer(run.scheduler.updateCatalog());
      while (arrived < offers.size() && offers.get(arrived).arrival() == step) {
        run.admit(offers.get(arrived++));
      }
      items[step] = run.decide(step);
    }
    return items;
  }

  private void dismiss(int step) {
    present.removeIf(
        demand -> {
          boolean leaves = demand.hasFailed || demand.visit.end() <= step;
          if (leaves) {
            scheduler.dismiss(demand, !demand.hasFailed && step < demand.budgetEnd);
          }
          return leaves;
        });
  }

  private void offer(int[] added) {
    for (int i = 0; i < present.size() && added.length > 0; i++) {
      Present demand = present.get(i);
      if (demand.tracker instanceof ChangingTracker tracker) {
        int[] wanted = IntStream.of(added).filter(demand.laterItems::contains).toArray();
        try {
          if (wanted.length > 0) {
            int[] positions = OfferPositions.reserve(demand, wanted);
            scheduler.extend(demand, tracker.extend(positions, itemsAt(wanted)));
          }
        } catch (RuntimeException failure) {
          fail(demand, failure);
        }
      }
    }
  }

  private void admit(Offer offer) {
    Demand demand = offer.demand();
    if (demand.weight() == 0 && demand.patience().isPresent()) {
      return;
    }
    int[] wanted = offer.gains().keys();
    IntSet later =
        IntOpenHashSet.toSet(IntStream.of(wanted).filter(item -> catalog.get(item).from() > 0));
    Present arriving;
    Gains opening;
    try {
      GainTracker tracker;
      if (later.isEmpty()) {
        tracker = trackers.track(demand);
      } else {
        int[] known =
            IntStream.concat(
                    IntStream.of(wanted).filter(item -> !later.contains(item)),
                    later.intStream().filter(scheduler.items()::isLater).sorted())
                .toArray();
        tracker =
            new ChangingTracker(
                demand.utility(), demand.weight(), List.of(), known, itemsAt(known));
      }
      arriving = new Present(demand, tracker, later);
      opening = tracker.offer();
    } catch (RuntimeException failure) {
      Offer.passOver(failure);
      return;
    }
    present.add(arriving);
    scheduler.admit(arriving, opening);
  }

  private Item[] itemsAt(int[] indexes) {
    return Arrays.stream(indexes).mapToObj(catalog::get).toArray(Item[]::new);
  }

  private int decide(int step) {
    int index = scheduler.choose();
    Item item = scheduler.commit(index);
    if (item == null) {
      return OnlinePolicy.NONE;
    }
    List<Runnable> replies = new ArrayList<>();
    scheduler.serve(
        index,
        (offer, position, gain) -> {
          Present demand = (Present) offer;
          demand.visit.see(step, item, gain);
          demand.waitFrom(demand.visit.waitingSince());
          replies.add(() -> serve(demand, position));
        });
    replies.forEach(Runnable::run);
    return index;
  }

  private void serve(Present demand, int position) {
    try {
      scheduler.update(demand, demand.tracker.serve(position));
    } catch (RuntimeException failure) {
      fail(demand, failure);
    }
  }

  private static void fail(Present demand, RuntimeException failure) {
    Offer.passOver(failure);
    demand.hasFailed = true;
  }
}
