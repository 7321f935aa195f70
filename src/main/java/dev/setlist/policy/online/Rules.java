package dev.setlist.policy.online;

import static java.util.Objects.requireNonNull;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.DriftRule;
import dev.setlist.constraint.LockRule;
import dev.setlist.constraint.MinimumRule;
import dev.setlist.constraint.OrderRule;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spans;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.FillingRule;
import dev.setlist.spi.ForcingRule;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import dev.setlist.spi.SavedState;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Steps {@code repeats} and all constraints through time, for a run, its review or a dry run, and
 * says what they allow at the next step.
 */
final class Rules implements IntPredicate {
  private final boolean repeats;
  private final Catalog catalog;
  private final Phrases phrases;
  private final List<AnyConstraint> constraints;
  private final Rule[] rules;
  private final List<ForcingRule> forcing;
  private final List<FillingRule> filling;
  private final List<LockRule> locks;
  final List<OrderRule> orders;
  final List<MinimumRule> minimums;
  final List<DriftRule> drifts;

  /** The ids that played before the run, if items may not repeat. */
  private final Set<String> spentBefore = new HashSet<>();

  /** The items that were placed, if items may not repeat. */
  private final BitSet spent = new BitSet();

  private long step;

  /** The step after the end of the latest item. */
  private long freeFrom;

  /** If not null, these decide when an item can start, in place of the durations. */
  private @Nullable LongPredicate cues;

  /** The latest step that was cued while the run was under way. */
  private long cued = -1;

  Rules(Scenario scenario) {
    this(scenario, scenario.allConstraints(), scenario.repeats());
    cues =
        ConstraintTypes.ask(constraints, ConstraintType::startSteps).stream()
            .reduce(LongPredicate::and)
            .orElse(null);
  }

  Rules(Scenario scenario, List<AnyConstraint> constraints, boolean repeats) {
    this.repeats = repeats;
    this.constraints = constraints;
    catalog = scenario.catalog();
    phrases =
        new Phrases(
            scenario,
            id -> catalog.indexOf(id) < 0 ? id : catalog.get(catalog.indexOf(id)).label());
    rules =
        constraints.stream()
            .map(constraint -> ConstraintTypes.newRule(constraint, scenario))
            .toArray(Rule[]::new);
    forcing = only(ForcingRule.class);
    filling = only(FillingRule.class);
    locks = only(LockRule.class);
    orders = only(OrderRule.class);
    minimums = only(MinimumRule.class);
    drifts = only(DriftRule.class);
    Set<String> pinned = scenario.pinnedItems();
    for (Pick pick : scenario.played()) {
      Item item = requireNonNull(pick.item());
      if (!pinned.contains(item.id())) {
        Stream.of(rules).forEach(rule -> rule.playedBefore(item, pick.step()));
        if (!repeats) {
          spentBefore.add(item.id());
        }
      }
    }
    spentBefore.stream().mapToInt(catalog::indexOf).filter(item -> item >= 0).forEach(spent::set);
  }

  Catalog catalog() {
    return catalog;
  }

  private <T> List<T> only(Class<T> kind) {
    return Stream.of(rules).filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The next step to decide. */
  long step() {
    return step;
  }

  /** Whether an earlier item fills the next step. */
  boolean isFilled() {
    return cues == null ? step < freeFrom : step != cued && !cues.test(step);
  }

  /** Adds a cue at the next step. */
  void cue() {
    cued = step;
  }

  /** Whether a limit that the item shares with other items bars it. */
  boolean isGroupFull(int item) {
    List<AnyConstraint> barring = barring(item).mapToObj(constraints::get).toList();
    return ConstraintTypes.ask(barring, ConstraintType::groupLimit).stream()
        .anyMatch(limit -> !(limit instanceof GroupLimit.EachItemOnce));
  }

  @Override
  public boolean test(int item) {
    if (spent.get(item) || !isAvailable(item)) {
      return false;
    }
    for (Rule rule : rules) {
      if (!rule.allows(item, step)) {
        return false;
      }
    }
    return true;
  }

  /** As {@link #test}, without the rules on where an item must end and on the order of items. */
  boolean allowsInAnyPlace(int item) {
    if (spent.get(item) || !isAvailable(item)) {
      return false;
    }
    for (Rule rule : rules) {
      boolean allows =
          rule instanceof ForcingRule pin
              ? pin.item() != item
              : rule instanceof LockRule || rule instanceof OrderRule || rule.allows(item, step);
      if (!allows) {
        return false;
      }
    }
    return true;
  }

  /**
   * Checks a choice for the next step, whoever made it.
   *
   * @param item any index, or {@link Rule#NONE} for silence
   * @return why the choice is not allowed, or empty if it is
   */
  Optional<String> objection(int item) {
    if (isFilled()) {
      return item == Rule.NONE
          ? Optional.empty()
          : Optional.of("an earlier item still fills the step");
    }
    return objectionIfFree(item);
  }

  /** As {@link #objection}, for a step at which an item can start. */
  Optional<String> objectionIfFree(int item) {
    Rule taking = taking();
    if (taking != null) {
      String reason =
          forced() == Rule.NONE ? "Its item is due, and waits for a locked one" : "Its item is due";
      return item == forced()
          ? Optional.empty()
          : Optional.of(describe(taking, Optional.of(reason)).text());
    }
    if (item == Rule.NONE) {
      return fill() == Rule.NONE
          ? Optional.empty()
          : Optional.of(describe(filling.get(0), Optional.empty()).text());
    }
    if (item < 0 || item >= catalog.size() || !isAvailable(item)) {
      return Optional.of("the item is not available");
    }
    return test(item) ? Optional.empty() : Optional.of(barringRule(item).text());
  }

  private boolean isAvailable(int item) {
    return catalog.get(item).from() <= step && step < catalog.get(item).until();
  }

  /** The first rule that bars an item that is available, but not allowed. */
  BarringRule barringRule(int item) {
    return barring(item)
        .mapToObj(i -> describe(rules[i], rules[i].reason(item, step, phrases)))
        .findFirst()
        .orElse(BarringRule.NO_REPEATS);
  }

  private IntStream barring(int item) {
    return IntStream.range(0, rules.length).filter(i -> !rules[i].allows(item, step));
  }

  private BarringRule describe(Rule rule, Optional<String> reason) {
    AnyConstraint constraint = constraints.get(List.of(rules).indexOf(rule));
    ConstraintType<AnyConstraint> type = ConstraintTypes.of(constraint);
    return new BarringRule(type.name(), type.sentence(constraint, phrases), reason.orElse(null));
  }

  /** Whether the item can never be placed again. */
  boolean isGone(int item) {
    return spent.get(item) || catalog.get(item).until() <= step;
  }

  /** Whether the item is gone, and neither a pin nor a lock will place it again. */
  boolean isRetired(int item) {
    return isGone(item)
        && forcing.stream().noneMatch(pin -> pin.item() == item)
        && locks.stream().noneMatch(lock -> lock.awaits(item));
  }

  /** Whether a lock or a pin decides the next step, unless an earlier item fills it. */
  boolean isForced() {
    return taking() != null;
  }

  /** What {@link #isForced} starts. It is {@link Rule#NONE} while a pin waits for a lock. */
  int forced() {
    Rule taking = taking();
    if (taking instanceof ForcingRule pin) {
      return step + catalog.get(pin.item()).duration() <= nextLock() ? pin.item() : Rule.NONE;
    }
    return taking instanceof LockRule lock ? lock.itemAt(step) : Rule.NONE;
  }

  private @Nullable Rule taking() {
    for (int i = 0; i < locks.size(); i++) {
      if (locks.get(i).itemAt(step) != Rule.NONE) {
        return locks.get(i);
      }
    }
    return due();
  }

  private long nextLock() {
    long next = Long.MAX_VALUE;
    for (LockRule lock : locks) {
      next = Math.min(next, lock.nextAfter(step));
    }
    return next;
  }

  /**
   * The steps at one of which an item should end, so that a lock or a punctual pin can follow with
   * no silence; or null if there is neither.
   */
  Spans.@Nullable Span nextDeadline() {
    long lock = nextLock();
    long due = Long.MAX_VALUE;
    long latest = lock;
    for (ForcingRule pin : forcing) {
      due = Math.min(due, pin.dueStep());
      latest = Math.min(latest, pin.latestStep());
      if (pin.dueStep() < lock && lock < Long.MAX_VALUE) {
        latest = Math.min(latest, lock - catalog.get(pin.item()).duration());
      }
    }
    if (latest == Long.MAX_VALUE) {
      return null;
    }
    return due <= latest
        ? new Spans.Span(due, latest + 1)
        : new Spans.Span(Math.min(lock, due), Math.min(lock, due) + 1);
  }

  /** The pin whose item has been due longest, and the first listed among equals; or null. */
  @Nullable ForcingRule due() {
    ForcingRule longest = null;
    for (ForcingRule rule : forcing) {
      if (rule.dueStep() <= step && (longest == null || rule.dueStep() < longest.dueStep())) {
        longest = rule;
      }
    }
    return longest;
  }

  boolean fillsSilence() {
    return !filling.isEmpty();
  }

  /** The item for a step that the policy leaves empty, or {@link Rule#NONE}. */
  int fill() {
    return fill(this);
  }

  /** The same, from among some of the allowed items. */
  int fill(IntPredicate allowed) {
    for (FillingRule rule : filling) {
      int item = rule.fill(allowed, this::isGone);
      if (item != Rule.NONE) {
        return item;
      }
    }
    return Rule.NONE;
  }

  /** Moves on by one step, at which this item or {@link Rule#NONE} starts. */
  void advance(int item) {
    int counted = item;
    if (item != Rule.NONE) {
      freeFrom = step + catalog.get(item).duration();
      if (taking() instanceof ForcingRule due) {
        due.forced(step);
        counted = Rule.NONE;
        Stream.of(rules).forEach(rule -> rule.pinned(item));
      } else if (!repeats) {
        spent.set(item);
      }
    }
    for (Rule rule : rules) {
      rule.advance(counted, step);
    }
    step++;
  }

  void itemAdded(int item) {
    if (!spentBefore.isEmpty() && spentBefore.contains(catalog.get(item).id())) {
      spent.set(item);
    }
    for (Rule rule : rules) {
      rule.itemAdded(item);
    }
  }

  void itemRemoved(int item) {
    spent.clear(item);
    for (Rule rule : rules) {
      rule.itemRemoved(item);
    }
  }

  void skipTo(long nextStep) {
    step = nextStep;
  }

  /** In the order of the constraints. */
  List<Rule> each() {
    return List.of(rules);
  }

  Phrases phrases() {
    return phrases;
  }

  String sentence(Rule rule) {
    return describe(rule, Optional.empty()).sentence();
  }

  /** Rules at step 0 that know the whole catalog, for a scenario with no pool. */
  static Rules withAllItems(Scenario scenario) {
    Rules rules = new Rules(scenario);
    IntStream.range(0, rules.catalog.size()).forEach(rules::itemAdded);
    return rules;
  }

  /** Rules in the same state, to try choices on. */
  Rules copy() {
    SavedState saved = SavedState.empty();
    save(saved);
    Rules copy = withAllItems(phrases.scenario());
    copy.skipTo(step);
    copy.restore(saved);
    return copy;
  }

  IntStream spent() {
    return spent.stream();
  }

  void save(SavedState saved) {
    if (cued == step) {
      saved.put("cued", (double) cued);
    }
    saved.put("spent", spent().asDoubleStream().toArray()).put("freeFrom", (double) freeFrom);
    for (int i = 0; i < rules.length; i++) {
      saved.put("window" + i, rules[i].save());
      List<Item> items = rules[i].saveItems();
      if (!items.isEmpty()) {
        saved.put("window" + i, items.stream());
      }
    }
  }

  /** Loads what {@link #save} wrote into new rules. */
  void restore(SavedState saved) {
    cued = saved.has("cued") ? (long) saved.number("cued") : -1;
    freeFrom = saved.has("freeFrom") ? (long) saved.number("freeFrom") : 0;
    DoubleStream.of(saved.numbersOf("spent")).forEach(item -> spent.set((int) item));
    for (int i = 0; i < rules.length; i++) {
      if (saved.items().containsKey("window" + i)) {
        rules[i].restoreItems(saved.itemsOf("window" + i));
      }
      rules[i].restore(saved.numbersOf("window" + i));
    }
  }
}
