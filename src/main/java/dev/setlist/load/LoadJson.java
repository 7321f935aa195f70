package dev.setlist.load;

import static dev.setlist.server.report.Figures.nullIfNaN;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
        .put("batch", trial.plan().batch())
        .put("interrupted", report.interrupted())
        .put("problem", trial.problem())
        .put("warmUpAccepted", report.warmUpAccepted());
    ArrayNode thresholds = json.putArray("thresholds");
    trial
        .checks()
        .forEach(
            check ->
                thresholds
                    .addObject()
                    .put("threshold", check.threshold().text())
                    .put("measured", nullIfNaN(check.measured()))
                    .put("passed", check.passed()));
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
      search.forEach(
          each ->
              trials.add(
                  totals(each.total())
                      .put("offeredPerSecond", each.offeredPerSecond())
                      .put("passed", each.passed())));
    }
    return json;
  }

  private static ObjectNode totals(Totals totals) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("planned", totals.planned())
            .put("accepted", totals.accepted())
            .put("rejected", totals.rejected())
            .put("failed", totals.failed())
            .put("unsent", totals.unsent())
            .put("seconds", totals.seconds())
            .put("acceptedPerSecond", totals.acceptedPerSecond());
    json.putObject("latencyMs")
        .put("p50", nullIfNaN(totals.percentileMillis(50)))
        .put("p90", nullIfNaN(totals.percentileMillis(90)))
        .put("p99", nullIfNaN(totals.percentileMillis(99)))
        .put("p99.9", nullIfNaN(totals.percentileMillis(99.9)))
        .put("max", nullIfNaN(totals.percentileMillis(100)))
        .put("mean", nullIfNaN(totals.meanMillis()));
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
    ArrayNode periods = json.putArray("periods");
    for (ArrivalCounts.Period period : feed.periods()) {
      periods
          .addObject()
          .put("endSeconds", period.endSeconds())
          .put("offered", period.offered())
          .put("accepted", period.accepted())
          .put("rejected", period.rejected())
          .put("lost", period.lost())
          .put("p50", nullIfNaN(period.p50()))
          .put("p99", nullIfNaN(period.p99()))
          .put("max", nullIfNaN(period.max()));
    }
    return json.putPOJO("failures", feed.failures())
        .putPOJO("rateChanges", feed.rateChanges())
        .putPOJO("probes", feed.probes());
  }
}
