package dev.setlist.cli;

import static java.util.Objects.requireNonNull;

import dev.setlist.load.LoadReport;
import dev.setlist.load.LoadTest;
import dev.setlist.load.Plan;
import dev.setlist.load.TrialReport;
import dev.setlist.model.BadInputException;
import dev.setlist.server.report.ReportPage;
import dev.setlist.server.report.ReportText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "load",
    description =
        "Sends arrivals to a server at planned rates, and measures throughput and latency.",
    footer = {
      "  setlist load --demands 10000/s --duration 20s --threshold 'p99<100ms'",
      "  setlist load spike --report spike.html",
      "  setlist load --find-max --threshold 'p99<100ms'",
      "  setlist load --items 50k/s --url http://127.0.0.1:8080"
    })
final class LoadCommand extends Subcommand {

  @Mixin private PlanOptions options = new PlanOptions();

  @Option(names = "--find-max", description = "Searches for the highest constant rate that passes.")
  private boolean findMax;

  @Mixin private RemoteOptions remote = new RemoteOptions();

  @Option(
      names = "--store",
      paramLabel = "DIR|JDBC_URL",
      description =
          "The store of the server that is started without --url; `none` keeps runs in memory."
              + " Default: a temporary folder.")
  private @Nullable String store;

  @Option(names = "--json", description = "Prints the report as JSON, instead of tables.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Writes the report as one HTML file, with charts.")
  private @Nullable Path reportFile;

  @Override
  int run(Terminal terminal) throws IOException {
    String url = remote.url;
    String token = remote.token();
    if (url != null && store != null) {
      throw new BadInputException(
          "--store cannot be used with --url: that server has its own store");
    }
    Plan plan = options.plan(findMax, terminal);
    try (OutputFiles files = new OutputFiles(reportFile);
        Interrupt interrupt = new Interrupt();
        LocalServer localServer =
            url == null ? new LocalServer(startEngine().join(), store) : null) {
      files.requireNotInput(terminal.filesRead());
      LoadTest test =
          localServer == null
              ? new LoadTest(plan, /* keepRuns= */ true, requireNonNull(url), token)
              : new LoadTest(plan, /* keepRuns= */ false, localServer.url(), localServer.token());
      interrupt.onSignal(test::stop);
      LoadReport report =
          ProgressLine.follow(
              test::run, () -> terminal.progressLine().say(() -> test.report().progressLine()));
      if (json) {
        terminal.out().write(report.json());
      } else {
        terminal.print(ReportText.lines(report.toReport()));
      }
      if (reportFile != null) {
        files.commit(reportFile, ReportPage.html(report.toReport()));
        terminal.note("The charts are in " + reportFile);
      }
      TrialReport trial = report.trial();
      Optional.ofNullable(trial.problem()).ifPresent(terminal::error);
      return trial.unreachable() ? Main.BAD_INPUT : report.passed() ? Main.DONE : Main.MISSED;
    }
  }
}
