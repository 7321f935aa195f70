package dev.setlist.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.core.Futures;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.JobType;
import dev.setlist.server.report.ReportPage;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Runs a load test against this server only: a posted plan cannot name an address. */
public final class LoadJobType implements JobType {
  @Override
  public String name() {
    return "load";
  }

  @Override
  public Map<String, String> presets() {
    return PlanFile.bundled();
  }

  @Override
  public List<String> formats() {
    return List.of("html", "json");
  }

  @Override
  public Job start(byte[] description, JobContext context) {
    Plan plan =
        PlanFile.posted(description, context.maxDemands(), context.uploads())
            .resolve(context.dataFolder(), LoadListener.SILENT);
    LoadTest test = new LoadTest(plan, LoadTest.Mode.DELETE_RUNS, context.url(), context.token());
    return new Running(test, Futures.inBackground(test::run));
  }

  private record Running(LoadTest test, CompletableFuture<?> end) implements Job {
    @Override
    public void stop() {
      test.stop();
    }

    @Override
    public JsonNode report() {
      return test.report().toReport().json();
    }

    @Override
    public byte[] file(String format) {
      return format.equals("json")
          ? test.report().json()
          : ReportPage.html(test.report().toReport());
    }
  }
}
