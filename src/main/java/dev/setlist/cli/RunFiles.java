package dev.setlist.cli;

import dev.setlist.engine.RunObserver;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.scenario.output.M3uOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The files that a run was asked for, written as it goes. */
final class RunFiles implements RunObserver, Closeable {
  private final List<PendingFile> files = new ArrayList<>();
  private @Nullable OutputStream sequenceOut;
  private @Nullable OutputStream demandsOut;
  private @Nullable CsvOutput sequence;
  private @Nullable CsvOutput demands;
  private @Nullable OutputStream playlistOut;
  private @Nullable M3uOutput playlist;

  /** Fails at once, and not after the run, if a file cannot be written. */
  RunFiles(@Nullable Path sequenceFile, @Nullable Path demandsFile, @Nullable Path playlistFile)
      throws IOException {
    Set<Path> targets = new HashSet<>();
    for (Path file : Arrays.asList(sequenceFile, demandsFile, playlistFile)) {
      if (file != null && !targets.add(file.toAbsolutePath().normalize())) {
        throw new BadInputException(file + ": the two reports need two files");
      }
    }
    try {
      sequenceOut = sequenceFile == null ? null : open(sequenceFile);
      demandsOut = demandsFile == null ? null : open(demandsFile);
      playlistOut = playlistFile == null ? null : open(playlistFile);
    } catch (BadInputException unwritable) {
      close();
      throw unwritable;
    }
  }

  /** Writes the headers. Call it before the run. */
  void start(Scenario scenario) {
    sequence = sequenceOut == null ? null : CsvOutput.ofPicks(sequenceOut, scenario);
    demands = demandsOut == null ? null : CsvOutput.ofOutcomes(demandsOut, scenario);
    playlist = playlistOut == null ? null : new M3uOutput(playlistOut, scenario);
  }

  /** The silent steps that the M3U leaves out; 0 if none was asked for. */
  long stepsMissingFromM3u() {
    return playlist == null ? 0 : playlist.silentSteps();
  }

  /** Refuses to go on if a report would replace one of the run's inputs. */
  void requireNotInput(List<Path> inputs) throws IOException {
    for (PendingFile file : files) {
      file.requireNotInput(inputs);
    }
  }

  private OutputStream open(Path target) {
    PendingFile file = new PendingFile(target);
    files.add(file);
    return file.stream();
  }

  @Override
  public void picked(Pick pick) {
    if (sequence != null) {
      sequence.write(pick);
    }
    if (playlist != null) {
      playlist.write(pick);
    }
  }

  @Override
  public void left(Outcome outcome) {
    if (demands != null) {
      demands.write(outcome);
    }
  }

  /** Puts the finished files in place. Without this, closing leaves what was there before. */
  void commit() throws IOException {
    for (CsvOutput output : Arrays.asList(sequence, demands)) {
      if (output != null) {
        output.flush();
      }
    }
    if (playlist != null) {
      playlist.flush();
    }
    for (PendingFile file : files) {
      file.commit();
    }
  }

  @Override
  public void close() throws IOException {
    for (PendingFile file : files) {
      file.close();
    }
  }
}
