package dev.setlist.cli;

import dev.setlist.store.Backup;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Copies a store. */
@Command(
    name = "backup",
    description = "Copies a server's store to a new folder, even while the server runs.",
    footer = {"  setlist backup backups/monday", "  setlist serve --store backups/monday"})
final class BackupCommand extends Subcommand {

  @Parameters(paramLabel = "TO", description = "A new or empty folder, which becomes a store.")
  private Path target = Path.of("");

  @Option(
      names = "--store",
      paramLabel = "DIR",
      description = "The store's folder. Default: setlist-store/8080.")
  private String store = Path.of("setlist-store", "8080").toString();

  @Override
  int run(Terminal terminal) throws IOException {
    long runs = Backup.copy(store, target);
    terminal.print("Copied " + runs + (runs == 1 ? " run" : " runs") + " to " + target + "\n");
    return Main.DONE;
  }
}
