package dev.setlist.policy.online;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.ConstraintType;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives a name to a schedule that was edited by hand, such as {@code edited-plan} for one that
 * {@code plan} made. {@link Refill} plays it. It is in no registry.
 */
public final class EditedPolicy extends AbstractExtension implements OnlinePolicyType {
  /** The scenario's list that holds the schedule before the edits. */
  public static final String EARLIER = "earlier";

  /** The same list without the picks that were taken out. */
  public static final String KEPT = "kept";

  private static final String PREFIX = "edited-";

  public EditedPolicy(String name) {
    super(name, "an earlier schedule, filled in around its locks");
  }

  public static boolean isOne(String name) {
    return name.startsWith(PREFIX);
  }

  /** The policy that made the first schedule. Any other name stays as it is. */
  public static String original(String name) {
    return isOne(name) ? name.substring(PREFIX.length()) : name;
  }

  public static String nameFor(String policy) {
    return PREFIX + original(policy);
  }

  /** A sequence as these lists hold it: its ids in order, with a null for each silent step. */
  public static List<@Nullable String> listOf(List<@Nullable Item> sequence) {
    List<@Nullable String> ids = new ArrayList<>();
    for (int step = 0; step < sequence.size(); ) {
      Item item = sequence.get(step);
      ids.add(item == null ? null : item.id());
      step += item == null ? 1 : item.duration();
    }
    return ids;
  }

  /** The catalog index of the item that such a list starts at each step. */
  public static NavigableMap<Long, Integer> startsOf(List<@Nullable String> ids, Catalog catalog) {
    NavigableMap<Long, Integer> starts = new TreeMap<>();
    long step = 0;
    for (String id : ids) {
      if (id == null) {
        step++;
      } else {
        starts.put(step, catalog.indexOf(id));
        step += catalog.get(catalog.indexOf(id)).duration();
      }
    }
    return starts;
  }

  /** Why a schedule of the scenario cannot be edited, or empty if it can. */
  public static Optional<String> whyNotFor(Scenario scenario) {
    if (scenario.pool().isPresent() || !scenario.listsItems()) {
      return Optional.of("only a scenario that lists its items, and has no pool, can be edited");
    }
    return ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::startSteps).isEmpty()
        ? Optional.empty()
        : Optional.of("a schedule whose times a player set cannot be edited");
  }

  @Override
  public Optional<String> objection(Scenario scenario) {
    return scenario.lists().keySet().containsAll(List.of(EARLIER, KEPT))
        ? whyNotFor(scenario)
        : Optional.of(
            name() + " plays a schedule that was edited on a run's page, and needs its lists");
  }

  @Override
  public OnlinePolicy create(PolicyView run) {
    return new Refill(run);
  }
}
