package dev.setlist.policy.search;

import dev.setlist.model.Scenario;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.Playthrough;
import dev.setlist.policy.online.PolicyView;
import dev.setlist.policy.online.SearchingPolicyType;
import dev.setlist.spi.AbstractExtension;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A policy that plays the list that the scenario holds for it, or else searches for one. */
abstract class ListPolicyType extends AbstractExtension implements SearchingPolicyType {
  private final BooleanSupplier cancelled;

  ListPolicyType(String name, String summary, BooleanSupplier cancelled) {
    super(name, summary);
    this.cancelled = cancelled;
  }

  /** What the search may read. It is taken at once, because a live run changes its catalog. */
  Scenario knownOf(Scenario scenario) {
    return scenario;
  }

  abstract Playthrough search(Scenario known);

  /** The search calls this often. */
  final void throwIfCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the run was stopped");
    }
  }

  @Override
  public final Scenario withPriorKnowledge(Scenario scenario) {
    return scenario.withList(name(), maker(scenario).get());
  }

  @Override
  public final OnlinePolicy create(PolicyView run) {
    return new ListPolicy(run.scenario(), maker(run.scenario()));
  }

  private Supplier<List<@Nullable String>> maker(Scenario scenario) {
    List<@Nullable String> held = scenario.lists().get(name());
    if (held != null) {
      return () -> held;
    }
    Scenario known = knownOf(scenario);
    return () -> ListPolicy.idsOf(search(known).choices(), known.catalog());
  }
}
