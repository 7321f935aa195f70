package dev.setlist.engine.live.admission;

import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a posted demand must meet. */
public final class DemandCheck extends AdmissionCheck<Demand> {
  private final Scenario scenario;
  private final DemandRegistry registry;
  private final Set<String> newItems = new HashSet<>();
  private @Nullable Demand previous;

  public DemandCheck(Conditions run, Scenario scenario, DemandRegistry registry) {
    super("demand", run);
    this.scenario = scenario;
    this.registry = registry;
  }

  @Override
  String idOf(Demand demand) {
    return demand.id();
  }

  @Override
  List<Demand> find(String id) {
    Demand known = registry.asAccepted(id);
    return known == null ? List.of() : List.of(known);
  }

  @Override
  Demand validate(Posted<Demand> posted) {
    scenario.check(posted.value());
    Demand demand = posted.timed() ? posted.value() : posted.value().arrivingAt(run.step());
    if (!demand.hasBudget() && demand.leaves().isPresent()) {
      // Without this limit, finishing the run could take for ever.
      Limits.check("leaves", demand.leaves().getAsLong(), 0, demand.arrival() + Limits.STEPS);
    }
    requireNotPassed(demand.id(), "arrival", demand.arrival());
    Limits.check("arrival", demand.arrival(), run.step(), run.step() + Limits.STEPS);
    vectorLength = DemandRegistry.vectorLengthWith(demand, vectorLength);
    requireRoom(demand);
    return demand;
  }

  private void requireRoom(Demand demand) {
    if (registry.current() + accepted.size() >= run.max()) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "a run holds " + run.max() + " demands at once; wait until some have left");
    }
    reserve(registry.bytesOf(demand, previous), "wait until some have left");
    previous = demand;
    if (!scenario.listsItems()) {
      for (String id : demand.utility().namedItems().orElse(List.of())) {
        if (scenario.catalog().indexOf(id) < 0) {
          newItems.add(id);
        }
      }
    }
    if (!newItems.isEmpty() && scenario.catalog().size() + newItems.size() > run.max()) {
      throw new BadInputException("a run's catalog may grow to " + run.max() + " items")
          .asTooLarge();
    }
  }

  @Override
  boolean isRetry(Posted<Demand> posted, Demand known) {
    Demand demand = posted.value();
    return (!posted.timed() || demand.arrival() == known.arrival())
        && demand.budget() == known.budget()
        && demand.weight() == known.weight()
        && demand.leaves().equals(known.leaves())
        && demand.patience().equals(known.patience())
        && demand.utility().equals(known.utility())
        && demand.told().equals(known.told());
  }
}
