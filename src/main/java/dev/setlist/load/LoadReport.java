package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.experiment.report.Figures;
import dev.setlist.experiment.report.Report;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A load test, so far or at its end.
 *
 * @param trial the one that the figures are of: the latest, or in the end a search's best
 * @param search each finished trial of a search for the highest rate; null if it is none
 * @param phase what the test is doing; null once it is over
 * @param warmUpAccepted arrivals that the server took beforehand, which are in no figure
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

  /** Why the test does not count, whatever its figures. */
  public Optional<String> problem() {
    return Optional.ofNullable(trial.problem());
  }

  public Report sheet() {
    return new LoadTables(this).sheet();
  }

  public byte[] json() {
    return (LoadJson.of(this) + "\n").getBytes(UTF_8);
  }

  /** One line on how it is going. */
  public String line() {
    Totals total = trial.total();
    double rate =
        trial.feeds().stream()
            .map(FeedReport::periods)
            .mapToDouble(
                periods -> periods.isEmpty() ? 0 : periods.get(periods.size() - 1).accepted())
            .sum();
    return String.format(
        Locale.ROOT,
        "%s %3.0f%%  %s/s  p99 %s  accepted %,d  not %,d",
        phase,
        100 * Objects.requireNonNullElse(trial.progress(), 1.0),
        Figures.whole(rate),
        LoadTables.millis(total.millisAt(99)),
        total.accepted(),
        total.planned() - total.accepted());
  }
}
