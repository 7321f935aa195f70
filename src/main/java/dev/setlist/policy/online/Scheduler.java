package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.policy.pool.PoolChanges;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.Registry;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the steps of one function-arriving run from the demands' offers. It holds the gain board,
 * the rules and the policy, and shows the policy only what it may know. Not thread-safe.
 *
 * <p>A step has three parts. Departures, changes of the catalog and arrivals open it. Then {@link
 * #choose} proposes an item, and {@link #commit} checks and starts that item or any other.
 */
public final class Scheduler {
  private final Scenario own;
  private final Catalog catalog;
  private final GainBoard board;
  private final Rules rules;
  private final AvailableItems items;
  private final PolicyView view;
  private final OnlinePolicyType type;
  private final OnlinePolicy policy;

  public Scheduler(Scenario scenario, OnlinePolicyType type) {
    this.type = type;
    Foresight foresight = Foresight.of(type);
    Scenario known = foresight.limit(scenario);
    own = known.pool().isPresent() ? known.withEmptyPool() : known;
    catalog = own.catalog();
    board = new GainBoard(catalog.size());
    if (scenario.pool().isPresent()) {
      board.breakTiesBy(catalog::numberOf);
    }
    rules = new Rules(own);
    items = new AvailableItems(own);
    view = new PolicyView(known, catalog, foresight != Foresight.NONE, board, rules);
    policy = type.create(view);
  }

  public AvailableItems items() {
    return items;
  }

  /** Call it after the catalog has made the item expire earlier. */
  public void reschedule(int item) {
    items.schedule().reschedule(item);
  }

  /**
   * Applies the next step's changes outside a pool. Call it after the step's departures, and before
   * its arrivals.
   *
   * @return the added items
   */
  public int[] updateCatalog() {
    if (step() == 0) {
      items.closeStart();
    }
    return updateCatalog(step());
  }

  private int[] updateCatalog(long upTo) {
    if (!items.schedule().hasChange(upTo)) {
      return IntArrays.EMPTY_ARRAY;
    }
    CatalogSchedule.Change change = items.schedule().take(upTo);
    IntStream.of(change.removed()).forEach(this::remove);
    add(change.added());
    return change.added();
  }

  /**
   * Applies a pool's changes, and returns the added items. Call it after {@link #updateCatalog()}.
   */
  public int[] updatePool(PoolChanges.Net changes) {
    changes.dropped().forEach(dropped -> remove(catalog.indexOf(dropped.item().id())));
    int[] added = changes.added().stream().mapToInt(items::put).toArray();
    add(added);
    return added;
  }

  private void remove(int item) {
    policy.noticeRemoval(item);
    board.remove(item);
    rules.itemRemoved(item);
    items.remove(item);
  }

  private void add(int[] added) {
    for (int item : added) {
      items.add(item);
      board.add(item, catalog.get(item).duration());
      rules.itemAdded(item);
      if (!own.played().isEmpty() && rules.isRetired(item)) {
        board.retire(item);
      }
    }
    if (added.length > 0) {
      policy.noticeItems(IntStream.of(added).filter(item -> !catalog.isNamed(item)));
    }
  }

  /** The next step to decide. */
  public long step() {
    return rules.step();
  }

  /** Tells the policy of the unlisted items that an arriving demand names. */
  private void announce(Utility utility) {
    if (catalog.hasNamedItems()) {
      utility
          .namedItems()
          .ifPresent(
              ids ->
                  policy.noticeItems(
                      ids.stream()
                          .mapToInt(catalog::indexOf)
                          .filter(item -> item >= 0 && catalog.isNamed(item))));
    }
  }

  /** Adds the opening offer of a demand that arrives now, and takes over its arrays. */
  public void admit(OpenOffer demand, Gains offer) {
    announce(demand.told.utility());
    int budget = (int) Math.min(Integer.MAX_VALUE, demand.budgetEnd - step());
    policy.noticeArrival(demand, offer, budget);
    board.open(demand, offer);
  }

  /** Adds the offer of a demand that the policy saw arrive before a restart. */
  public void readmit(OpenOffer demand, Gains offer) {
    policy.noticeReturn(demand);
    board.open(demand, offer);
  }

  /** Adds a demand's gains for the positions that {@link OfferPositions} has reserved. */
  public void extend(OpenOffer demand, Gains gains) {
    board.extend(demand, gains);
  }

  /** Applies the gains that fell after a placement. */
  public void update(OpenOffer demand, Gains changes) {
    board.update(demand, changes);
  }

  /** Tells the policy who gained from the item that started last, in order of arrival. */
  public void feedback(int item, List<OpenOffer> gained) {
    policy.noticeFeedback(item, gained);
  }

  public boolean hasFeedback() {
    return view.feedback();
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

  /** Returns the item for the next step, or {@link OnlinePolicy#NONE}. */
  public int choose() {
    policy.noticeStep(view);
    if (rules.isFilled()) {
      return OnlinePolicy.NONE;
    }
    if (rules.isForced()) {
      return rules.forced();
    }
    if (!rules.minimums.isEmpty() && policy.meetsMinimums(view)) {
      int item = policy.pick(view);
      return item == OnlinePolicy.NONE ? rules.fill() : item;
    }
    return new Steering(rules)
        .choose(
            policy.avoidsSilence(),
            policy.playsList(),
            (among, isOwed) ->
                isOwed ? policy.pickOwed(view.among(among)) : policy.pick(view.among(among)));
  }

  /** What the policy expects the item to add at the next step. */
  public double expectedGain(int item) {
    return view.isKnown(item) ? policy.expectedGain(item, view) : 0;
  }

  /** Whether an earlier item fills the next step. */
  public boolean isFilled() {
    return rules.isFilled();
  }

  /** Why the item, or silence, would not be allowed after this many filled steps. */
  public Optional<String> objection(int item, long filledSteps) {
    if (filledSteps == 0) {
      return rules.objectionIfFree(item);
    }
    SavedState saved = SavedState.empty();
    rules.save(saved);
    Rules later = new Rules(own);
    later.skipTo(step());
    later.restore(saved);
    LongStream.range(0, filledSteps).forEach(step -> later.advance(OnlinePolicy.NONE));
    return later.objectionIfFree(item);
  }

  /** How many demands the policy sees. */
  public int present() {
    return board.offers();
  }

  /** The allowed items that gain most. The first is what greedy would start, if anything. */
  public List<Pick> candidates(int count) {
    int[] best = rules.isForced() ? new int[] {rules.forced()} : board.best(count, rules);
    return (best.length > 0 ? IntStream.of(best) : IntStream.of(rules.fill()))
        .filter(item -> item != OnlinePolicy.NONE)
        .mapToObj(item -> new Pick(step(), catalog.get(item), board.gain(item), 0))
        .toList();
  }

  public List<String> allowedIds() {
    return (rules.isForced() ? IntStream.of(rules.forced()) : known().filter(rules))
        .filter(item -> item != OnlinePolicy.NONE)
        .mapToObj(item -> catalog.get(item).id())
        .toList();
  }

  /** The items that are available now, as the policy sees them. */
  public List<Item> knownItems() {
    return known().filter(item -> catalog.get(item).until() > step()).mapToObj(view::item).toList();
  }

  /** An item that only demands name could tell of a demand that has yet to come. */
  private IntStream known() {
    return IntStream.range(0, catalog.size())
        .filter(item -> view.isKnown(item) && !catalog.isNamed(item));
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

  /** Up to this many of the items that the pool holds, each with its gain at the next step. */
  public List<Pick> held(int max) {
    return items
        .held()
        .limit(max)
        .mapToObj(item -> new Pick(step(), catalog.get(item), board.gain(item), 0))
        .toList();
  }

  /**
   * Starts the item and moves on a step. It throws if the rules do not allow the choice.
   *
   * @return the item, for which {@link #serve} must be called next, or null for {@link
   *     OnlinePolicy#NONE}
   */
  public @Nullable Item commit(int item) {
    Optional<String> objection = rules.objection(item);
    if (objection.isPresent()) {
      String problem =
          "picked the item with index "
              + item
              + ", which is not allowed at step "
              + step()
              + ": "
              + objection.get();
      throw Registry.isPlugin(type)
          ? new PluginException(type, problem)
          : new IllegalStateException(type.name() + " " + problem);
    }
    if (item != OnlinePolicy.NONE) {
      policy.noticePlacement(item, view);
    }
    rules.advance(item);
    return item == OnlinePolicy.NONE ? null : catalog.get(item);
  }

  /** Takes the offers for the item that has just started off the board, in order of arrival. */
  public void serve(int item, GainBoard.Serving serving) {
    board.place(item, serving);
    if (rules.isRetired(item)) {
      board.retire(item);
    }
  }

  public SavedState saveRules() {
    SavedState saved = SavedState.empty();
    board.save(saved);
    rules.save(saved);
    items.save(saved);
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
    rules.skipTo(step);
    if (step > 0) {
      updateCatalog(step - 1);
    }
    add(items.restore(ofRules));
    rules.restore(ofRules);
    rules.spent().filter(rules::isRetired).forEach(board::retire);
    policy.restore(ofPolicy);
  }
}
