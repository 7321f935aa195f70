package dev.setlist.server;

import dev.setlist.engine.live.Clock;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.PostedScenario;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.store.Origin;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A scenario that has been read and checked, and not started.
 *
 * @param scenarios one for each policy that races
 */
record RunPlan(
    Origin origin,
    List<Scenario> scenarios,
    Clock clock,
    boolean open,
    List<String> notes,
    Duration loadTime) {

  /** Reads its data, which may take a while. */
  static RunPlan read(
      byte[] body,
      PostedScenario.Form form,
      List<String> settings,
      @Nullable Path dataFolder,
      int mostDemands) {
    return read(
        new Origin(System.currentTimeMillis(), form, body, settings, Map.of()),
        dataFolder,
        mostDemands);
  }

  /** The plan of a stored run. It was within the limits once, so they are not held against it. */
  static RunPlan readAgain(Origin origin, @Nullable Path dataFolder) {
    RunPlan plan = read(origin, dataFolder, Limits.DEMANDS);
    origin
        .dataFiles()
        .forEach(
            (file, size) -> {
              if (!size.equals(plan.origin().dataFiles().get(file))) {
                throw new BadInputException(
                    "its data file " + file + " has changed since it started");
              }
            });
    return plan;
  }

  private static RunPlan read(Origin origin, @Nullable Path dataFolder, int mostDemands) {
    long start = System.nanoTime();
    List<String> notes = new ArrayList<>();
    Map<String, Long> files = new TreeMap<>();
    LoadListener listener =
        new LoadListener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }

          @Override
          public void progress(String file, long bytesRead, long bytesInAll) {
            files.put(file, bytesInAll);
          }
        };
    PostedScenario posted = new PostedScenario(origin.scenario(), origin.form(), origin.settings());
    Clock clock = Clock.read(posted.clock());
    List<Scenario> scenarios = posted.resolve(dataFolder, mostDemands, listener);
    return new RunPlan(
        new Origin(
            origin.createdMillis(), origin.form(), origin.scenario(), origin.settings(), files),
        scenarios,
        clock,
        posted.isOpen(),
        notes,
        Duration.ofNanos(System.nanoTime() - start));
  }
}
