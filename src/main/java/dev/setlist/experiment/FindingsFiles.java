package dev.setlist.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.experiment.report.Figures;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.output.CsvOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A comparison's findings for programs. A figure that is not known is null, or an empty cell. */
final class FindingsFiles {
  private FindingsFiles() {}

  /** A row for each run. */
  static byte[] csv(Findings findings) {
    Experiment experiment = findings.experiment();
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
                        "seconds"))
                .toList());
    for (SeedResults heat : findings.heats()) {
      for (int policy = 0; policy < heat.runs().size(); policy++) {
        PolicyRun run = heat.runs().get(policy);
        List<Object> row = new ArrayList<>(experiment.setups().get(heat.setup()).values());
        row.addAll(
            List.of(
                experiment.policies().get(policy),
                heat.seed(),
                run.utility(),
                heat.bound(),
                Bound.share(run.utility(), heat.bound()),
                run.turnout().demands(),
                run.turnout().unserved(),
                run.seconds()));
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

  static byte[] json(Findings findings) {
    Experiment experiment = findings.experiment();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", experiment.name())
            .put("complete", findings.isWhole());
    experiment.seeds().forEach(json.putArray("seeds")::add);
    ArrayNode results = json.putArray("results");
    for (int setup = 0; setup < experiment.setups().size(); setup++) {
      findings.lines(setup).forEach(line -> fill(results.addObject(), line, findings));
    }
    return (json + "\n").getBytes(UTF_8);
  }

  private static void fill(ObjectNode json, Findings.Line line, Findings findings) {
    Experiment experiment = findings.experiment();
    ObjectNode setting = json.putObject("setting");
    for (int field = 0; field < experiment.fields().size(); field++) {
      setting.put(
          experiment.fields().get(field),
          experiment.setups().get(line.setup()).values().get(field));
    }
    json.put("policy", experiment.policies().get(line.policy()));
    json.putObject("utility")
        .put("mean", line.utility().mean())
        .put("margin", Figures.known(line.utility().margin()));
    json.putObject("difference")
        .put("mean", line.difference().mean())
        .put("margin", Figures.known(line.difference().margin()));
    json.put("shareOfBound", Figures.known(line.shareOfBound()))
        .put("unservedShare", line.unservedShare())
        .put("seconds", line.seconds());
    ArrayNode utilities = json.putArray("utilities");
    findings
        .heatsOf(line.setup())
        .forEach(heat -> utilities.add(heat.runs().get(line.policy()).utility()));
    ArrayNode bands = json.putArray("byBudget");
    findings
        .bands(line.setup(), line.policy())
        .forEach(
            (band, members) ->
                bands
                    .addObject()
                    .put("budget", PolicyRun.Band.name(band))
                    .put("demands", members.demands())
                    .put("meanUtility", members.mean()));
  }
}
