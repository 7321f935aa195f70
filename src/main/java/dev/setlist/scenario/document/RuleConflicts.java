package dev.setlist.scenario.document;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.Locks;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.FixedStarts;
import dev.setlist.model.Item;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.OrderedStarts;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spans;
import dev.setlist.model.Spelling;
import dev.setlist.spi.FillingRule;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Phrases;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds rules that cannot all hold, from what each says of itself, and without a run. */
final class RuleConflicts {
  /** The run is looked at in so many evenly spaced steps, so a shorter conflict may be missed. */
  private static final int MAX_STEPS_TRIED = 20_000;

  private static final int MAX_SPANS_TRIED = 500;
  private static final int MAX_STRETCHES_TRIED = 200;
  private static final int MAX_NOTES = 10;

  private final Scenario scenario;
  private final List<AnyConstraint> constraints;
  private final Phrases phrases;
  private final long end;
  private final List<Item> items;

  /** By the rules that it names, so that a conflict which recurs is noted once. */
  private final Map<String, String> notes = new LinkedHashMap<>();

  private RuleConflicts(Scenario scenario, long end) {
    this.scenario = scenario;
    this.end = end;
    constraints = scenario.allConstraints();
    phrases = new Phrases(scenario);
    Set<String> pinned = scenario.pinnedItems();
    items =
        scenario.catalog().items().stream().filter(item -> !pinned.contains(item.id())).toList();
  }

  /** A sentence for each conflict before this step. */
  static List<String> of(Scenario scenario, long end) {
    RuleConflicts found = new RuleConflicts(scenario, end);
    if (scenario.pool().isEmpty() && !found.items.isEmpty()) {
      found.indexesOf(RequiredStarts.class::isInstance).forEach(found::checkMinimum);
      found.checkStretches();
      found.checkLocks();
    }
    return found.notes.values().stream().limit(MAX_NOTES).toList();
  }

  private List<Integer> indexesOf(Predicate<AnyConstraint> wanted) {
    return IntStream.range(0, constraints.size())
        .filter(i -> wanted.test(constraints.get(i)))
        .boxed()
        .toList();
  }

  private void note(Collection<Integer> rules, String why) {
    String names =
        rules.stream()
            .distinct()
            .sorted()
            .map(index -> RuleNotes.name(scenario, index))
            .collect(Collectors.joining(" and "));
    notes.putIfAbsent(
        names, names + (rules.size() == 1 ? " cannot hold: " : " cannot all hold: ") + why);
  }

  private void note(Collection<Integer> rules, int other, String why) {
    note(Stream.concat(rules.stream(), Stream.of(other)).toList(), why);
  }

  private void checkMinimum(int index) {
    RequiredStarts minimum = (RequiredStarts) constraints.get(index);
    List<Item> members = items.stream().filter(minimum::counts).toList();
    if (members.isEmpty() || minimum.min() == 0) {
      return;
    }
    Set<List<Integer>> limitedBy = new LinkedHashSet<>();
    members.forEach(
        item ->
            limitedBy.add(
                indexesOf(rule -> rule instanceof OpenTimes times && times.appliesTo(item))));
    long shortest = members.stream().mapToInt(Item::duration).min().orElseThrow();
    Set<Long> lengthsTried = new HashSet<>();
    for (Spans.Span span : firstSpans(minimum.spans())) {
      long length = span.until() - span.from();
      String needs =
          Phrases.format(
              "%,d must start from %s to %s, but ",
              minimum.min(), phrases.time(span.from()), phrases.time(span.until()));
      if (limitedBy.stream().allMatch(rules -> firstOpenStep(rules, span.from()) >= span.until())) {
        List<Integer> closed =
            limitedBy.stream()
                .flatMap(List::stream)
                .distinct()
                .filter(rule -> !((OpenTimes) constraints.get(rule)).isOpenAt(span.from()))
                .toList();
        note(closed, index, needs + "none may start then");
      }
      if (!lengthsTried.add(length)) {
        continue;
      }
      long fit = (length + shortest - 1) / shortest;
      if (fit < minimum.min()) {
        note(List.of(index), needs + Phrases.format("only %,d fit", fit));
      }
      limits()
          .forEach(
              (other, limit) -> {
                double most =
                    capacity(limit, members) * Math.ceil((double) length / limit.window());
                if (most < minimum.min()) {
                  note(List.of(index), other, needs + Phrases.format("at most %,.0f may", most));
                }
              });
    }
  }

  private List<Spans.Span> firstSpans(Spans spans) {
    long until = 0;
    for (int i = 0; i < MAX_SPANS_TRIED && until < end; i++) {
      until = Math.min(end, spans.nextStart(until));
    }
    return spans.overlapping(0, until).stream()
        .filter(span -> span.from() >= 0 && span.from() < span.until() && span.until() <= end)
        .limit(MAX_SPANS_TRIED)
        .toList();
  }

  private long firstOpenStep(List<Integer> rules, long from) {
    return RuleNotes.firstOpenStep(
        rules.stream().map(rule -> (OpenTimes) constraints.get(rule)).toList(), from);
  }

  /** The limits in a window, by their rule's index. */
  private Map<Integer, GroupLimit> limits() {
    Map<Integer, GroupLimit> limits = new TreeMap<>();
    for (int i = 0; i < constraints.size(); i++) {
      GroupLimit limit =
          ConstraintTypes.of(constraints.get(i)).groupLimit(constraints.get(i)).orElse(null);
      if (limit != null && limit.window() > 0) {
        limits.put(i, limit);
      }
    }
    if (!scenario.repeats()) {
      limits.put(RuleNotes.NO_REPEATS, new GroupLimit.EachItemOnce(Integer.MAX_VALUE));
    }
    return limits;
  }

  /** No more of these items than this can start in one window. */
  private static double capacity(GroupLimit limit, List<Item> some) {
    return some.stream()
        .map(limit::groupOf)
        .distinct()
        .mapToDouble(group -> group == null ? Double.POSITIVE_INFINITY : limit.limitOf(group))
        .sum();
  }

  /** Checks the longest stretch of each set of rules that narrow the choice at the same time. */
  private void checkStretches() {
    if (constraints.stream()
        .noneMatch(rule -> ConstraintTypes.newRule(rule, scenario) instanceof FillingRule)) {
      return;
    }
    Map<List<Integer>, Spans.Span> longest = new LinkedHashMap<>();
    long gap = end / MAX_STEPS_TRIED + 1;
    List<Integer> before = List.of();
    long since = 0;
    for (long step = 0; step < end; step += gap) {
      List<Integer> now = narrowingAt(step);
      since = now.equals(before) ? since : step;
      before = now;
      longest.merge(
          now,
          new Spans.Span(since, step + 1),
          (a, b) -> b.until() - b.from() > a.until() - a.from() ? b : a);
    }
    longest.entrySet().stream()
        .filter(stretch -> !stretch.getKey().isEmpty())
        .limit(MAX_STRETCHES_TRIED)
        .forEach(stretch -> checkStretch(stretch.getKey(), stretch.getValue()));
  }

  private List<Integer> narrowingAt(long step) {
    return indexesOf(
        rule ->
            rule instanceof OpenTimes times
                ? !times.isOpenAt(step)
                : rule instanceof OrderedStarts order && order.spans().contains(step));
  }

  /** Drops each rule without which there is still a conflict. The rest are to blame together. */
  private void checkStretch(List<Integer> rules, Spans.Span span) {
    Optional<Conflict> found = conflict(rules, span);
    if (found.isEmpty()) {
      return;
    }
    List<Integer> blamed = rules;
    for (Integer rule : rules) {
      List<Integer> others = blamed.stream().filter(other -> !other.equals(rule)).toList();
      Optional<Conflict> still =
          conflict(others, span).filter(each -> each.limit.equals(found.get().limit));
      blamed = still.isPresent() ? others : blamed;
    }
    // Limits that the whole catalog cannot fill have a note of their own.
    if (!blamed.isEmpty()) {
      Conflict conflict = conflict(blamed, span).orElseThrow();
      List<Integer> all = new ArrayList<>(blamed);
      all.addAll(conflict.limit);
      note(
          all,
          "from " + phrases.time(span.from()) + ", " + conflict.why + ", so there will be silence");
    }
  }

  /**
   * @param limit the limit that takes part, if any
   */
  private record Conflict(List<Integer> limit, String why) {}

  private Optional<Conflict> conflict(List<Integer> rules, Spans.Span span) {
    List<AnyConstraint> active = rules.stream().map(constraints::get).toList();
    List<OpenTimes> closed = ConstraintTypes.only(OpenTimes.class, active);
    List<Item> open =
        items.stream()
            .filter(item -> closed.stream().noneMatch(rule -> rule.appliesTo(item)))
            .toList();
    if (open.isEmpty()) {
      return Optional.of(new Conflict(List.of(), "no item may start"));
    }
    for (OrderedStarts order : ConstraintTypes.only(OrderedStarts.class, active)) {
      List<List<Item>> places =
          IntStream.range(0, order.period())
              .mapToObj(place -> open.stream().filter(item -> order.fits(place, item)).toList())
              .toList();
      int empty = places.indexOf(List.<Item>of());
      Optional<Conflict> found =
          empty >= 0
              ? Optional.of(
                  new Conflict(
                      List.of(), "no item may take place " + (empty + 1) + " in the order"))
              : runsOut(places, span);
      if (found.isPresent()) {
        return found;
      }
    }
    return runsOut(List.of(open), span);
  }

  /** Whether a limit allows fewer starts than these places take in turn, at their mean lengths. */
  private Optional<Conflict> runsOut(List<List<Item>> places, Spans.Span span) {
    double round =
        places.stream()
            .mapToDouble(place -> place.stream().mapToInt(Item::duration).average().orElseThrow())
            .sum();
    for (Map.Entry<Integer, GroupLimit> limit : limits().entrySet()) {
      long length = Math.min(limit.getValue().window(), span.until() - span.from());
      for (List<Item> place : new LinkedHashSet<>(places)) {
        double needed = Math.floor((double) length / round) * Collections.frequency(places, place);
        double most = capacity(limit.getValue(), place);
        if (most < needed) {
          String why =
              Phrases.format(
                  "%s takes about %,.0f starts of items such as %s, but at most %,.0f may start",
                  phrases.length(length), needed, Spelling.quote(place.get(0).label()), most);
          return Optional.of(new Conflict(List.of(limit.getKey()), why));
        }
      }
    }
    return Optional.empty();
  }

  /** A lock wins, so it breaks the open times and the limits that other locks fill. */
  private void checkLocks() {
    Set<String> pinned = scenario.pinnedItems();
    Map<Integer, GroupLimit> limits = limits();
    Map<List<Object>, Deque<Long>> recent = new HashMap<>();
    List<Integer> locks = indexesOf(FixedStarts.class::isInstance);
    for (Map.Entry<Long, String> pick : Locks.of(scenario).headMap(end).entrySet()) {
      long step = pick.getKey();
      Item item = scenario.catalog().get(scenario.catalog().indexOf(pick.getValue()));
      if (pinned.contains(item.id())) {
        continue;
      }
      List<Integer> broken =
          new ArrayList<>(
              indexesOf(
                  rule ->
                      rule instanceof OpenTimes times
                          && times.appliesTo(item)
                          && !times.isOpenAt(step)));
      limits.forEach(
          (index, limit) -> {
            for (String group : limit.groupsOf(item)) {
              Deque<Long> steps =
                  recent.computeIfAbsent(List.of(index, group), key -> new ArrayDeque<>());
              steps.removeIf(earlier -> earlier + limit.window() <= step);
              if (steps.size() >= limit.limitOf(group)) {
                broken.add(index);
              }
              steps.add(step);
            }
          });
      List<Integer> own =
          locks.stream()
              .filter(lock -> ((FixedStarts) constraints.get(lock)).picks().containsKey(step))
              .toList();
      broken.forEach(
          rule ->
              note(
                  own,
                  rule,
                  Spelling.quote(item.label())
                      + " is locked to "
                      + phrases.time(step)
                      + ", and will play"));
    }
  }
}
