package dev.setlist.engine.live;

import dev.setlist.engine.live.history.StepTimings;
import dev.setlist.engine.live.journal.JournalBuffer;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.memory.MemoryBudget;
import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.state.RunSetup;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.utility.Likes;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small scenarios and limits for the tests of live runs. */
public final class Fixtures {
  public static final LiveLimits LIMITS = new LiveLimits(10_000, 10_000, 10_000, 1L << 30, 100);

  /** For a request whose reply is never sent. */
  public static final Caller CALLER = new Caller(null, 1);

  private Fixtures() {}

  /** A function-arriving scenario over the items a, b and c. */
  public static Scenario.Builder abc() {
    return Scenario.builder(Model.FUNCTION_ARRIVING).items(items("a", "b", "c"));
  }

  /** One demand per step, each with budget 2 and one liked item. */
  public static List<Demand> onePerStep(int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> likes("g" + n, 2, List.of("a", "b", "c").get(n % 3)).arrivingAt(n))
        .toList();
  }

  public static List<Item> items(String... ids) {
    return Stream.of(ids).map(Item::of).toList();
  }

  public static Demand likes(String id, int budget, String... items) {
    return Demand.of(id, budget, Likes.of(items));
  }

  public static List<Posted<Demand>> untimed(Demand... demands) {
    return posted(List.of(demands));
  }

  public static <T> List<Posted<T>> posted(List<T> arrivals) {
    return arrivals.stream().map(arrival -> new Posted<>(arrival, false)).toList();
  }

  /** The picks' item ids joined, with a dash for a step without an item. */
  public static String sequence(List<Pick> picks) {
    return picks.stream()
        .map(pick -> pick.item() == null ? "-" : pick.item().id())
        .collect(Collectors.joining());
  }

  public static RunSetup setup(Scenario scenario, boolean open, LiveLimits limits) {
    return new RunSetup(
        List.of(scenario),
        open,
        limits,
        new StepTimings(nanos -> {}),
        () -> false,
        MemoryBudget.alone(limits.bytes()),
        null);
  }

  public static JournalBuffer unstored() {
    return new JournalBuffer(false, List.of(), records -> Long.MAX_VALUE, LIMITS.bytes());
  }
}
