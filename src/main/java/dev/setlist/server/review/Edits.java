package dev.setlist.server.review;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.Locks;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.FixedStarts;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.Visit;
import dev.setlist.policy.online.Breach;
import dev.setlist.policy.online.Breaches;
import dev.setlist.scenario.document.Revisions;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.ServedSet;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Changes by hand to a finished run's picks. Not thread-safe. */
public final class Edits {
  /**
   * What the edits do while every other pick stays at its step.
   *
   * @param before the run's utility
   * @param after the utility with the edits, for the same demands
   * @param breaches those that the run does not have already
   */
  public record Check(double before, double after, BreachList breaches) {}

  private final RunSnapshot run;
  private final Scenario scenario;
  private final Scenario locked;
  private final List<@Nullable Item> earlier;
  private final List<@Nullable Item> kept;
  private final NavigableMap<Long, String> locks = new TreeMap<>();

  /**
   * Reads and checks the edits.
   *
   * @param body has {@code locks}, which replace the run's own, and the steps to {@code remove}
   */
  public Edits(RunSnapshot run, Node body) {
    this.run = run;
    scenario = run.finishedScenario();
    RuleReport.whyNoEdits(run)
        .ifPresent(
            why -> {
              throw new Refusal(Refusal.Kind.CONFLICT, why);
            });
    earlier = run.sequence();
    kept = new ArrayList<>(earlier);
    body.only("locks", "remove")
        .get("remove")
        .or(List.<Node>of(), Node::elements)
        .forEach(this::remove);
    if (body.has("locks")) {
      body.get("locks").elements().forEach(this::lock);
    } else {
      locks.putAll(Locks.of(scenario));
    }
    List<AnyConstraint> rules = new ArrayList<>(scenario.allConstraints());
    rules.removeIf(FixedStarts.class::isInstance);
    rules.add(Locks.fixing(locks));
    locked = scenario.withConstraints(rules);
    ConstraintTypes.requireFit(Locks.fixing(locks), locked);
  }

  private void remove(Node step) {
    int index = (int) step.wholeNumber(0, earlier.size() - 1L);
    Item item = earlier.get(index);
    if (item != null && scenario.pinnedItems().contains(item.id())) {
      throw step.error(Spelling.quote(item.id()) + " is pinned; change its rule instead");
    }
    kept.set(index, null);
  }

  private void lock(Node pick) {
    Node step = pick.only("step", "item").get("step");
    long at = step.wholeNumber(0, Long.MAX_VALUE / 4);
    String id = pick.get("item").text();
    if (at >= earlier.size() && !id.equals(Locks.of(scenario).get(at))) {
      throw step.error(Phrases.format("is past the run's last step, %,d", earlier.size() - 1));
    }
    if (locks.put(at, id) != null) {
      throw step.error("is locked twice");
    }
  }

  public Check check() {
    List<@Nullable Item> edited = new ArrayList<>(kept);
    Catalog catalog = scenario.catalog();
    locks
        .headMap((long) edited.size())
        .forEach((step, id) -> edited.set(step.intValue(), catalog.get(catalog.indexOf(id))));
    Set<List<Object>> known =
        Breaches.of(scenario, earlier, /* gapsAreSilent= */ true).stream()
            .map(Edits::identity)
            .collect(Collectors.toSet());
    List<Breach> added =
        Breaches.of(locked, edited, /* gapsAreSilent= */ true).stream()
            .filter(breach -> !known.contains(identity(breach)))
            .toList();
    return new Check(run.utility(), run.utility() + change(edited), BreachList.of(added));
  }

  private static List<Object> identity(Breach breach) {
    return List.of(breach.step(), breach.rule(), breach.detail());
  }

  /** Serves both sequences to the demands that could see a changed step. */
  private double change(List<@Nullable Item> edited) {
    NavigableSet<Long> changed = new TreeSet<>();
    IntStream.range(0, edited.size())
        .filter(step -> !Objects.equals(edited.get(step), earlier.get(step)))
        .forEach(step -> changed.add((long) step));
    List<Demand> affected =
        StreamSupport.stream(run.demands().spliterator(), false)
            .filter(
                demand ->
                    Objects.requireNonNullElse(changed.ceiling(demand.arrival()), Long.MAX_VALUE)
                        < demand.end())
            .toList();
    Replay.requireSteps(
        affected.stream().mapToLong(demand -> Math.min(demand.steps(), edited.size())).sum());
    return affected.stream()
        .mapToDouble(demand -> utility(demand, edited) - utility(demand, earlier))
        .sum();
  }

  private static double utility(Demand demand, List<@Nullable Item> sequence) {
    ServedSet served = UtilityTypes.newServedSet(demand.utility());
    return new Visit(demand, served::serve).seeAll(sequence).outcome().utility();
  }

  /** The fields that make the run's document fill in the rest. */
  public Map<String, String> fields(ScenarioDocument document) {
    return Revisions.edited(document, scenario, earlier, kept, locks);
  }
}
