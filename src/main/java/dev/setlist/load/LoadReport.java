package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The results of a load test, while it runs or after it ends.
 *
 * @param trial the trial to show: the latest, or the best once a search has ended
 * @param search the finished trials of a search for the highest rate; null if this is not a search
 * @param phase what the test is doing; null once it has ended
 * @param warmUpAccepted arrivals accepted during the warm-up, which no other figure includes
 */
public record LoadReport(
    TrialReport trial,
    @Nullable List<TrialReport> search,
    @Nullable String phase,
    long warmUpAccepted,
    boolean interrupted) {

  public boolean passed() {
    return trial.passed() && (search == null || !trial.interrupted());
  }

  /** Whether nothing was sent, because no run could be started. */
  public boolean unreachable() {
    return trial.unreachable();
  }

  /** The failure that makes the test invalid, whatever it measured. */
  public Optional<String> problem() {
    return Optional.ofNullable(trial.problem());
  }

  public Report toReport() {
    return new LoadSummary(this).toReport();
  }

  public byte[] json() {
    return (LoadJson.of(this) + "\n").getBytes(UTF_8);
  }

  /** The progress line for a terminal. */
  public String progressLine() {
    Totals total = trial.total();
    double rate =
        trial.feeds().stream()
            .map(FeedReport::periods)
            .mapToDouble(
                periods -> periods.isEmpty() ? 0 : periods.get(periods.size() - 1).accepted())
            .sum();
    return String.format(
        Locale.ROOT,
        "%s %3.0f%%  %s/s  p99 %s  accepted %,d  not accepted %,d",
        phase,
        100 * Objects.requireNonNullElse(trial.progress(), 1.0),
        Figures.whole(rate),
        LoadTables.millis(total.percentileMillis(99)),
        total.accepted(),
        total.planned() - total.accepted());
  }
}
