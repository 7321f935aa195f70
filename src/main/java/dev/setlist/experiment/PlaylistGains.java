package dev.setlist.experiment;

import dev.setlist.server.report.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Says how much better each policy does than the user's own playlist, on the same audiences. */
final class PlaylistGains {
  static final String POLICY = "playlist";

  /** A policy's gains over the playlist, as shares of the playlist's figures. */
  record Gain(String policy, Estimate utility, Estimate listened) {}

  private final ComparisonResults results;
  private final Experiment experiment;
  private final int playlist;

  private PlaylistGains(ComparisonResults results) {
    this.results = results;
    experiment = results.experiment();
    playlist = experiment.policies().indexOf(POLICY);
  }

  /** Empty unless the playlist is compared with another policy. */
  static Optional<PlaylistGains> of(ComparisonResults results) {
    List<String> policies = results.experiment().policies();
    return policies.contains(POLICY) && policies.size() > 1 && !results.experiment().timed()
        ? Optional.of(new PlaylistGains(results))
        : Optional.empty();
  }

  Gain gain(int variant, int policy) {
    return new Gain(
        experiment.policies().get(policy),
        estimate(variant, policy, PolicyRun::utility),
        estimate(variant, policy, run -> (double) run.stays().spent().steps()));
  }

  private Estimate estimate(int variant, int policy, ToDoubleFunction<PolicyRun> measure) {
    return Estimate.ofGain(samples(variant, policy, measure), samples(variant, playlist, measure));
  }

  private double[] samples(int variant, int policy, ToDoubleFunction<PolicyRun> measure) {
    return results.resultsOf(variant).stream()
        .map(seed -> seed.runs().get(policy))
        .mapToDouble(measure)
        .toArray();
  }

  private List<Gain> bestFirst(int variant) {
    return results.summaries(variant).stream()
        .filter(line -> line.policy() != playlist)
        .sorted(Comparator.comparingDouble(line -> -line.utility().mean()))
        .map(line -> gain(variant, line.policy()))
        .toList();
  }

  Report.Table table() {
    boolean impatient =
        results.seedResults().stream().anyMatch(seed -> seed.runs().get(0).stays().anyPatience());
    List<String> headings = new ArrayList<>(experiment.fields());
    headings.addAll(List.of("policy", "#utility"));
    if (impatient) {
      headings.add("#time listened");
    }
    List<List<String>> rows = new ArrayList<>();
    for (int variant = 0; variant < experiment.variants().size(); variant++) {
      for (Gain gain : bestFirst(variant)) {
        List<String> row = new ArrayList<>(experiment.variants().get(variant).values());
        row.addAll(List.of(gain.policy(), interval(gain.utility())));
        if (impatient) {
          row.add(interval(gain.listened()));
        }
        rows.add(row);
      }
    }
    return new Report.Table("Gain over the playlist", headings, rows);
  }

  /** The best policy's gain in a sentence. With several settings there is only the table. */
  Optional<Report.Verdict> verdict() {
    return experiment.variants().size() > 1
        ? Optional.empty()
        : bestFirst(0).stream().findFirst().map(PlaylistGains::verdict);
  }

  private static Report.Verdict verdict(Gain best) {
    double gain = best.utility().mean();
    double margin = best.utility().margin();
    if (Double.isNaN(gain)) {
      return new Report.Verdict(
          false,
          "The playlist gives this audience no utility, so there is no percentage to state.");
    }
    String finding =
        String.format(
            Locale.ROOT,
            "%s gives %,.1f%% %s utility than the playlist",
            best.policy(),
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
            + (Double.isNaN(gain.margin())
                ? ""
                : String.format(Locale.ROOT, " ± %,.1f%%", 100 * gain.margin()));
  }

  private static String signed(double share) {
    return String.format(Locale.ROOT, "%+,.1f%%", 100 * share);
  }
}
