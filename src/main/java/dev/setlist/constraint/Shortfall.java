package dev.setlist.constraint;

import dev.setlist.model.FixedStarts;
import dev.setlist.model.Item;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The starts that one span of a minimum lacks.
 *
 * @param constraint the minimum's index among the scenario's constraints
 */
public record Shortfall(int constraint, Spans.Span span, int missing) {
  /**
   * Those of the spans that lie within a sequence.
   *
   * @param from the step of its first entry
   */
  public static List<Shortfall> of(Scenario scenario, List<@Nullable Item> sequence, long from) {
    List<Shortfall> found = new ArrayList<>();
    Set<String> pinned = scenario.pinnedItems();
    List<FixedStarts> locks = ConstraintTypes.only(FixedStarts.class, scenario.allConstraints());
    for (int index = 0; index < scenario.allConstraints().size(); index++) {
      if (scenario.allConstraints().get(index) instanceof RequiredStarts required) {
        long[] starts =
            LongStream.range(from, from + sequence.size())
                .filter(
                    step -> {
                      Item item = sequence.get((int) (step - from));
                      return item != null
                          && required.counts(item)
                          && (!pinned.contains(item.id())
                              || locks.stream().anyMatch(lock -> lock.picks().containsKey(step)));
                    })
                .toArray();
        long end = from + sequence.size();
        for (Spans.Span span : required.spans().overlapping(from, end)) {
          int missing = required.min() - before(starts, span.until()) + before(starts, span.from());
          if (missing > 0 && span.from() >= from && span.until() <= end) {
            found.add(new Shortfall(index, span, missing));
          }
        }
      }
    }
    return found;
  }

  public static long total(Scenario scenario, List<@Nullable Item> sequence, long from) {
    return of(scenario, sequence, from).stream().mapToLong(Shortfall::missing).sum();
  }

  private static int before(long[] starts, long step) {
    int found = Arrays.binarySearch(starts, step);
    return found < 0 ? -found - 1 : found;
  }
}
