package dev.setlist.policy.online;

import dev.setlist.constraint.MinimumRule;
import dev.setlist.constraint.MinimumRule.Need;
import dev.setlist.spi.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Narrows the choice for a free step, so that minimums are met, a player keeps time and, if wanted,
 * no silence comes before a lock or a punctual pin. It only ever chooses among allowed items. Valid
 * for one pick.
 */
final class Steering {
  /** Picks one of some allowed items, or {@link Rule#NONE}. */
  @FunctionalInterface
  interface Picker {
    /** If {@code isOwed}, the items are those that a minimum needs now. */
    int pick(IntPredicate among, boolean isOwed);
  }

  private final Rules rules;
  private final long step;

  /** In order of the last step at which each can be met. */
  private final List<Need> needs = new ArrayList<>();

  Steering(Rules rules) {
    this.rules = rules;
    step = rules.step();
    rules.minimums.forEach(minimum -> needs.addAll(minimum.needs(step)));
    needs.sort(Comparator.comparingLong(Need::last));
  }

  /** The item for the step, or {@link Rule#NONE} if the rules allow silence. */
  int choose(boolean avoidsSilence, boolean playsList, Picker picker) {
    boolean keepsTime = !playsList && !rules.drifts.isEmpty();
    IntPredicate landing = avoidsSilence || keepsTime ? Landing.among(rules) : rules;
    IntPredicate lands = keepsTime ? inTime(landing) : landing;
    IntPredicate among = needs.isEmpty() ? lands : lands.and(this::leavesRoom);
    for (Need need : needs) {
      if (need.span().contains(step) && need.due() <= step) {
        int item = owed(need, among, picker);
        if (item != Rule.NONE) {
          return item;
        }
      }
    }
    int item = picker.pick(among, false);
    item = item == Rule.NONE ? rules.fill(among) : item;
    return item == Rule.NONE ? lastResort(lands, picker) : item;
  }

  /** No item suits every minimum, so this takes one that suits any, or else what fills silence. */
  private int lastResort(IntPredicate lands, Picker picker) {
    for (Need need : needs) {
      boolean isUrgent = need.due() <= step || need.latestStart(need.missing()) <= step;
      if (need.span().contains(step) && (isUrgent || rules.fillsSilence())) {
        int item = owed(need, rules, picker);
        if (item != Rule.NONE) {
          return item;
        }
      }
    }
    int item = needs.isEmpty() ? Rule.NONE : rules.fill(lands);
    return item == Rule.NONE && !lands.equals(rules) ? rules.fill() : item;
  }

  private IntPredicate inTime(IntPredicate among) {
    IntPredicate inTime = item -> rules.drifts.get(0).keepsTime(item) && among.test(item);
    return IntStream.range(0, rules.catalog().size()).anyMatch(inTime) ? inTime : among;
  }

  private static int owed(Need need, IntPredicate among, Picker picker) {
    int fallback = need.rule().longestUnplayed(among);
    if (fallback == Rule.NONE) {
      return Rule.NONE;
    }
    int item = picker.pick(other -> need.rule().counts(other) && among.test(other), true);
    return item == Rule.NONE ? fallback : item;
  }

  /** The minimums that could use a start now without getting far ahead of an even pace. */
  List<MinimumRule> wanting() {
    return needs.stream()
        .filter(need -> need.span().contains(step) && need.early())
        .map(Need::rule)
        .toList();
  }

  /** Whether every minimum that can still be met could be met after this item too. */
  private boolean leavesRoom(int item) {
    long end = step + rules.catalog().get(item).duration();
    long taken = 0;
    for (Need need : needs) {
      if (need.latestStart(need.missing()) >= step) {
        boolean counts = need.rule().counts(item);
        int missing = need.missing() - (counts && need.span().contains(step) ? 1 : 0);
        if ((missing > 0 && end + taken > need.latestStart(missing))
            || (counts && usesUpLimit(need))) {
          return false;
        }
        taken += (long) missing * need.speed().shortest();
      }
    }
    return true;
  }

  /** Whether a start now, which no span needs, would still bar one that a coming span does need. */
  private boolean usesUpLimit(Need coming) {
    return step > coming.latestStart(coming.missing() + 1)
        && needs.stream()
            .noneMatch(need -> need.rule().equals(coming.rule()) && need.span().contains(step));
  }
}
