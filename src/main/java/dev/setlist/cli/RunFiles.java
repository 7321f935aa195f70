package dev.setlist.cli;

import dev.setlist.engine.RunObserver;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.scenario.output.M3uOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the files that a run was asked for, as it goes. Each is null if it was not. */
record RunFiles(
    @Nullable CsvOutput sequence,
    @Nullable CsvOutput picks,
    @Nullable CsvOutput demands,
    @Nullable M3uOutput playlist)
    implements RunObserver {
  @Override
  public void picked(Pick pick) {
    if (sequence != null) {
      sequence.write(pick);
    }
    if (picks != null) {
      picks.write(pick);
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

  /** See {@link M3uOutput#warnings}. */
  List<String> m3uWarnings() {
    return playlist == null ? List.of() : playlist.warnings();
  }

  void flush() throws IOException {
    for (CsvOutput output : Arrays.asList(sequence, picks, demands)) {
      if (output != null) {
        output.flush();
      }
    }
    if (playlist != null) {
      playlist.flush();
    }
  }
}
