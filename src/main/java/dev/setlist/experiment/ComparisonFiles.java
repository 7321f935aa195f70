package dev.setlist.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.server.report.Figures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Writes a comparison's results as JSON or CSV. An unknown value is null or an empty cell. */
final class ComparisonFiles {
  private ComparisonFiles() {}

  /** A row for each run. */
  static byte[] csv(ComparisonResults results) {
    Experiment experiment = results.experiment();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CsvOutput csv =
        CsvOutput.of(
            out,
            Stream.concat(
                    experiment.fields().stream(),
                    Stream.of(
                        "policy",
                        "seed",
                        "utility",
                        "upper_bound",
                        "share_of_bound",
                        "demands",
                        "unserved",
                        "seconds",
                        "steps_listened",
                        "seconds_listened",
                        "impatient"))
                .toList());
    for (SeedResults seedResult : results.seedResults()) {
      for (int policy = 0; policy < seedResult.runs().size(); policy++) {
        PolicyRun run = seedResult.runs().get(policy);
        List<Object> row =
            new ArrayList<>(experiment.variants().get(seedResult.variant()).values());
        row.addAll(
            List.of(
                experiment.policies().get(policy),
                seedResult.seed(),
                run.utility(),
                seedResult.bound(),
                Bound.share(run.utility(), seedResult.bound()),
                run.turnout().demands(),
                run.turnout().unserved(),
                run.seconds(),
                run.stays().spent().steps(),
                run.stays().seconds(),
                run.stays().spent().impatient()));
        csv.write(row);
      }
    }
    try {
      csv.flush();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return out.toByteArray();
  }

  static byte[] json(ComparisonResults results) {
    Experiment experiment = results.experiment();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", experiment.name())
            .put("complete", results.isComplete());
    experiment.seeds().forEach(json.putArray("seeds")::add);
    ArrayNode entries = json.putArray("results");
    for (int variant = 0; variant < experiment.variants().size(); variant++) {
      results.summaries(variant).forEach(summary -> fill(entries.addObject(), summary, results));
    }
    return (json + "\n").getBytes(UTF_8);
  }

  private static void fill(
      ObjectNode json, ComparisonResults.Summary summary, ComparisonResults results) {
    Experiment experiment = results.experiment();
    ObjectNode setting = json.putObject("setting");
    for (int field = 0; field < experiment.fields().size(); field++) {
      setting.put(
          experiment.fields().get(field),
          experiment.variants().get(summary.variant()).values().get(field));
    }
    json.put("policy", experiment.policies().get(summary.policy()));
    put(json, "utility", summary.utility());
    put(json, "difference", summary.difference());
    json.put("shareOfBound", Figures.nullIfNaN(summary.shareOfBound()))
        .put("unservedShare", summary.unservedShare())
        .put("seconds", summary.seconds())
        .put("stepsListened", summary.stepsListened().mean())
        .put("secondsListened", Figures.nullIfNaN(summary.secondsListened().mean()))
        .put("impatientShare", summary.impatientShare());
    PlaylistGains.of(results)
        .map(gains -> gains.gain(summary.variant(), summary.policy()))
        .ifPresent(
            gain -> {
              ObjectNode over = json.putObject("overPlaylist");
              put(over, "utility", gain.utility());
              put(over, "stepsListened", gain.listened());
            });
    ArrayNode utilities = json.putArray("utilities");
    results
        .resultsOf(summary.variant())
        .forEach(seedResult -> utilities.add(seedResult.runs().get(summary.policy()).utility()));
    ArrayNode ranges = json.putArray("byBudget");
    results
        .ranges(summary.variant(), summary.policy())
        .forEach(
            (range, totals) ->
                ranges
                    .addObject()
                    .put("budget", PolicyRun.BudgetRange.name(range))
                    .put("demands", totals.demands())
                    .put("meanUtility", totals.mean()));
  }

  private static void put(ObjectNode json, String name, Estimate estimate) {
    json.putObject(name)
        .put("mean", Figures.nullIfNaN(estimate.mean()))
        .put("margin", Figures.nullIfNaN(estimate.margin()));
  }
}
