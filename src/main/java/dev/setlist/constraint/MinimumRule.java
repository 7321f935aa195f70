package dev.setlist.constraint;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.OrderedStarts;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spans;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Rule;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Follows {@link RequiredStarts} in one run, and says when the next start is due. It bars nothing.
 * The starts are spread evenly over those steps of a span at which the items may start.
 */
public final class MinimumRule implements Rule {
  /** A longer span is tested for open times at this many steps. */
  private static final int MAX_STEPS_TESTED = 512;

  private static final int MAX_ITEMS_TESTED = 64;

  /**
   * A start waits for the middle of its share of the span only if so many items fit in that share.
   */
  private static final int ITEMS_IN_ROOMY_SHARE = 16;

  /**
   * What a span still lacks.
   *
   * @param due the step from which the next start is overdue
   * @param early whether a start now would not be far ahead of an even pace
   * @param last the last step at which one of the items may start
   */
  public record Need(
      MinimumRule rule,
      Spans.Span span,
      int missing,
      long due,
      boolean early,
      long last,
      Speed speed) {
    /** The last step for the first of so many starts. */
    public long latestStart(int starts) {
      return last - speed.stepsBetween(starts);
    }
  }

  /**
   * How fast the items can follow each other.
   *
   * @param shortest the steps that the shortest of them fills
   * @param startsByWindow for some numbers of steps, the most starts that the limits allow in them
   */
  public record Speed(int shortest, Map<Integer, Long> startsByWindow) {
    /** The fewest steps from the first of so many starts to the last. */
    long stepsBetween(int starts) {
      long steps = (starts - 1L) * shortest;
      for (Map.Entry<Integer, Long> window : startsByWindow.entrySet()) {
        steps = Math.max(steps, (starts - 1) / window.getValue() * window.getKey());
      }
      return steps;
    }
  }

  /**
   * @param open steps at which some item may start, evenly spaced
   * @param delay the part of its share that a start may wait
   */
  private record Pace(long[] open, double delay, Speed speed) {}

  private final RequiredStarts required;
  private final Catalog catalog;
  private final Set<String> pinned;
  private final List<OpenTimes> openTimes;
  private final List<OrderedStarts> orders;
  private final List<GroupLimit> limits;
  private final SpanCounts counts;

  /** The available items that count. The one that was played longest ago comes first. */
  private final IntLinkedOpenHashSet members = new IntLinkedOpenHashSet();

  private final Map<Spans.Span, Pace> paces = new HashMap<>();

  MinimumRule(RequiredStarts required, Scenario scenario) {
    this.required = required;
    catalog = scenario.catalog();
    pinned = scenario.pinnedItems();
    openTimes = ConstraintTypes.only(OpenTimes.class, scenario.allConstraints());
    orders = ConstraintTypes.only(OrderedStarts.class, scenario.allConstraints());
    limits = ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::groupLimit);
    counts = new SpanCounts(required.spans());
  }

  public boolean counts(int item) {
    return members.contains(item);
  }

  /** Of the items that count and pass the test, the one that has gone longest unplayed. */
  public int longestUnplayed(IntPredicate test) {
    for (IntIterator items = members.iterator(); items.hasNext(); ) {
      int item = items.nextInt();
      if (test.test(item)) {
        return item;
      }
    }
    return NONE;
  }

  /** What is lacking in the spans that hold this step, and in those that start next. */
  public List<Need> needs(long step) {
    long next = required.spans().nextStart(step);
    List<Spans.Span> spans =
        required.spans().overlapping(step, (next == Spans.NEVER ? step : next) + 1);
    paces.keySet().removeIf(span -> span.until() <= step);
    List<Need> needs = new ArrayList<>();
    for (Spans.Span span : spans) {
      int done = counts.in(span);
      if (done < required.min() && !members.isEmpty()) {
        Pace pace = paces.computeIfAbsent(span, this::paceOf);
        int lead = Math.max(2, required.min() / 4);
        needs.add(
            new Need(
                this,
                span,
                required.min() - done,
                stepOf(pace, done + pace.delay()),
                stepOf(pace, Math.max(0, done - lead)) <= step,
                pace.open()[pace.open().length - 1],
                pace.speed()));
      }
    }
    return needs;
  }

  private long stepOf(Pace pace, double starts) {
    return pace.open()[(int) (starts * pace.open().length / required.min())];
  }

  private Pace paceOf(Spans.Span span) {
    List<Item> items = members.intStream().sorted().mapToObj(catalog::get).toList();
    int gap = items.size() / MAX_ITEMS_TESTED + 1;
    List<Item> tested =
        IntStream.range(0, items.size()).filter(i -> i % gap == 0).mapToObj(items::get).toList();
    long length = span.until() - span.from();
    int count = (int) Math.min(MAX_STEPS_TESTED, length);
    double spacing = (double) (length - 1) / Math.max(1, count - 1);
    long[] open =
        IntStream.range(0, count)
            .mapToLong(i -> span.from() + Math.round(i * spacing))
            .filter(step -> tested.stream().anyMatch(item -> isOpen(item, step)))
            .toArray();
    IntSummaryStatistics durations = items.stream().mapToInt(Item::duration).summaryStatistics();
    int window =
        limits.stream()
            .filter(limit -> limit.groupOf(items.get(0)) != null)
            .mapToInt(GroupLimit::window)
            .max()
            .orElse(0);
    double share = open.length * spacing / required.min();
    boolean isRoomy = share >= Math.max(window, (double) ITEMS_IN_ROOMY_SHARE * durations.getMax());
    // The sample may have missed the few items or steps that are open.
    return new Pace(
        open.length == 0 ? new long[] {span.from()} : open,
        isRoomy ? 0.5 : 0,
        new Speed(durations.getMin(), startsByWindow(items)));
  }

  private Map<Integer, Long> startsByWindow(List<Item> items) {
    Map<Integer, Long> most = new HashMap<>();
    for (GroupLimit limit : limits) {
      if (items.stream().allMatch(item -> limit.groupOf(item) != null)) {
        long starts =
            items.stream()
                .map(limit::groupOf)
                .flatMap(Stream::ofNullable)
                .distinct()
                .mapToLong(limit::limitOf)
                .sum();
        most.merge(limit.window(), Math.max(1, starts), Math::min);
      }
    }
    return most;
  }

  private boolean isOpen(Item item, long step) {
    return openTimes.stream().allMatch(rule -> !rule.appliesTo(item) || rule.isOpenAt(step))
        && orders.stream()
            .allMatch(
                rule ->
                    !rule.spans().contains(step)
                        || IntStream.range(0, rule.period())
                            .anyMatch(position -> rule.fits(position, item)));
  }

  @Override
  public boolean allows(int item, long step) {
    return true;
  }

  @Override
  public void advance(int item, long step) {
    if (item != NONE && required.counts(catalog.get(item))) {
      counts.add(step);
      moveToLast(item);
    }
  }

  private void moveToLast(int item) {
    if (members.contains(item)) {
      members.addAndMoveToLast(item);
    }
  }

  @Override
  public void itemAdded(int item) {
    if (required.counts(catalog.get(item)) && !pinned.contains(catalog.get(item).id())) {
      members.add(item);
      paces.clear();
    }
  }

  @Override
  public void itemRemoved(int item) {
    if (members.remove(item)) {
      paces.clear();
    }
  }

  @Override
  public double[] save() {
    return Stream.of(
            new double[] {members.size()},
            members.intStream().asDoubleStream().toArray(),
            counts.save())
        .flatMapToDouble(DoubleStream::of)
        .toArray();
  }

  @Override
  public void restore(double[] saved) {
    int end = 1 + (int) saved[0];
    Arrays.stream(saved, 1, end).forEach(item -> moveToLast((int) item));
    counts.restore(Arrays.copyOfRange(saved, end, saved.length));
  }
}
