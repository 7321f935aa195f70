package dev.setlist.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.Engine;
import dev.setlist.engine.core.Futures;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.JobType;
import dev.setlist.server.report.ReportPage;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Lets a server run comparisons. */
public final class CompareJobType implements JobType {
  private final Engine engine;

  public CompareJobType(Engine engine) {
    this.engine = engine;
  }

  @Override
  public String name() {
    return "compare";
  }

  @Override
  public Map<String, String> presets() {
    return ExperimentFile.bundled();
  }

  @Override
  public List<String> formats() {
    return List.of("html", "csv", "json");
  }

  @Override
  public Job start(byte[] description, JobContext context) {
    Experiment experiment =
        ExperimentFile.posted(description, context.maxDemands(), context.uploads())
            .resolve(context.dataFolder(), LoadListener.SILENT);
    Comparison comparison = new Comparison(experiment, engine, engine::run);
    return new Running(comparison, Futures.inBackground(comparison::run));
  }

  private record Running(Comparison comparison, CompletableFuture<?> end) implements Job {
    @Override
    public void stop() {
      comparison.stop();
    }

    @Override
    public JsonNode report() {
      return comparison.results().toReport().json();
    }

    @Override
    public byte[] file(String format) {
      ComparisonResults results = comparison.results();
      return switch (format) {
        case "csv" -> results.csv();
        case "json" -> results.json();
        default -> ReportPage.html(results.toReport());
      };
    }
  }
}
