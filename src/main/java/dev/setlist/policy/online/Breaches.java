package dev.setlist.policy.online;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.LockRule;
import dev.setlist.constraint.Locks;
import dev.setlist.model.FixedStarts;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.FillingRule;
import dev.setlist.spi.ForcingRule;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks any sequence against a scenario's rules. It goes on after a breach, as a player would. A
 * locked pick is checked like any other, though no rule can bar it.
 */
public final class Breaches {
  static final String AVAILABLE = "Items start only while they are available";
  private static final String ONE_AT_A_TIME = "One item plays at a time";

  private final List<@Nullable Item> sequence;
  private final Rules rules;
  private final Phrases phrases;
  private final boolean repeats;
  private final Set<String> pinned;
  private final NavigableMap<Long, String> locks;

  /** With cues, the player decides when items start. */
  private final boolean isTimed;

  private final List<Breach> found = new ArrayList<>();

  /** The pinned items that were reported as missing, and may still come late. */
  private final BitSet owed = new BitSet();

  /** The latest due step of each pinned item that has been settled. */
  private final Map<Integer, Long> lastDue = new HashMap<>();

  /** Whether a pin may be late now with no new breach, because of the latest start. */
  private boolean excusesDelay;

  private Breaches(Scenario scenario, List<@Nullable Item> sequence) {
    this.sequence = sequence;
    rules = Rules.withAllItems(scenario);
    phrases = rules.phrases();
    repeats = scenario.repeats();
    pinned = scenario.pinnedItems();
    locks = Locks.of(scenario);
    isTimed = ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::startSteps).isEmpty();
  }

  /**
   * The breaches and shortfalls, in order of time.
   *
   * @param scenario has no pool
   * @param sequence the item of its catalog that starts at each step, or null
   * @param gapsAreSilent false if something that is no item plays wherever no item does
   */
  public static List<Breach> of(
      Scenario scenario, List<@Nullable Item> sequence, boolean gapsAreSilent) {
    Breaches check = new Breaches(scenario, sequence);
    ShortfallCauses shortfalls = new ShortfallCauses(scenario, sequence, check.rules);
    check.walk(shortfalls, gapsAreSilent);
    check.checkLocks(scenario);
    check.found.addAll(shortfalls.breaches());
    check.found.sort(Comparator.comparingLong(Breach::step));
    return check.found;
  }

  private void walk(ShortfallCauses shortfalls, boolean gapsAreSilent) {
    long freeFrom = 0;
    Item playing = null;
    for (int step = 0; step < sequence.size(); step++) {
      Item item = sequence.get(step);
      if (item == null) {
        if (step == freeFrom && isTimed) {
          shortfalls.noticeChoice();
          if (gapsAreSilent) {
            checkSilence(step);
          }
        }
        rules.advance(Rule.NONE);
        continue;
      }
      if (playing != null && step < freeFrom && isTimed) {
        String by = phrases.length(freeFrom - step);
        add(step, ONE_AT_A_TIME, name(playing) + " runs " + by + " into " + name(item));
      }
      shortfalls.noticeChoice();
      start(item, step);
      if (step + (long) item.duration() > freeFrom) {
        freeFrom = step + (long) item.duration();
        playing = item;
      }
    }
  }

  private void checkSilence(int step) {
    if (rules.isForced() || rules.fill() == Rule.NONE) {
      return;
    }
    int end = step;
    while (end < sequence.size() && sequence.get(end) == null) {
      end++;
    }
    Rule filling =
        rules.each().stream().filter(FillingRule.class::isInstance).findFirst().orElseThrow();
    add(step, rules.sentence(filling), "Nothing plays for " + phrases.length(end - step));
  }

  private void start(Item item, long step) {
    int index = rules.catalog().indexOf(item.id());
    boolean isLocked = isTimed ? item.id().equals(locks.get(step)) : isLockedNow(index);
    boolean isPinned = pinned.contains(item.id());
    if (!isLocked) {
      checkPins(item, index, step);
    }
    excusesDelay = isLocked || isPinned;
    if (!isPinned) {
      checkRules(item, index, step);
    }
    rules.advance(isPinned && !isLocked ? Rule.NONE : index);
  }

  private boolean isLockedNow(int index) {
    return rules.each().stream()
        .anyMatch(rule -> rule instanceof LockRule lock && lock.itemAt(rules.step()) == index);
  }

  /** Settles the pins that are due, so that each due time is reported once. */
  private void checkPins(Item item, int index, long step) {
    ForcingRule due = rules.due();
    for (; due != null && due.item() != index; due = rules.due()) {
      String missing = name(rules.catalog().get(due.item()));
      String since = phrases.time(due.dueStep());
      add(
          step,
          rules.sentence(due),
          missing + " is due since " + since + ", but " + name(item) + " starts");
      owed.set(due.item());
      settle(due, step);
    }
    if (due != null) {
      if (step > due.latestStep() && !excusesDelay && isTimed) {
        add(
            step,
            rules.sentence(due),
            name(item) + " is " + phrases.length(step - due.dueStep()) + " late");
      }
      settle(due, step);
    } else {
      rules.each().stream()
          .filter(rule -> rule instanceof ForcingRule pin && pin.item() == index)
          .map(ForcingRule.class::cast)
          .min(Comparator.comparingLong(ForcingRule::dueStep))
          .ifPresent(pin -> checkUndue(pin, item, step));
    }
    owed.clear(index);
  }

  /** A pinned item that is not due is taken for the play of the nearer due time. */
  private void checkUndue(ForcingRule pin, Item item, long step) {
    long next = pin.dueStep();
    Long last = lastDue.get(pin.item());
    if (next < Long.MAX_VALUE && (last == null || next - step < Math.abs(step - last))) {
      add(step, rules.sentence(pin), name(item) + " is " + phrases.length(next - step) + " early");
      settle(pin, next);
    } else if (!owed.get(pin.item())) {
      add(step, rules.sentence(pin), name(item) + " starts, but is not due");
    }
  }

  private void settle(ForcingRule pin, long step) {
    lastDue.put(pin.item(), pin.dueStep());
    pin.forced(step);
  }

  private void checkRules(Item item, int index, long step) {
    if (step < item.from() || step >= item.until()) {
      add(step, AVAILABLE, name(item) + " starts");
    } else if (!repeats && rules.isGone(index)) {
      add(step, BarringRule.NO_REPEATS.sentence(), name(item) + " starts again");
    }
    for (Rule rule : rules.each()) {
      if (!(rule instanceof LockRule) && !rule.allows(index, step)) {
        String reason = rule.reason(index, step, phrases).map(text -> ". " + text).orElse("");
        add(step, rules.sentence(rule), name(item) + " starts" + reason);
        excusesDelay |= rule instanceof ForcingRule;
      }
    }
  }

  private void checkLocks(Scenario scenario) {
    for (int i = 0; i < scenario.allConstraints().size() && isTimed; i++) {
      if (scenario.allConstraints().get(i) instanceof FixedStarts lock) {
        String sentence = rules.sentence(rules.each().get(i));
        lock.picks()
            .headMap((long) sequence.size())
            .forEach(
                (step, id) -> {
                  Item item = sequence.get(step.intValue());
                  if (item == null || !item.id().equals(id)) {
                    add(
                        step,
                        sentence,
                        Spelling.quote(phrases.labels().apply(id)) + " does not start");
                  }
                });
      }
    }
  }

  private void add(long step, String rule, String detail) {
    found.add(new Breach(step, phrases.time(step), rule, detail, null));
  }

  private static String name(Item item) {
    return Spelling.quote(item.label());
  }
}
