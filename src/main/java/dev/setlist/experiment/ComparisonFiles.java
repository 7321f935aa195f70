package dev.setlist.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.ladder.LadderResult;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.server.json.Json;
import dev.setlist.server.report.Columns;
import dev.setlist.server.report.Figures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes a comparison's results as JSON or CSV. An unknown value is null or an empty cell. */
final class ComparisonFiles {
  private ComparisonFiles() {}

  private record Row(String policy, SeedResults seed, PolicyRun run) {}

  /** A row for each run. */
  static byte[] csv(ComparisonResults results) {
    Experiment experiment = results.experiment();
    List<Row> rows = new ArrayList<>();
    for (SeedResults seed : results.seedResults()) {
      for (int policy = 0; policy < seed.runs().size(); policy++) {
        rows.add(new Row(experiment.policies().get(policy), seed, seed.runs().get(policy)));
      }
    }
    Columns<Row> columns =
        experiment
            .settingColumns(rows, row -> experiment.variants().get(row.seed.variant()))
            .add("policy", Row::policy)
            .add("seed", row -> row.seed.seed())
            .add("utility", row -> row.run.utility())
            .add("upper_bound", row -> row.seed.bound())
            .add("share_of_bound", row -> Bound.share(row.run.utility(), row.seed.bound()))
            .add("demands", row -> row.run.turnout().demands())
            .add("unserved", row -> row.run.turnout().unserved())
            .add("seconds", row -> row.run.seconds())
            .add("steps_listened", row -> row.run.outcomes().spent.steps())
            .add("seconds_listened", row -> row.run.secondsListened())
            .add("impatient", row -> row.run.outcomes().spent.impatient());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CsvOutput csv = CsvOutput.of(out, columns.headings());
    rows.forEach(row -> csv.write(columns.row(row)));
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
        Json.object()
            .put("name", experiment.name())
            .put("scenario", experiment.scenario())
            .put("complete", results.isComplete());
    experiment.seeds().forEach(json.putArray("seeds")::add);
    ArrayNode entries = json.putArray("results");
    for (int variant = 0; variant < experiment.variants().size(); variant++) {
      results.summaries(variant).forEach(summary -> fill(entries.addObject(), summary, results));
    }
    LadderResult ladder = results.ladder();
    json.set("ladder", ladder == null ? null : Json.tree(ladder.ladder()));
    return (json + "\n").getBytes(UTF_8);
  }

  private static void fill(ObjectNode json, PolicySummary summary, ComparisonResults results) {
    List<String> fields = results.experiment().fields();
    ObjectNode setting = json.putObject("setting");
    for (int field = 0; field < fields.size(); field++) {
      setting.put(fields.get(field), summary.variant().values().get(field));
    }
    json.put("policy", summary.name())
        .put("advantage", results.experiment().advantages().get(summary.name()));
    put(json, "utility", summary.estimate(PolicyRun::utility));
    put(json, "difference", summary.difference());
    json.put("shareOfBound", Figures.nullIfNaN(summary.shareOfBound()))
        .put("unservedShare", summary.mean(PolicyRun::unservedShare))
        .put("seconds", summary.mean(PolicyRun::seconds))
        .put("stepsListened", summary.mean(PolicyRun::stepsListened))
        .put("secondsListened", Figures.nullIfNaN(summary.mean(PolicyRun::secondsListened)))
        .put("impatientShare", summary.mean(PolicyRun::impatientShare));
    Optional<PlaylistGains> gains = PlaylistGains.of(results);
    if (gains.isPresent()) {
      ObjectNode over = json.putObject("overPlaylist");
      put(over, "utility", gains.get().gain(summary, PolicyRun::utility));
      put(over, "stepsListened", gains.get().gain(summary, PolicyRun::stepsListened));
    }
    summary.runs().stream().map(PolicyRun::utility).forEach(json.putArray("utilities")::add);
    ArrayNode ranges = json.putArray("byBudget");
    for (Map.Entry<Integer, PolicyRun.BudgetRange> range : summary.byBudget().entrySet()) {
      ranges
          .addObject()
          .put("budget", PolicyRun.BudgetRange.name(range.getKey()))
          .put("demands", range.getValue().demands())
          .put("meanUtility", range.getValue().mean());
    }
  }

  private static void put(ObjectNode json, String name, Estimate estimate) {
    json.putObject(name)
        .put("mean", Figures.nullIfNaN(estimate.mean()))
        .put("margin", Figures.nullIfNaN(estimate.margin()));
  }
}
