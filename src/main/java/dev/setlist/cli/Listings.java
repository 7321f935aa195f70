package dev.setlist.cli;

import dev.setlist.experiment.ExperimentFile;
import dev.setlist.load.PlanFile;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Model;
import dev.setlist.model.Spelling;
import dev.setlist.plugin.ExtensionKind;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Extension;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Registry;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that show what comes with Setlist. */
final class Listings {
  private Listings() {}

  @Command(
      name = "list",
      description =
          "Lists the bundled simulations, experiments and load plans, and the policies, utilities,"
              + " constraints, audience sources and file formats.",
      footer = "  setlist list")
  static final class ListCommand extends Subcommand {
    @Override
    int run(Terminal terminal) throws IOException {
      StringBuilder text =
          new StringBuilder("Simulations (* needs data files; run it to learn which)\n");
      for (String name : Simulations.names()) {
        ScenarioFile file = ScenarioFile.bundled(name);
        text.append(entry(name + (file.needsData() ? " *" : ""), file.description()));
      }
      text.append("\nExperiments, for compare\n");
      for (String name : ExperimentFile.bundled().keySet()) {
        text.append(entry(name, ExperimentFile.open(name, LoadListener.SILENT).description()));
      }
      text.append("\nLoad plans\n");
      for (String name : PlanFile.bundled().keySet()) {
        text.append(entry(name, PlanFile.open(name, LoadListener.SILENT).description()));
      }
      for (Model model : Model.values()) {
        text.append("\nPolicies for ").append(model.id()).append(" scenarios\n");
        Policies.all(model).forEach(policy -> text.append(entry(policy)));
      }
      for (ExtensionKind kind : ExtensionKind.values()) {
        if (kind != ExtensionKind.POLICY) {
          text.append('\n').append(kind.title()).append('\n');
          kind.all().forEach(extension -> text.append(entry(extension)));
        }
      }
      terminal.print(text.toString());
      return Main.DONE;
    }

    private static String entry(Extension extension) {
      String mark = Registry.isPlugin(extension) ? " [plug-in]" : "";
      return entry(extension.name(), extension.summary() + mark);
    }

    private static String entry(String name, String summary) {
      return Phrases.format("  %-19s %s\n", name, summary);
    }
  }

  @Command(
      name = "show",
      description = "Prints the YAML of anything bundled, to read or to start from.",
      footer = "  setlist show radio > mine.yaml")
  static final class ShowCommand extends Subcommand {

    @Parameters(paramLabel = "NAME", description = "A name from `setlist list`.")
    private String name = "";

    @Override
    int run(Terminal terminal) throws IOException {
      Map<String, String> texts = new LinkedHashMap<>();
      Simulations.names()
          .forEach(simulation -> texts.put(simulation, Simulations.text(simulation)));
      texts.putAll(ExperimentFile.bundled());
      texts.putAll(PlanFile.bundled());
      String text = texts.get(name);
      if (text == null) {
        throw new BadInputException(Spelling.unknown("simulation", name, texts.keySet()));
      }
      terminal.print(text);
      return Main.DONE;
    }
  }

  @Command(
      name = "schema",
      description = "Prints the JSON Schema of scenario files, for editors.",
      footer = "  setlist schema > scenario.schema.json")
  static final class SchemaCommand extends Subcommand {
    @Override
    int run(Terminal terminal) throws IOException {
      terminal.print(Simulations.schema());
      return Main.DONE;
    }
  }
}
