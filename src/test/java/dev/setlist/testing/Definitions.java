package dev.setlist.testing;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Constraint;
import dev.setlist.model.Demand;
import dev.setlist.model.Hours;
import dev.setlist.model.Item;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Pin;
import dev.setlist.model.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A slow reference implementation, straight from the definitions, to test the fast code against.
 */
public final class Definitions {
  private Definitions() {}

  public static double utility(Scenario scenario, List<Item> sequence) {
    double total = 0;
    for (Demand demand : scenario.demands()) {
      total += utility(demand, sequence);
    }
    return total;
  }

  public static double utility(Demand demand, List<Item> sequence) {
    Set<Item> served = new LinkedHashSet<>();
    for (int slot : slotsSeen(demand, sequence)) {
      if (slot < sequence.size() && sequence.get(slot) != null) {
        served.add(sequence.get(slot));
      }
    }
    return demand.weight() * demand.utility().value(served);
  }

  /**
   * The slots that the demand sees before its patience runs out. Steps after the sequence are
   * empty.
   */
  public static int[] slotsSeen(Demand demand, List<Item> sequence) {
    int[] slots = demand.slots();
    if (demand.patience().isEmpty()) {
      return slots;
    }
    long gone = demand.arrival() + demand.patience().getAsInt();
    Set<Item> served = new LinkedHashSet<>();
    int seen = 0;
    for (; seen < slots.length && slots[seen] < gone; seen++) {
      Item item = slots[seen] < sequence.size() ? sequence.get(slots[seen]) : null;
      if (item != null) {
        double before = demand.utility().value(served);
        served.add(item);
        if (demand.utility().value(served) - before > 1e-12) {
          gone = (long) slots[seen] + item.duration() + demand.patience().getAsInt();
        }
      }
    }
    return Arrays.copyOf(slots, seen);
  }

  /** The length of a sequence if no demand runs out of patience. */
  public static int length(Scenario scenario) {
    return length(scenario, Demand::slots);
  }

  private static int length(Scenario scenario, Function<Demand, int[]> slots) {
    int length = 0;
    for (Demand demand : scenario.demands()) {
      length = Math.max(length, Arrays.stream(slots.apply(demand)).max().orElse(-1) + 1);
    }
    return length;
  }

  /** Whether one of these items still fills the step after them. */
  public static boolean isFilled(List<Item> before) {
    return IntStream.range(0, before.size())
        .anyMatch(t -> before.get(t) != null && t + before.get(t).duration() > before.size());
  }

  /** The id of the pinned item that is due right after these, or null. */
  public static String duePin(Scenario scenario, List<Item> before) {
    List<Pin> pins = pins(scenario);
    long[] due = pins.stream().mapToLong(Pin::at).toArray();
    for (int t = 0; t <= before.size(); t++) {
      int first = -1;
      for (int pin = 0; pin < due.length; pin++) {
        first = due[pin] <= t && (first < 0 || due[pin] < due[first]) ? pin : first;
      }
      if (t == before.size()) {
        return first < 0 ? null : pins.get(first).item();
      }
      while (first >= 0 && before.get(t) != null && due[first] <= t) {
        due[first] =
            pins.get(first).every() == 0 ? Long.MAX_VALUE : due[first] + pins.get(first).every();
      }
    }
    throw new AssertionError();
  }

  private static List<Pin> pins(Scenario scenario) {
    return scenario.allConstraints().stream()
        .filter(Pin.class::isInstance)
        .map(Pin.class::cast)
        .toList();
  }

  private static boolean isPinned(Scenario scenario, Item item) {
    return pins(scenario).stream().anyMatch(pin -> pin.item().equals(item.id()));
  }

  /** Whether the step after these may stay empty. */
  public static boolean allowsSilence(Scenario scenario, List<Item> before) {
    return isFilled(before)
        || (duePin(scenario, before) == null
            && (!scenario.allConstraints().contains(new NoSilence())
                || scenario.catalog().items().stream()
                    .noneMatch(item -> allows(scenario, before, item))));
  }

  /** Whether the item may be placed right after these. */
  public static boolean allows(Scenario scenario, List<Item> before, Item item) {
    String pinned = duePin(scenario, before);
    if (isFilled(before) || pinned != null) {
      return !isFilled(before) && item.id().equals(pinned);
    }
    return isAvailable(scenario, before.size(), item)
        && keepsLimits(
            scenario,
            before.stream()
                .map(other -> other == null || isPinned(scenario, other) ? null : other)
                .toList(),
            item);
  }

  private static boolean isAvailable(Scenario scenario, int step, Item item) {
    for (AnyConstraint constraint : scenario.allConstraints()) {
      if (constraint instanceof Hours hours
          && hours.group().equals(item.groups().get(hours.by()))) {
        int now = step % hours.every();
        boolean started = now >= hours.from();
        boolean ended = now >= hours.until();
        if (hours.until() < hours.from() ? !started && ended : !started || ended) {
          return false;
        }
      }
    }
    return item.from() <= step && step < item.until() && !isPinned(scenario, item);
  }

  private static boolean keepsLimits(Scenario scenario, List<Item> before, Item item) {
    if (!scenario.repeats() && before.contains(item)) {
      return false;
    }
    for (Constraint constraint : scenario.constraints()) {
      if (constraint instanceof Constraint.Cooldown cooldown
          && last(before, cooldown.steps()).contains(item)) {
        return false;
      }
      if (constraint instanceof Constraint.Quota quota && item.groups().containsKey(quota.by())) {
        String group = item.groups().get(quota.by());
        long placed =
            last(before, quota.window() == 0 ? before.size() : quota.window() - 1).stream()
                .filter(other -> other != null && group.equals(other.groups().get(quota.by())))
                .count();
        if (placed >= quota.limits().getOrDefault(group, quota.max())) {
          return false;
        }
      }
    }
    return true;
  }

  public static boolean isFeasible(Scenario scenario, List<Item> sequence) {
    return sequence.size() == length(scenario, demand -> slotsSeen(demand, sequence))
        && IntStream.range(0, sequence.size())
            .allMatch(
                t ->
                    sequence.get(t) == null
                        ? allowsSilence(scenario, sequence.subList(0, t))
                        : allows(scenario, sequence.subList(0, t), sequence.get(t)));
  }

  /** The best utility of any feasible sequence, by trying them all. */
  public static double optimum(Scenario scenario) {
    return best(scenario, new ArrayList<>(), length(scenario));
  }

  private static double best(Scenario scenario, List<Item> prefix, int length) {
    if (prefix.size() == length) {
      return utility(scenario, prefix);
    }
    double best = allowsSilence(scenario, prefix) ? best(scenario, plus(prefix, null), length) : 0;
    for (Item item : scenario.items()) {
      if (allows(scenario, prefix, item)) {
        best = Math.max(best, best(scenario, plus(prefix, item), length));
      }
    }
    return best;
  }

  public static List<Item> plus(List<Item> prefix, Item item) {
    List<Item> longer = new ArrayList<>(prefix);
    longer.add(item);
    return longer;
  }

  private static List<Item> last(List<Item> items, int count) {
    return items.subList(Math.max(0, items.size() - count), items.size());
  }
}
