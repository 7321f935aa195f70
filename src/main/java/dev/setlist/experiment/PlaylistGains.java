package dev.setlist.experiment;

import static dev.setlist.ladder.LadderText.signed;

import dev.setlist.server.report.Columns;
import dev.setlist.server.report.Report;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Says how much better each policy does than the user's own playlist, on the same audiences.
 *
 * @param playlist its position among the policies
 */
record PlaylistGains(ComparisonResults results, int playlist) {
  static final String POLICY = "playlist";

  /** Empty unless the playlist is compared with another policy. */
  static Optional<PlaylistGains> of(ComparisonResults results) {
    List<String> policies = results.experiment().policies();
    return policies.contains(POLICY) && policies.size() > 1 && !results.experiment().timed()
        ? Optional.of(new PlaylistGains(results, policies.indexOf(POLICY)))
        : Optional.empty();
  }

  /** The gain over the playlist, as a share of the playlist's figure. */
  Estimate gain(PolicySummary summary, ToDoubleFunction<PolicyRun> measure) {
    return Estimate.ofGain(
        summary.samples(summary.policy(), measure), summary.samples(playlist, measure));
  }

  private List<PolicySummary> bestFirst() {
    return results.bestFirst().stream().filter(line -> line.policy() != playlist).toList();
  }

  Report.Table table() {
    Columns<PolicySummary> columns =
        results.experiment().settingColumns(bestFirst(), PolicySummary::variant);
    columns.add("policy", PolicySummary::name);
    columns.number("utility", line -> interval(gain(line, PolicyRun::utility)));
    if (results.anyPatience()) {
      columns.number("time listened", line -> interval(gain(line, PolicyRun::stepsListened)));
    }
    return columns.table("Gain over the playlist");
  }

  /** The best policy's gain in a sentence. With several settings there is only the table. */
  Optional<Report.Verdict> verdict() {
    return results.experiment().variants().size() > 1
        ? Optional.empty()
        : bestFirst().stream()
            .filter(line -> !results.experiment().yardsticks().contains(line.name()))
            .findFirst()
            .map(this::verdict);
  }

  private Report.Verdict verdict(PolicySummary best) {
    Estimate estimate = gain(best, PolicyRun::utility);
    double gain = estimate.mean();
    double margin = estimate.margin();
    if (Double.isNaN(gain)) {
      return new Report.Verdict(
          false,
          "The playlist gives this audience no utility, so there is no percentage to state.");
    }
    String advantage = results.experiment().advantages().get(best.name());
    String finding =
        String.format(
            Locale.ROOT,
            "%s gives %,.1f%% %s utility than the playlist",
            best.name() + (advantage == null ? "" : ", " + advantage + ","),
            100 * Math.abs(gain),
            gain < 0 ? "less" : "more");
    String doubt;
    if (Double.isNaN(margin)) {
      doubt = ". One seed gives no interval.";
    } else if (margin == 0) {
      doubt = ". Every seed gave this figure, so there is no interval.";
    } else {
      doubt =
          " (95% interval: "
              + signed(gain - margin)
              + " to "
              + signed(gain + margin)
              + ")."
              + (Math.abs(gain) <= margin ? " That may be chance." : "");
    }
    return new Report.Verdict(gain > 0 && !(gain <= margin), finding + doubt);
  }

  private static String interval(Estimate gain) {
    return Double.isNaN(gain.mean())
        ? "-"
        : signed(gain.mean())
            + (gain.hasMargin()
                ? String.format(Locale.ROOT, " ± %,.1f%%", 100 * gain.margin())
                : "");
  }
}
