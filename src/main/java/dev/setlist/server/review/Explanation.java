package dev.setlist.server.review;

import dev.setlist.engine.core.PickDetail;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.policy.online.BarringRule;
import dev.setlist.policy.online.RulesAtStep;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Whom a pick reached, and what else could have been placed. In a ranking, the step is a slot, and
 * the other items are those that are ranked below it.
 *
 * @param expected what the policy expected the pick to add; null if it was told the true tastes
 * @param outside whether a caller chose the pick, in place of the policy
 * @param present how many demands saw the step
 * @param hadItAlready how many of them wanted the item, but had been served it before
 * @param reached the demands that gained most from it
 * @param runnersUp the other allowed items that would have gained most for each step that they
 *     fill; null if there are too many items and demands to compare
 * @param barred the items that would have gained more for each step, but that a rule barred
 */
public record Explanation(
    Schedule.Entry pick,
    @Nullable Double expected,
    boolean outside,
    int present,
    int hadItAlready,
    List<Reached> reached,
    @Nullable List<Alternative> runnersUp,
    List<Alternative> barred) {
  private static final int MAX_REACHED = 100;
  private static final int MAX_RUNNERS_UP = 4;
  private static final int MAX_BARRED = 3;
  private static final long MAX_GAINS = 20_000_000;

  /** Gains that differ by less than this share count as equal. */
  private static final double ROUNDING = 1e-9;

  /** A demand, and what the pick added to its utility. */
  public record Reached(String demand, double gain) {}

  /**
   * Another item at the same step.
   *
   * @param served how many demands would have gained
   * @param rule the rule that barred it, in words, or null
   * @param reason why that rule barred it at this step, or null
   */
  public record Alternative(
      String item,
      String label,
      int duration,
      double gain,
      int served,
      @Nullable String rule,
      @Nullable String reason) {}

  /** The sum of what one item would add to each demand. */
  private static final class Total {
    final Item item;
    double gain;
    int served;

    Total(Item item) {
      this.item = item;
    }

    void add(Replay.Served demand) {
      double added = demand.gain(item);
      gain += added;
      served += added > 0 ? 1 : 0;
    }

    double perStep() {
      return gain / item.duration();
    }

    Alternative describe(@Nullable String rule, @Nullable String reason) {
      return new Alternative(item.id(), item.label(), item.duration(), gain, served, rule, reason);
    }
  }

  public static Explanation of(RunSnapshot run, long step) {
    Iterable<Demand> demands = run.demands();
    Item item = step < run.until() ? run.wholeItemAt(step) : null;
    if (item == null) {
      String place = run.isRanking() ? "is in slot " : "starts at step ";
      throw new Refusal(Refusal.Kind.MISSING, "no item " + place + step + " under " + run.policy());
    }
    List<Demand> staying =
        StreamSupport.stream(demands.spliterator(), false)
            .filter(demand -> demand.arrival() <= step && step < demand.end())
            .filter(
                demand ->
                    !demand.hasOwnSlots()
                        || IntStream.of(demand.slots()).anyMatch(slot -> slot == step))
            .toList();
    Replay replay = new Replay(run);
    Replay.requireFeasible(staying, step);
    Map<String, Total> totals = available(run, step, item);
    boolean compares =
        staying.stream().filter(demand -> demand.utility().namedItems().isEmpty()).count()
                * totals.size()
            <= MAX_GAINS;

    List<Reached> reached = new ArrayList<>();
    int present = 0;
    int hadItAlready = 0;
    for (Demand demand : staying) {
      Replay.Served served = replay.before(demand, step);
      if (step < served.demand().end()) {
        present++;
        hadItAlready += served.has(item) && demand.utility().value(Set.of(item)) > 0 ? 1 : 0;
        double gain = served.gain(item);
        if (gain > 0) {
          reached.add(new Reached(demand.id(), gain));
        }
        if (compares) {
          addGains(served, totals);
        }
      }
    }
    reached.sort(Comparator.comparingDouble(Reached::gain).reversed());
    PickDetail detail = run.isRanking() ? PickDetail.NONE : run.detailAt(step);
    Explanation explanation =
        new Explanation(
            Schedule.Entry.of(run.pickAt(step), run.scenario()),
            detail.expected(),
            detail.outside(),
            present,
            hadItAlready,
            reached.stream().limit(MAX_REACHED).toList(),
            null,
            List.of());
    return compares ? explanation.withAlternatives(run, totals.values()) : explanation;
  }

  /** The items other than the pick that existed at the step, in catalog order. */
  private static Map<String, Total> available(RunSnapshot run, long step, Item placed) {
    Set<String> pinned = run.scenario().pinnedItems();
    Map<String, Total> totals = new LinkedHashMap<>();
    List<Item> items =
        run.isRanking()
            ? LongStream.range(step, run.until())
                .mapToObj(run::wholeItemAt)
                .filter(Objects::nonNull)
                .toList()
            : run.itemsAt(step);
    for (Item item : items) {
      if (!item.equals(placed) && !pinned.contains(item.id())) {
        totals.put(item.id(), new Total(item));
      }
    }
    return totals;
  }

  private static void addGains(Replay.Served demand, Map<String, Total> totals) {
    demand
        .demand()
        .utility()
        .namedItems()
        .map(ids -> ids.stream().distinct().map(totals::get).filter(Objects::nonNull))
        .orElseGet(() -> totals.values().stream())
        .forEach(total -> total.add(demand));
  }

  private RulesAtStep rulesAtPick(RunSnapshot run) {
    RulesAtStep rules =
        new RulesAtStep(run.scenario().withItems(run.items(), ArrivalOrder.DEFAULT));
    LongStream.range(0, pick.step()).forEach(step -> rules.advance(run.wholeItemAt(step)));
    return rules;
  }

  private Explanation withAlternatives(RunSnapshot run, Collection<Total> totals) {
    // A ranking's rules limit which items it has, and not their order.
    RulesAtStep rules = run.isRanking() ? null : rulesAtPick(run);
    double toBeat = (1 + ROUNDING) * pick.gain() / pick.duration();
    List<Alternative> allowed = new ArrayList<>();
    List<Alternative> better = new ArrayList<>();
    for (Total total :
        totals.stream()
            .filter(each -> each.gain > 0)
            .sorted(Comparator.comparingDouble(Total::perStep).reversed())
            .toList()) {
      if (rules == null || rules.allows(total.item)) {
        if (allowed.size() < MAX_RUNNERS_UP) {
          allowed.add(total.describe(null, null));
        }
      } else if (better.size() < MAX_BARRED && total.perStep() > toBeat) {
        BarringRule rule = rules.barring(total.item);
        better.add(total.describe(rule.sentence(), rule.reason()));
      }
    }
    return new Explanation(
        pick, expected, outside, present, hadItAlready, reached, allowed, better);
  }
}
