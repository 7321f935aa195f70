package dev.setlist.server.review;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Item;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.NamedGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What filled each part of a range of steps, with a lane for each pinned item and each main group.
 * Without groups, the items that play most have lanes.
 *
 * @param by the heading of the groups, or null if the items have none
 * @param headings the headings worth choosing from
 * @param rules the scenario's rules in words
 */
public record GroupTimeline(
    long from,
    long until,
    @Nullable String by,
    List<String> headings,
    List<Lane> lanes,
    List<String> rules) {
  private static final int MAX_GROUPS = 8;
  private static final int MAX_PINS = 8;

  /**
   * One row of the timeline.
   *
   * @param kind {@code pin}, {@code item}, {@code group}, {@code other} or {@code silence}
   * @param filled for each bin, the share of its steps that the lane's items filled
   * @param closed for each bin, whether open times bar the group at its middle step; empty if none
   *     apply
   */
  public record Lane(String kind, String name, double[] filled, boolean[] closed) {}

  public static GroupTimeline of(RunSnapshot run, Bins bins, @Nullable String askedBy) {
    Map<Item, Long> steps = stepsByItem(run);
    List<OpenTimes> open = ConstraintTypes.only(OpenTimes.class, run.scenario().allConstraints());
    List<NamedGroups> named = groupsWithTimes(run.scenario());
    Headings headings =
        Headings.of(steps.keySet()).withFirst(named.stream().map(NamedGroups::heading).toList());
    String by = headings.choose(askedBy);

    Map<String, Lane> ofItem = new LinkedHashMap<>();
    run.scenario().pinnedItems().stream()
        .sorted()
        .limit(MAX_PINS)
        .forEach(id -> ofItem.put(id, lane("pin", RunText.labelOf(id, run), bins, List.of())));
    Map<String, Lane> groups = new LinkedHashMap<>();
    if (by == null) {
      largest(steps)
          .forEach(
              item -> ofItem.putIfAbsent(item.id(), lane("item", item.label(), bins, List.of())));
    } else {
      for (String group : mainGroups(steps, by, named)) {
        Item member = Item.of("").withGroups(Map.of(by, group));
        List<OpenTimes> own = open.stream().filter(rule -> rule.appliesTo(member)).toList();
        groups.put(group, lane("group", group, bins, own));
      }
    }
    Lane other = lane("other", "Other items", bins, List.of());
    Function<Item, Lane> laneOf =
        item -> {
          List<String> own = by == null ? List.of() : item.groupsUnder(by);
          return ofItem.getOrDefault(
              item.id(), own.isEmpty() ? other : groups.getOrDefault(own.get(0), other));
        };
    Pick previous = null;
    for (Pick pick : run.placed()) {
      // A cue may start an item before the previous one has ended.
      if (previous != null) {
        fill(laneOf, previous, pick.step(), bins);
      }
      previous = pick;
    }
    if (previous != null) {
      fill(laneOf, previous, run.until(), bins);
    }

    List<Lane> lanes = new ArrayList<>(ofItem.values());
    lanes.addAll(groups.values());
    if (steps.keySet().stream().anyMatch(item -> laneOf.apply(item).equals(other))) {
      lanes.add(other);
    }
    lanes.add(silence(lanes, bins));
    lanes.forEach(lane -> toShares(lane.filled, bins));
    return new GroupTimeline(
        bins.from(), bins.until(), by, headings.useful(), lanes, RunText.rules(run));
  }

  /** The steps that each item filled. */
  static Map<Item, Long> stepsByItem(RunSnapshot run) {
    Map<Item, Long> steps = new LinkedHashMap<>();
    for (Pick pick : run.placed()) {
      Item item = RunSnapshot.itemOf(pick);
      steps.merge(item, (long) item.duration(), Long::sum);
    }
    return steps;
  }

  static List<NamedGroups> groupsWithTimes(Scenario scenario) {
    return ConstraintTypes.ask(
        ConstraintTypes.only(OpenTimes.class, scenario.allConstraints()),
        ConstraintType::namedGroups);
  }

  static Stream<String> namedUnder(String by, List<NamedGroups> named) {
    return named.stream()
        .filter(each -> each.heading().equals(by))
        .flatMap(each -> each.groups().stream())
        .limit(MAX_GROUPS);
  }

  /** The groups that filled most steps of the whole run, and those that have open times. */
  static List<String> mainGroups(Map<Item, Long> steps, String by, List<NamedGroups> named) {
    Map<String, Long> ofGroup = new TreeMap<>();
    steps.forEach(
        (item, count) ->
            item.groupsUnder(by).forEach(group -> ofGroup.merge(group, count, Long::sum)));
    return Stream.concat(largest(ofGroup), namedUnder(by, named)).distinct().toList();
  }

  private static <T> Stream<T> largest(Map<T, Long> steps) {
    return steps.entrySet().stream()
        .sorted(Map.Entry.<T, Long>comparingByValue().reversed())
        .limit(MAX_GROUPS)
        .map(Map.Entry::getKey);
  }

  private static Lane lane(String kind, String name, Bins bins, List<OpenTimes> open) {
    boolean[] closed = new boolean[open.isEmpty() ? 0 : bins.count()];
    for (int bin = 0; bin < closed.length; bin++) {
      long middle = (bins.start(bin) + bins.start(bin + 1)) / 2;
      closed[bin] = open.stream().anyMatch(rule -> !rule.isOpenAt(middle));
    }
    return new Lane(kind, name, new double[bins.count()], closed);
  }

  /** Adds the steps that the pick fills to the bins that they lie in. */
  private static void fill(Function<Item, Lane> laneOf, Pick pick, long nextStart, Bins bins) {
    Item item = RunSnapshot.itemOf(pick);
    long step = Math.max(pick.step(), bins.from());
    long end = Math.min(pick.step() + item.duration(), Math.min(nextStart, bins.until()));
    while (step < end) {
      int bin = bins.of(step);
      long next = Math.min(end, bins.start(bin + 1));
      laneOf.apply(item).filled[bin] += (double) (next - step);
      step = next;
    }
  }

  private static Lane silence(List<Lane> others, Bins bins) {
    Lane silence = lane("silence", "Silence", bins, List.of());
    Arrays.setAll(
        silence.filled,
        bin ->
            (double) (bins.start(bin + 1) - bins.start(bin))
                - others.stream().mapToDouble(lane -> lane.filled[bin]).sum());
    return silence;
  }

  private static void toShares(double[] steps, Bins bins) {
    Arrays.setAll(steps, bin -> steps[bin] / (double) (bins.start(bin + 1) - bins.start(bin)));
  }
}
