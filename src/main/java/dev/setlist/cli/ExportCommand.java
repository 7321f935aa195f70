package dev.setlist.cli;

import dev.setlist.policy.Policies;
import dev.setlist.scenario.explicit.ExplicitWriter;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Prints a scenario in the explicit form. */
@Command(
    name = "export",
    description = "Prints a scenario in the explicit form: every item and demand, as JSON.",
    footer = "  setlist export radio --seed 7 > radio-7.json")
final class ExportCommand extends Subcommand {

  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    ExplicitWriter.write(
        Policies.forExport(options.resolve(terminal, /* feed= */ null)), terminal.out());
    return Main.DONE;
  }
}
