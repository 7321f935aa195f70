package dev.setlist.cli;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.scenario.inspect.Inspector;
import dev.setlist.scenario.text.Input;
import dev.setlist.server.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Says what a data file holds. */
@Command(
    name = "inspect",
    description = "Says what a data file holds, and prints a scenario to start from.",
    footer = {
      "  setlist inspect plays.csv",
      "  setlist inspect plays.csv --set audience.item=track --scenario > mine.yaml"
    })
final class InspectCommand extends Subcommand {

  @Parameters(
      paramLabel = "FILE",
      description =
          "A table, log, catalog, playlist, scenario, or folder of histories; - reads standard"
              + " input.")
  private String file = "";

  @Option(
      names = "--set",
      paramLabel = "FIELD=VALUE",
      description = "Settles how the file is read, as in audience.item=track. May be repeated.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder that holds a scenario's data files.")
  private @Nullable Path data;

  @Option(names = "--json", description = "Prints the findings as JSON.")
  private boolean json;

  @Option(names = "--scenario", description = "Prints only the scenario.")
  private boolean scenarioOnly;

  @Override
  int run(Terminal terminal) throws IOException {
    if (json && scenarioOnly) {
      throw new BadInputException("give --json or --scenario, not both");
    }
    boolean piped = file.equals("-");
    Path path = ScenarioDocument.pathOf(piped ? "your-file" : file);
    Inspection found =
        Inspector.inspect(
            piped ? Input.of("standard input", terminal.in()) : Input.ofFileOrFolder(path),
            (piped ? path : path.toAbsolutePath().normalize()).toString(),
            settings,
            (document, listener) -> document.resolve(data, listener),
            terminal);
    String scenario = found.scenario();
    if (json) {
      terminal.print(Json.tree(found).toPrettyString() + "\n");
    } else if (!scenarioOnly) {
      terminal.print(InspectionText.of(found));
    } else if (scenario != null) {
      found.notes().forEach(terminal::note);
      terminal.print(scenario);
    }
    String problem = found.problem();
    if (problem != null || (scenarioOnly && scenario == null)) {
      throw new BadInputException(
          problem != null
              ? problem
              : file + ": there is no scenario to propose; this is " + found.summary());
    }
    return Main.DONE;
  }
}
