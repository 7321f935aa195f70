package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ForcingRule;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.Registry;
import dev.setlist.spi.Rule;
import dev.setlist.spi.SavedState;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides the steps of one function-arriving run from the demands' offers. It holds the gain board,
 * the rules and the policy, and shows the policy only what it may know. Not thread-safe.
 */
public final class Scheduler {
  private final Catalog catalog;
  private final GainBoard board;
  private final Rules rules;
  private final CatalogSchedule schedule;
  private final PolicyView view;
  private final OnlinePolicyType type;
  private final OnlinePolicy policy;

  public Scheduler(Scenario scenario, OnlinePolicyType type) {
    this.type = type;
    catalog = scenario.catalog();
    board = new GainBoard(catalog.size());
    rules = new Rules(scenario);
    schedule = new CatalogSchedule(catalog);
    view = new PolicyView(scenario, type.needsAudience(), board, rules);
    policy = type.create(view);
    if (scenario.listsItems()) {
      if (catalog.items().stream().anyMatch(item -> item.duration() > 1)) {
        board.setDurations(catalog.items().stream().mapToInt(Item::duration).toArray());
      }
      schedule.pending().forEach(item -> board.setHidden(item, true));
      policy.noticeItems(IntStream.range(0, catalog.size()).filter(view::isKnown));
      updateCatalog();
    }
  }

  /** The next step to decide. */
  public long step() {
    return rules.step();
  }

  /** Tells the policy of the items that an arriving demand names, when no items are listed. */
  public void announce(List<String> ids) {
    policy.noticeItems(ids.stream().mapToInt(catalog::indexOf).filter(item -> item >= 0));
  }

  /** Adds the opening offer of a demand that arrives now, and takes over its arrays. */
  public void admit(OpenOffer demand, Gains offer) {
    int budget = (int) Math.min(Integer.MAX_VALUE, demand.budgetEnd - step());
    policy.noticeArrival(schedule.hasPending() ? knownPart(offer) : offer, budget);
    board.open(demand, offer);
  }

  /** Adds the offer of a demand that the policy saw arrive before a restart. */
  public void readmit(OpenOffer demand, Gains offer) {
    board.open(demand, offer);
  }

  private Gains knownPart(Gains offer) {
    int[] positions =
        IntStream.range(0, offer.keys().length)
            .filter(i -> view.isKnown(offer.keys()[i]))
            .toArray();
    return new Gains(
        IntStream.of(positions).map(i -> offer.keys()[i]).toArray(),
        IntStream.of(positions).mapToDouble(i -> offer.values()[i]).toArray());
  }

  /** Applies the gains that fell after a placement. */
  public void update(OpenOffer demand, Gains changes) {
    board.update(demand, changes);
  }

  /**
   * Withdraws a demand's offer.
   *
   * @param early whether it had budget left
   */
  public void dismiss(OpenOffer demand, boolean early) {
    policy.noticeDeparture(demand, step(), early);
    board.close(demand);
  }

  /** Chooses the item for the next step, or {@link OnlinePolicy#NONE}. Call {@link #place} next. */
  public int choose() {
    policy.noticeStep(view);
    if (rules.isFilled()) {
      return OnlinePolicy.NONE;
    }
    ForcingRule due = rules.due();
    if (due != null) {
      return due.item();
    }
    int item = policy.pick(view);
    if (item == OnlinePolicy.NONE) {
      return rules.fill();
    }
    if (!view.allows(item)) {
      String problem =
          "picked the item with index " + item + ", which is not allowed at step " + step();
      throw Registry.isPlugin(type)
          ? new PluginException(type, problem)
          : new IllegalStateException(type.name() + " " + problem);
    }
    return item;
  }

  /** Lets an item start at the next step, in a scenario with cues. */
  public void cue() {
    rules.cue();
  }

  /** The other allowed items that gain most at the next step. */
  public List<Pick> runnersUp(int winner, int count) {
    return IntStream.of(board.best(count, item -> item != winner && rules.test(item)))
        .mapToObj(item -> new Pick(step(), catalog.get(item), board.gain(item), 0))
        .toList();
  }

  /**
   * Starts the item, if there is one, serves the demands that gain from it, and moves on a step.
   */
  public void place(int item, GainBoard.Serving serving) {
    if (item != OnlinePolicy.NONE) {
      policy.noticePlacement(item, view);
    }
    rules.advance(item);
    if (item != OnlinePolicy.NONE) {
      board.place(item, serving);
      if (rules.isGone(item)) {
        board.retire(item);
      }
    }
    updateCatalog();
  }

  private void updateCatalog() {
    for (int item = schedule.nextArrival(step());
        item != Rule.NONE;
        item = schedule.nextArrival(step())) {
      if (!rules.isGone(item)) {
        board.setHidden(item, false);
        policy.noticeItems(IntStream.of(item));
      }
    }
    for (int item = schedule.nextExpiry(step());
        item != Rule.NONE;
        item = schedule.nextExpiry(step())) {
      if (view.isKnown(item)) {
        policy.noticeRemoval(item);
      }
      board.setHidden(item, true);
      board.retire(item);
    }
  }

  public SavedState saveRules() {
    SavedState saved = SavedState.empty();
    board.save(saved);
    rules.save(saved);
    return saved;
  }

  public SavedState savePolicy() {
    SavedState saved = SavedState.empty();
    policy.save(saved);
    return saved;
  }

  /** Resumes a new scheduler at this step. Then {@link #readmit} the active demands. */
  public void restore(long step, SavedState ofRules, SavedState ofPolicy) {
    board.restore(ofRules);
    rules.restore(ofRules, step);
    rules.spent().forEach(board::retire);
    updateCatalog();
    policy.restore(ofPolicy);
  }
}
