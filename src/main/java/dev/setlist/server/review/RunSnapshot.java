package dev.setlist.server.review;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.core.PickDetail;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One policy's picks at one moment, and the run's demands and items, which are fetched when first
 * needed. Its methods wait for the run, so do not call them on an HTTP thread. Not thread-safe.
 */
public final class RunSnapshot {
  private final LiveRun live;
  private final Status status;
  private final PolicyResult result;
  private @Nullable RunArrivals arrivals;
  private @Nullable Map<String, Item> itemsById;
  private @Nullable PooledItems pooled;

  public RunSnapshot(LiveRun live, String policy) {
    this.live = live;
    // The status is read first, so that the picks are complete if it says "finished".
    this.status = live.status();
    this.result = live.report(policy).join();
  }

  RunSnapshot ofPolicy(String policy) {
    return policy.equals(policy()) ? this : new RunSnapshot(live, policy);
  }

  public Scenario scenario() {
    return result.scenario();
  }

  public String policy() {
    return scenario().policy();
  }

  public Status status() {
    return status;
  }

  public boolean isFinished() {
    return status.state() == Status.State.FINISHED;
  }

  boolean isRanking() {
    return scenario().model() == Model.ITEM_ARRIVING;
  }

  /** The first step that is kept. */
  public long from() {
    return result.sequenceFrom();
  }

  /** One past the last step or slot. */
  public long until() {
    return from() + result.picks().size();
  }

  /**
   * The scenario with the run's items, for a check of its whole sequence.
   *
   * @throws Refusal unless the run has finished, has no pool, and still has all its steps
   */
  public Scenario finishedScenario() {
    requireSteps();
    if (!isFinished() || scenario().pool().isPresent()) {
      throw new Refusal(Refusal.Kind.CONFLICT, "this needs a finished run that has no pool");
    }
    if (from() > 0) {
      throw new Refusal(Refusal.Kind.FORGOTTEN, "the run no longer has its first steps");
    }
    return arrivals().complete(scenario());
  }

  /** The item that starts at each step that is kept, or null. */
  public List<@Nullable Item> sequence() {
    return result.result().sequence();
  }

  double utility() {
    return result.result().utility();
  }

  /** Why no new run can be made from this one's scenario, or empty if one can. */
  Optional<String> whyNotRepeatable() {
    return live.isOpen() || scenario().isEndless()
        ? Optional.of("an open or endless run cannot be repeated from its scenario")
        : Optional.empty();
  }

  Pick pickAt(long step) {
    return result.picks().get((int) (step - from()));
  }

  PickDetail detailAt(long step) {
    return result.details().get((int) (step - from()));
  }

  /**
   * The item that starts at the step, with its covers, vector and times. The picks of a run with a
   * pool lack those.
   */
  @Nullable Item wholeItemAt(long step) {
    Item shown = pickAt(step).item();
    return shown == null || scenario().pool().isEmpty() ? shown : pooled().placedAt(step);
  }

  /** The items that existed at the step, one for each id, in catalog order. */
  List<Item> itemsAt(long step) {
    Stream<Item> items = scenario().pool().isEmpty() ? items().stream() : pooled().at(step);
    return items.filter(item -> item.from() <= step && step < item.until()).toList();
  }

  private PooledItems pooled() {
    if (pooled == null) {
      pooled = new PooledItems(this);
    }
    return pooled;
  }

  /** Whether the run still has all its demands and items. */
  boolean hasHistory() {
    try {
      demands();
      return true;
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof Refusal refusal
          && refusal.kind() == Refusal.Kind.FORGOTTEN) {
        return false;
      }
      throw failure;
    }
  }

  /** The picks that placed an item, in order. */
  Iterable<Pick> placed() {
    return () -> result.picks().stream().filter(pick -> pick.item() != null).iterator();
  }

  /**
   * All accepted demands.
   *
   * @throws Refusal if the run has forgotten some
   */
  Iterable<Demand> demands() {
    return isRanking() ? scenario().demands() : arrivals().demands();
  }

  /**
   * The run's items in catalog order. A pool may have several with one id. A ranking has only its
   * own.
   */
  List<Item> items() {
    List<Item> items = new ArrayList<>();
    if (isRanking()) {
      placed().forEach(pick -> items.add(itemOf(pick)));
      return items;
    }
    Scenario withItems = arrivals().complete(scenario());
    if (withItems.listsItems()) {
      return withItems.listedItems();
    }
    // The run's thread adds to a catalog that is not listed, so it cannot be read here.
    Set<String> named = new LinkedHashSet<>();
    demands().forEach(demand -> demand.utility().namedItems().ifPresent(named::addAll));
    named.forEach(id -> items.add(Item.of(id)));
    return items;
  }

  /** The first item of each id. */
  Map<String, Item> itemsById() {
    if (itemsById == null) {
      itemsById = new LinkedHashMap<>();
      for (Item item : items()) {
        itemsById.putIfAbsent(item.id(), item);
      }
    }
    return itemsById;
  }

  boolean staysUntilDismissed(Demand demand) {
    return arrivals().staying().contains(demand.id());
  }

  /** The items that the policy's pool holds now. A run that is over holds none. */
  List<Item> held() {
    int size = scenario().pool().orElseThrow();
    return live.view(policy(), size).join().held().stream().map(RunSnapshot::itemOf).toList();
  }

  private RunArrivals arrivals() {
    if (arrivals == null) {
      arrivals = live.arrivals().join();
    }
    return arrivals;
  }

  void requireSteps() {
    if (isRanking()) {
      throw new Refusal(
          Refusal.Kind.CONFLICT, "items arrive in this run, so it has a ranking and no steps");
    }
  }

  static Item itemOf(Pick placed) {
    return requireNonNull(placed.item());
  }
}
