package dev.setlist.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.Futures;
import dev.setlist.experiment.report.SheetPage;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.Workshop;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Lets a server load itself, and no other: a posted plan cannot name an address. */
public final class LoadWorkshop implements Workshop {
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
  public Job start(byte[] description, Premises premises) {
    Plan plan =
        PlanFile.posted(description, premises.mostDemands())
            .resolve(premises.dataFolder(), LoadListener.SILENT);
    LoadTest test = new LoadTest(plan, LoadTest.Mode.TIDY, premises.url(), premises.token());
    return new Running(test, Futures.inBackground(test::run));
  }

  private record Running(LoadTest test, CompletableFuture<?> end) implements Job {
    @Override
    public void stop() {
      test.stop();
    }

    @Override
    public JsonNode sheet() {
      return test.report().sheet().json();
    }

    @Override
    public byte[] file(String format) {
      return format.equals("json") ? test.report().json() : SheetPage.html(test.report().sheet());
    }
  }
}
