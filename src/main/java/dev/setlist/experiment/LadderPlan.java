package dev.setlist.experiment;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.Engine;
import dev.setlist.ladder.LadderResult;
import dev.setlist.ladder.Ladders;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.audience.LogAudience;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.ToldProposal;
import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.scenario.inspect.Inspector;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The ladder that a comparison ends with. A table or a log that hides nothing gets what {@code
 * inspect} proposes.
 *
 * @param changes the fields that the user has set in the file, by path
 * @param asked whether the user asked for a ladder. Generated tastes get a proposal only then.
 */
record LadderPlan(ScenarioDocument file, Map<String, Node> changes, boolean asked) {
  CompletableFuture<LadderResult> compute(
      Function<ScenarioDocument, Scenario> resolver,
      Engine engine,
      Executor workers,
      BooleanSupplier stopped) {
    List<String> notes = new ArrayList<>();
    Scenario scenario = resolver.apply(asLog(notes).orElse(file));
    Optional<ToldProposal> proposal =
        Ladders.hasRungs(scenario) || (file.generatesTastes() && !asked)
            ? Optional.empty()
            : ToldProposal.of(file, scenario);
    if (proposal.isPresent()) {
      scenario = resolver.apply(proposal.get().applyTo(file));
      notes.add(describe(proposal.get()));
    }
    if (Ladders.hasRungs(scenario) && file.generatesTastes()) {
      notes.add("The tastes are generated, so these gains say nothing about your real listeners.");
    }
    return Ladders.compute(scenario, engine, workers, stopped)
        .thenApply(result -> result.withNotes(notes));
  }

  /** A bare file is a table, unless {@code inspect} finds a log that is long enough to divide. */
  private Optional<ScenarioDocument> asLog(List<String> notes) {
    Input table = file.bareTable().orElse(null);
    List<String> given =
        changes.keySet().stream().filter(path -> path.startsWith("audience")).toList();
    if (table == null || !given.stream().allMatch(LadderPlan::isAboutReading)) {
      return Optional.empty();
    }
    Inspection found =
        Inspector.inspect(
            table,
            table.name(),
            given.stream()
                .map(path -> path + "=" + requireNonNull(changes.get(path)).written())
                .toList(),
            (document, listener) -> document.resolve(null, listener),
            LoadListener.SILENT);
    if (found.settings().stream().noneMatch(setting -> setting.startsWith("audience.holdOut="))) {
      return Optional.empty();
    }
    ScenarioDocument log = file;
    List<String> applied = new ArrayList<>();
    for (String setting : found.settings()) {
      String[] parts = setting.split("=", 2);
      if (!changes.containsKey(parts[0])) {
        log = log.with(parts[0], parts[1]);
        applied.add(setting);
      }
    }
    notes.add(
        "The file has times, so these gains were worked out on its last part, as inspect proposes: "
            + String.join(", ", applied)
            + ". They assume that you recognise each listener who returns.");
    return Optional.of(log);
  }

  /**
   * Any other field of an audience, such as its type or budget, says what the file is taken for.
   */
  private static boolean isAboutReading(String path) {
    return new LogAudience()
        .fields().stream().anyMatch(field -> path.equals("audience." + field.name()));
  }

  private static String describe(ToldProposal proposal) {
    String settings =
        proposal.settings().entrySet().stream()
            .map(setting -> setting.getKey() + ": " + setting.getValue())
            .collect(Collectors.joining(" and "));
    return "The scenario hides nothing, so these gains were worked out with "
        + settings
        + ". That is, "
        + proposal.assumption()
        + ".";
  }
}
