package dev.setlist.server.runs;

import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.document.ScenarioSettings;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.store.RunInput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario that has been read and checked, and not started.
 *
 * @param scenarios one for each of the run's policies
 * @param key the idempotency key to store with a new run, if any
 */
public record PreparedRun(
    RunInput input,
    ScenarioSettings settings,
    List<Scenario> scenarios,
    Clock clock,
    boolean open,
    List<String> notes,
    Duration loadTime,
    @Nullable RequestKey key) {

  private static final long MAX_STORED_FILE_BYTES = 8 << 20;

  /** What parsing a scenario takes, at least, for each of its bytes. */
  private static final int HEAP_PER_SCENARIO_BYTE = 6;

  /** Reads a posted scenario and its data files, which may be slow. */
  public static PreparedRun read(
      byte[] body,
      PostedScenario.Form form,
      List<String> settings,
      @Nullable Path dataFolder,
      int maxDemands) {
    RunInput input = RunInput.posted(form, body, settings);
    return read(input, dataFolder, Map.of(), maxDemands, LoadListener.SILENT);
  }

  public PreparedRun withKey(RequestKey newKey) {
    return new PreparedRun(input, settings, scenarios, clock, open, notes, loadTime, newKey);
  }

  /** Reads a stored run's scenario. Skips the server's limits, which the run met at its start. */
  static PreparedRun readStored(RunInput input, @Nullable Path dataFolder, LoadListener guard) {
    PluginFormats.requireLoaded(input.formats());
    PreparedRun run = read(input, dataFolder, Map.of(), Limits.DEMANDS, guard);
    PluginFormats.requireSame(input.formats(), run.input().formats());
    for (Map.Entry<String, Long> file : input.checksums().entrySet()) {
      if (!file.getValue().equals(run.input().checksums().get(file.getKey()))) {
        throw new BadInputException(
            "its data file " + file.getKey() + " has changed since it started");
      }
    }
    return run;
  }

  /**
   * Reads a scenario that may use uploaded files. Those that it reads are stored with the run.
   *
   * @param guard is told how much memory the reading takes, and may stop it
   */
  public static PreparedRun read(
      RunInput input,
      @Nullable Path dataFolder,
      Map<String, byte[]> uploads,
      int maxDemands,
      LoadListener guard) {
    long start = System.nanoTime();
    List<String> notes = new ArrayList<>();
    LoadListener listener =
        new LoadListener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        }.guardedBy(guard);
    if (input.form() != PostedScenario.Form.TABLE) {
      guard.willHold((long) HEAP_PER_SCENARIO_BYTE * input.scenario().length);
    }
    PostedScenario posted = new PostedScenario(input.scenario(), input.form(), input.settings());
    Clock clock = Clock.read(posted.clock());
    DataFiles files = posted.files(dataFolder).preferring(input.dataFiles()).withUploads(uploads);
    files.readAs(rulesOf(input), input.layouts());
    List<Scenario> scenarios = posted.resolveWith(files, maxDemands, listener);
    RunInput read = withFiles(input, files, notes);
    return new PreparedRun(
        read,
        posted.settings(),
        scenarios,
        clock,
        posted.isOpen(),
        read.layouts().isEmpty() ? notes : read.notes(),
        Duration.ofNanos(System.nanoTime() - start),
        null);
  }

  private static Input.Rules rulesOf(RunInput input) {
    return switch (input.reading()) {
      case RunInput.FIRST_READING -> Input.Rules.FIRST_RELEASE;
      case RunInput.LAST_READING_WITHOUT_LAYOUTS -> Input.Rules.BEFORE_LAYOUTS;
      default -> Input.Rules.CURRENT;
    };
  }

  private static RunInput withFiles(RunInput input, DataFiles files, List<String> notes) {
    Map<String, Path> found = files.found();
    Map<String, Long> checksums = new TreeMap<>();
    Map<String, byte[]> copies = new TreeMap<>(files.uploadsRead());
    found.forEach(
        (name, file) -> {
          try (CheckedInputStream in =
              new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            if (Files.size(file) <= MAX_STORED_FILE_BYTES && !input.checksums().containsKey(name)) {
              copies.put(name, in.readAllBytes());
            } else {
              in.transferTo(OutputStream.nullOutputStream());
              checksums.put(name, in.getChecksum().getValue());
            }
          } catch (IOException failure) {
            throw Input.unreadable(name, failure);
          }
        });
    return new RunInput(
        input.createdMillis(),
        input.form(),
        input.scenario(),
        input.settings(),
        checksums,
        copies,
        PluginFormats.of(input, files),
        input.reading(),
        files.layouts(),
        input.layouts().isEmpty() && !files.layouts().isEmpty() ? notes : input.notes());
  }
}
