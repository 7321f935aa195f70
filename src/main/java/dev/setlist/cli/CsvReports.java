package dev.setlist.cli;

import dev.setlist.engine.RunObserver;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.output.CsvOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The CSV files that a run was asked for, written as it goes. */
final class CsvReports implements RunObserver, Closeable {
  private final List<PendingFile> files = new ArrayList<>();
  private @Nullable OutputStream sequenceOut;
  private @Nullable OutputStream demandsOut;
  private @Nullable CsvOutput sequence;
  private @Nullable CsvOutput demands;

  /** Fails at once, and not after the run, if a file cannot be written. */
  CsvReports(@Nullable Path sequenceFile, @Nullable Path demandsFile) throws IOException {
    if (sequenceFile != null
        && demandsFile != null
        && sequenceFile
            .toAbsolutePath()
            .normalize()
            .equals(demandsFile.toAbsolutePath().normalize())) {
      throw new BadInputException(sequenceFile + ": the two reports need two files");
    }
    try {
      sequenceOut = sequenceFile == null ? null : open(sequenceFile);
      demandsOut = demandsFile == null ? null : open(demandsFile);
    } catch (BadInputException unwritable) {
      close();
      throw unwritable;
    }
  }

  /** Writes the headers. Call it before the run. */
  void start(Scenario scenario) {
    sequence = sequenceOut == null ? null : CsvOutput.ofPicks(sequenceOut, scenario);
    demands = demandsOut == null ? null : CsvOutput.ofOutcomes(demandsOut, scenario);
  }

  /** Refuses to go on if a report would replace one of the run's inputs. */
  void spare(List<Path> inputs) throws IOException {
    for (PendingFile file : files) {
      file.spare(inputs);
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
  }

  @Override
  public void left(Outcome outcome) {
    if (demands != null) {
      demands.write(outcome);
    }
  }

  /** Puts the finished files in place. Without this, closing leaves what was there before. */
  void keep() throws IOException {
    for (CsvOutput output : Arrays.asList(sequence, demands)) {
      if (output != null) {
        output.flush();
      }
    }
    for (PendingFile file : files) {
      file.keep();
    }
  }

  @Override
  public void close() throws IOException {
    for (PendingFile file : files) {
      file.close();
    }
  }
}
