package dev.setlist.experiment;

import dev.setlist.model.Scenario;
import dev.setlist.scenario.document.ScenarioDocument;
import java.util.List;
import java.util.function.Function;

/**
 * What is to be compared, read and checked. Immutable.
 *
 * @param fields those of the scenario that are varied
 * @param jobs how many runs go at once
 * @param timed whether it is about running time alone
 * @param resolver reads a scenario's data, and draws nothing that its seed does not fix
 */
public record Experiment(
    String name,
    String description,
    List<String> policies,
    List<String> fields,
    List<Variant> setups,
    List<Long> seeds,
    boolean bounded,
    boolean timed,
    int jobs,
    List<String> notes,
    Function<ScenarioDocument, Scenario> resolver) {

  public int runs() {
    return policies.size() * setups.size() * seeds.size();
  }
}
