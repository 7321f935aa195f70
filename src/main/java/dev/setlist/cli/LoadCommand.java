package dev.setlist.cli;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.Engine;
import dev.setlist.experiment.report.ReportPage;
import dev.setlist.load.LoadReport;
import dev.setlist.load.LoadTest;
import dev.setlist.load.Plan;
import dev.setlist.model.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Loads a server with synthetic arrivals, and reports how it held up. */
@Command(
    name = "load",
    description = "Sends arrivals to a server at planned rates, and measures how it holds up.",
    footer = {
      "  setlist load --demands 10000/s --duration 20s --threshold 'p99<100ms'",
      "  setlist load spike --report spike.html",
      "  setlist load --find-max --threshold 'p99<100ms'",
      "  setlist load --items 50k/s --url http://127.0.0.1:8080"
    })
final class LoadCommand implements Callable<Integer> {
  private static final String TRIAL_OF_A_SEARCH = "5s";

  private final Terminal terminal;
  private final Supplier<CompletableFuture<Engine>> engines;

  @Mixin private PlanOptions options = new PlanOptions();

  @Option(names = "--find-max", description = "Searches for the highest constant rate that passes.")
  private boolean findMax;

  @Mixin private RemoteOptions remote = new RemoteOptions();

  @Option(
      names = "--store",
      paramLabel = "DIR|JDBC_URL",
      description =
          "For a server of its own; none keeps runs in memory. Default: a temporary folder.")
  private @Nullable String store;

  @Option(names = "--json", description = "Prints the report as JSON, in place of the tables.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Writes the report as one HTML file, with charts.")
  private @Nullable Path reportFile;

  LoadCommand(Terminal terminal, Supplier<CompletableFuture<Engine>> engines) {
    this.terminal = terminal;
    this.engines = engines;
  }

  @Override
  public Integer call() throws IOException {
    String url = remote.url;
    String token = remote.token();
    if (url != null && store != null) {
      throw new BadInputException("--store is for a server of its own, so it cannot go with --url");
    }
    Plan plan = options.plan(findMax ? TRIAL_OF_A_SEARCH : null, terminal);
    try (PendingFile page = PendingFile.ifNamed(reportFile, terminal.filesRead());
        Interrupt interrupt = new Interrupt();
        OwnServer own = url == null ? new OwnServer(engines.get().join(), store) : null) {

      LoadTest.Mode mode =
          findMax
              ? LoadTest.Mode.FIND_MAX
              : own == null ? LoadTest.Mode.KEEP_RUNS : LoadTest.Mode.TIDY;
      LoadTest test =
          own == null
              ? new LoadTest(plan, mode, requireNonNull(url), token)
              : new LoadTest(plan, mode, own.url(), null);
      interrupt.onSignal(test::stop);
      LoadReport report =
          ProgressLine.follow(
              test::run, () -> terminal.progressLine().say(() -> test.report().line()));
      if (json) {
        terminal.out().write(report.json());
      } else {
        terminal.print(report.sheet());
      }
      if (page != null) {
        page.keep(ReportPage.html(report.sheet()));
        terminal.note("The charts are in " + reportFile);
      }
      report.problem().ifPresent(terminal::error);
      return report.unreachable() ? Main.BAD_INPUT : report.passed() ? Main.DONE : Main.MISSED;
    }
  }
}
