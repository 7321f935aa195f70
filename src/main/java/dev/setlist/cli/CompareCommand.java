package dev.setlist.cli;

import dev.setlist.engine.Engine;
import dev.setlist.experiment.Comparison;
import dev.setlist.experiment.ComparisonResults;
import dev.setlist.experiment.Experiment;
import dev.setlist.experiment.ExperimentFile;
import dev.setlist.experiment.RemoteRunner;
import dev.setlist.ladder.LadderResult;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.output.TrackPaths;
import dev.setlist.scenario.text.Documents;
import dev.setlist.server.report.ChartSvg;
import dev.setlist.server.report.Figures;
import dev.setlist.server.report.ReportPage;
import dev.setlist.server.report.ReportText;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description = "Compares policies on the same audiences, over settings and seeds.",
    footer = {
      "  setlist compare radio",
      "  setlist compare plays.csv --catalog tracks.csv --playlist current.m3u",
      "  setlist compare views.csv --playlist current.m3u --ladder only --m3u tomorrow.m3u",
      "  setlist compare radio --policies plan,greedy --vary audience.budget.mean=5,20,80",
      "  setlist compare paper-music --data ~/data --report music.html --csv music.csv"
    })
final class CompareCommand extends Subcommand {

  @Parameters(
      paramLabel = "SCENARIO",
      description =
          "A scenario as for `run`, an experiment file, or an experiment from `setlist list`.")
  private String source = "";

  @Option(
      names = {"--policies", "--policy"},
      split = ",",
      paramLabel = "P",
      description = "The policies to compare. Default: the best few that fit, and the baselines.")
  private List<String> policies = new ArrayList<>();

  @Option(
      names = "--vary",
      paramLabel = "FIELD=A,B,C",
      description = "Tries each value of a scenario's field. Repeat it to try every combination.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "The number of seeds. Default: 5, or 1 if all would have the same audience.")
  private @Nullable String seeds;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The first seed. Default: the scenario's, or 1.")
  private @Nullable String seed;

  @Option(
      names = "--set",
      paramLabel = "FIELD=VALUE",
      description = "Changes a field of the scenario. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Mixin private DataOption data = new DataOption();

  @Option(
      names = "--bound",
      negatable = true,
      description = "Whether to compute an upper bound for each audience. Default: yes.")
  private @Nullable Boolean bound;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "The number of parallel runs. Default: one per processor.")
  private @Nullable String jobs;

  @Option(
      names = "--ladder",
      paramLabel = "last|only|none",
      description =
          "Whether to give the gains of a file, of live choice and of knowing all tastes. Default:"
              + " last, after the policies.")
  private @Nullable String ladder;

  @Mixin private TrackOptions tracks = new TrackOptions();

  @Mixin private RemoteOptions remote = new RemoteOptions();

  @Option(names = "--json", description = "Prints the results as JSON, instead of tables.")
  private boolean json;

  @Option(names = "--figures", paramLabel = "FOLDER", description = "Writes each chart as SVG.")
  private @Nullable Path figuresFolder;

  @Option(names = "--csv", paramLabel = "FILE", description = "Writes a row for each run.")
  private @Nullable Path csvFile;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Writes the results as one HTML file, with charts.")
  private @Nullable Path reportFile;

  @Option(
      names = "--m3u",
      paramLabel = "FILE",
      description =
          "Writes the playlist for tomorrow: the file that the ladder's first rung scores.")
  private @Nullable Path m3uFile;

  @Override
  int run(Terminal terminal) throws IOException {
    if (csvFile != null
        && reportFile != null
        && csvFile.toAbsolutePath().normalize().equals(reportFile.toAbsolutePath().normalize())) {
      throw new BadInputException("--csv and --report must name different files");
    }
    String url = remote.url;
    String token = remote.token();
    CompletableFuture<Engine> starting = startEngine();
    Experiment experiment = file(terminal).resolve(data.folder, terminal);
    if (m3uFile != null && !experiment.hasLadder()) {
      throw new BadInputException(
          "--m3u writes the ladder's file, so it needs a ladder: arriving demands, one setting, and"
              + " neither timed nor --ladder none");
    }
    Engine engine = starting.join();
    try (RemoteRunner server =
            url == null ? null : new RemoteRunner(url, token, experiment.jobs());
        OutputFiles files = new OutputFiles(csvFile, reportFile, m3uFile);
        Interrupt interrupt = new Interrupt()) {
      files.requireNotInput(terminal.filesRead());
      OutputFiles.makeFolder(figuresFolder);
      Comparison comparison =
          new Comparison(experiment, engine, server == null ? engine::run : server);
      interrupt.onSignal(comparison::stop);
      ProgressLine progress = terminal.progressLine();
      Runnable redraw =
          () -> {
            if (comparison.runsDone() < experiment.runs()) {
              progress.show("Comparing", " runs", comparison.runsDone(), experiment.runs());
            } else {
              progress.say(() -> "Working out the answer");
            }
          };
      ComparisonResults results = ProgressLine.follow(comparison::run, redraw);
      if (json) {
        terminal.out().write(results.json());
      } else {
        terminal.print(ReportText.lines(results.toReport()));
      }
      write(experiment.name(), results, files, terminal);
      return Main.DONE;
    }
  }

  private void write(String name, ComparisonResults results, OutputFiles files, Terminal terminal)
      throws IOException {
    if (csvFile != null) {
      files.commit(csvFile, results.csv());
    }
    if (figuresFolder != null) {
      Map<String, byte[]> figures = ChartSvg.files(name, results.toReport().charts());
      files.commitAll(figuresFolder, figures);
      terminal.note("Wrote " + Figures.count(figures.size(), "figure") + " to " + figuresFolder);
    }
    if (reportFile != null) {
      files.commit(reportFile, ReportPage.html(results.toReport()));
      terminal.note("The charts are in " + reportFile);
    }
    LadderResult answer = results.ladder();
    if (m3uFile != null && answer != null) {
      LadderResult.Playlist playlist = answer.playlist();
      if (playlist == null) {
        throw new BadInputException("--m3u: " + answer.whyNoPlaylist());
      }
      files.commit(m3uFile, playlist.m3u(TrackPaths.from(m3uFile, playlist.scenario())));
      terminal.note("The file to play is " + m3uFile);
    } else if (answer != null && answer.playlist() != null && !json) {
      terminal.note("To get the file, add --m3u tomorrow.m3u");
    }
  }

  private ExperimentFile file(Terminal terminal) {
    ExperimentFile file = ExperimentFile.open(source, terminal);
    for (Map.Entry<String, String> setting : tracks.before(settings).entrySet()) {
      Node value = Documents.setting("--set", setting.getKey(), setting.getValue());
      file = file.with("--set", List.of("set", setting.getKey()), value);
    }
    Map<String, String> values = new LinkedHashMap<>();
    for (String option : varied) {
      String[] parts = option.split("=", 2);
      if (parts.length < 2) {
        throw new BadInputException("--vary: must be FIELD=A,B,C, not " + Spelling.quote(option));
      }
      String all = values.merge(parts[0], parts[1], (earlier, more) -> earlier + "," + more);
      Node list = Documents.setting("--vary", parts[0], "[" + all + "]");
      file = file.with("--vary", List.of("vary", parts[0]), list);
    }
    List<String> names = policies.stream().map(String::strip).toList();
    return file.with("--policies", List.of("policies"), names.isEmpty() ? null : names)
        .with("--seeds", List.of("seeds"), seeds)
        .with("--seed", List.of("seed"), seed)
        .with("--bound", List.of("bound"), bound)
        .with("--ladder", List.of("ladder"), ladder == null && m3uFile != null ? "last" : ladder)
        .with("--jobs", List.of("jobs"), jobs);
  }
}
