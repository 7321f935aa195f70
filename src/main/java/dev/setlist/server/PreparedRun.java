package dev.setlist.server;

import dev.setlist.engine.live.Clock;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.document.PostedScenario;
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
 * @param scenarios one for each policy that races
 */
record PreparedRun(
    RunInput origin,
    List<Scenario> scenarios,
    Clock clock,
    boolean open,
    List<String> notes,
    Duration loadTime) {

  private static final long LARGEST_FILE_KEPT_BYTES = 8 << 20;

  /** Reads its data, which may take a while. */
  static PreparedRun read(
      byte[] body,
      PostedScenario.Form form,
      List<String> settings,
      @Nullable Path dataFolder,
      int mostDemands) {
    return read(
        new RunInput(System.currentTimeMillis(), form, body, settings, Map.of(), Map.of()),
        dataFolder,
        mostDemands);
  }

  /** The plan of a stored run. It was within the limits once, so they are not held against it. */
  static PreparedRun readAgain(RunInput origin, @Nullable Path dataFolder) {
    PreparedRun plan = read(origin, dataFolder, Limits.DEMANDS);
    origin
        .checksums()
        .forEach(
            (file, checksum) -> {
              if (!checksum.equals(plan.origin().checksums().get(file))) {
                throw new BadInputException(
                    "its data file " + file + " has changed since it started");
              }
            });
    return plan;
  }

  private static PreparedRun read(RunInput origin, @Nullable Path dataFolder, int mostDemands) {
    long start = System.nanoTime();
    List<String> notes = new ArrayList<>();
    LoadListener listener =
        new LoadListener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    PostedScenario posted = new PostedScenario(origin.scenario(), origin.form(), origin.settings());
    Clock clock = Clock.read(posted.clock());
    DataFiles files = posted.files(dataFolder).preferring(origin.dataFiles());
    List<Scenario> scenarios = posted.resolveWith(files, mostDemands, listener);
    return new PreparedRun(
        withFiles(origin, files.found()),
        scenarios,
        clock,
        posted.isOpen(),
        notes,
        Duration.ofNanos(System.nanoTime() - start));
  }

  private static RunInput withFiles(RunInput origin, Map<String, Path> found) {
    Map<String, Long> checksums = new TreeMap<>();
    Map<String, byte[]> copies = new TreeMap<>();
    found.forEach(
        (name, file) -> {
          try (CheckedInputStream in =
              new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            if (Files.size(file) <= LARGEST_FILE_KEPT_BYTES
                && !origin.checksums().containsKey(name)) {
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
        origin.createdMillis(),
        origin.form(),
        origin.scenario(),
        origin.settings(),
        checksums,
        copies);
  }
}
