package dev.setlist.cli;

import dev.setlist.scenario.explicit.ExplicitWriter;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Prints a scenario in the explicit form. */
@Command(
    name = "export",
    description = "Prints a scenario in the explicit form: every item and demand, as JSON.",
    footer = "  setlist export radio --seed 7 > radio-7.json")
final class ExportCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private ScenarioOptions options = new ScenarioOptions();

  ExportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    ExplicitWriter.write(options.resolve(options.file(terminal), terminal), terminal.out());
    return Main.DONE;
  }
}
