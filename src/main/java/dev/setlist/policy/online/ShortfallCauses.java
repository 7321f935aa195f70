package dev.setlist.policy.online;

import dev.setlist.constraint.MinimumRule;
import dev.setlist.constraint.Shortfall;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the rules that barred a minimum's items in the spans that fall short. */
final class ShortfallCauses {
  /** Later shortfalls are listed without a cause. */
  private static final int MAX_EXPLAINED = 200;

  /** What happened at the choices within one span. */
  private static final class Tally {
    final int[] members;
    final Map<String, Long> barredBy = new LinkedHashMap<>();
    long choices;
    long barred;

    Tally(int[] members) {
      this.members = members;
    }
  }

  private final Rules rules;
  private final List<Shortfall> shortfalls;
  private final List<Tally> tallies = new ArrayList<>();
  private final List<String> sentences;

  ShortfallCauses(Scenario scenario, List<@Nullable Item> sequence, Rules rules) {
    this.rules = rules;
    shortfalls =
        Shortfall.of(scenario, sequence, 0).stream()
            .sorted(Comparator.comparingLong(each -> each.span().from()))
            .toList();
    sentences = rules.each().stream().map(rules::sentence).toList();
    Map<Integer, int[]> members = new HashMap<>();
    for (Shortfall each : shortfalls.subList(0, Math.min(MAX_EXPLAINED, shortfalls.size()))) {
      tallies.add(new Tally(members.computeIfAbsent(each.constraint(), this::membersOf)));
    }
  }

  private int[] membersOf(int constraint) {
    MinimumRule minimum = (MinimumRule) rules.each().get(constraint);
    return IntStream.range(0, rules.catalog().size()).filter(minimum::counts).toArray();
  }

  /** Call it at each step at which an item starts, or a silence does. */
  void noticeChoice() {
    for (int i = 0; i < tallies.size(); i++) {
      if (shortfalls.get(i).span().contains(rules.step())) {
        count(tallies.get(i));
      }
    }
  }

  private void count(Tally tally) {
    tally.choices++;
    if (tally.members.length == 0 || IntStream.of(tally.members).anyMatch(rules)) {
      return;
    }
    tally.barred++;
    List<Rule> each = rules.each();
    long most = 0;
    Item first = rules.catalog().get(tally.members[0]);
    boolean isAvailable = first.from() <= rules.step() && rules.step() < first.until();
    String blamed = isAvailable ? BarringRule.NO_REPEATS.sentence() : Breaches.AVAILABLE;
    for (int i = 0; i < each.size(); i++) {
      Rule rule = each.get(i);
      long barred =
          IntStream.of(tally.members).filter(item -> !rule.allows(item, rules.step())).count();
      if (barred > most) {
        most = barred;
        blamed = sentences.get(i);
      }
    }
    tally.barredBy.merge(blamed, 1L, Long::sum);
  }

  List<Breach> breaches() {
    Phrases phrases = rules.phrases();
    List<Breach> breaches = new ArrayList<>();
    for (int i = 0; i < shortfalls.size(); i++) {
      Shortfall each = shortfalls.get(i);
      long from = each.span().from();
      breaches.add(
          new Breach(
              from,
              phrases.time(from),
              sentences.get(each.constraint()),
              Phrases.format(
                  "%,d too few by %s", each.missing(), phrases.time(each.span().until())),
              i < tallies.size() ? cause(tallies.get(i)) : null));
    }
    return breaches;
  }

  private static String cause(Tally tally) {
    if (tally.members.length == 0) {
      return "No item counts towards it";
    }
    if (tally.choices == 0) {
      return "An earlier item filled all of that time";
    }
    if (tally.barred == 0) {
      return "No rule barred its items: others took the time, or were chosen";
    }
    return Phrases.format(
        "Its items were barred at %,d of %,d chances, most often by: %s",
        tally.barred,
        tally.choices,
        Collections.max(tally.barredBy.entrySet(), Map.Entry.comparingByValue()).getKey());
  }
}
