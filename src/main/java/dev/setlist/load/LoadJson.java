package dev.setlist.load;

import static dev.setlist.server.report.Figures.nullIfNaN;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.server.json.Json;
import java.util.List;

/** Writes a load test's report as JSON. Unknown values are null. */
final class LoadJson {
  private LoadJson() {}

  static ObjectNode of(LoadReport report) {
    TrialReport trial = report.trial();
    ObjectNode json = totals(trial.total()).put("passed", report.passed());
    json.put("plan", trial.plan().name())
        .put("url", trial.url())
        .put("seed", trial.plan().seed())
        .put("batch", trial.plan().requests().batch())
        .put("interrupted", report.interrupted())
        .put("problem", trial.problem())
        .put("warmUpAccepted", report.warmUpAccepted());
    ArrayNode thresholds = json.putArray("thresholds");
    for (Threshold.Check check : trial.checks()) {
      thresholds
          .addObject()
          .put("threshold", check.threshold().text())
          .put("measured", nullIfNaN(check.measured()))
          .put("passed", check.passed() && trial.isWhole());
    }
    json.putObject("generator")
        .put("bottleneck", trial.generatorWasTheBottleneck())
        .put("cores", trial.generatorCores());
    json.putPOJO("viewers", trial.viewers());
    ArrayNode notes = json.putArray("notes");
    trial.notes().forEach(notes::add);
    trial.feeds().forEach(feed -> feed.failureNotes().forEach(notes::add));
    ObjectNode feeds = json.putObject("feeds");
    trial.feeds().forEach(feed -> feeds.set(feed.kind().id(), feed(feed)));
    List<TrialReport> search = report.search();
    if (search != null) {
      json.put("maxRate", report.passed() ? Double.valueOf(trial.offeredPerSecond()) : null);
      ArrayNode trials = json.putArray("trials");
      for (TrialReport each : search) {
        ObjectNode entry = totals(each.total()).put("offeredPerSecond", each.offeredPerSecond());
        trials.add(entry.put("passed", each.passed()));
      }
    }
    return json;
  }

  /** Corrects the JSON that was saved during a test which never ended. */
  static ObjectNode interrupted(ObjectNode saved) {
    saved.path("thresholds").forEach(check -> ((ObjectNode) check).put("passed", false));
    if (saved.has("maxRate")) {
      saved.putNull("maxRate");
    }
    return saved.put("passed", false).put("interrupted", true);
  }

  private static ObjectNode totals(Totals totals) {
    ObjectNode json =
        Json.object()
            .put("planned", totals.planned())
            .put("accepted", totals.accepted())
            .put("rejected", totals.rejected())
            .put("failed", totals.failed())
            .put("unsent", totals.unsent())
            .put("waiting", totals.waiting())
            .put("seconds", totals.seconds())
            .put("acceptedPerSecond", totals.acceptedPerSecond());
    ObjectNode latency = json.putObject("latencyMs");
    Totals.PERCENTILES.forEach(name -> latency.put(name, nullIfNaN(totals.latencyMillis(name))));
    latency.put("mean", nullIfNaN(totals.latencyMillis("mean")));
    return json;
  }

  private static ObjectNode feed(FeedReport feed) {
    ObjectNode json =
        totals(feed.totals())
            .put("run", feed.run())
            .put("serverAccepted", feed.serverAccepted())
            .put("utilityPerDemand", nullIfNaN(feed.utilityPerDemand()));
    List.of("stepLatencyMs", "clockLagMs", "heapBytes")
        .forEach(field -> json.set(field, feed.vitals().get(field)));
    return json.putPOJO("periods", feed.periods())
        .putPOJO("failures", feed.failures())
        .putPOJO("rateChanges", feed.rateChanges())
        .putPOJO("probes", feed.probes());
  }
}
