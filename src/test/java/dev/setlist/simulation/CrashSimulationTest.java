package dev.setlist.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class CrashSimulationTest {
  @TempDir Path folder;

  @Test
  @Timeout(300)
  void noCrashOrStoreFaultChangesWhatClientsWereTold() {
    CrashSimulation.Totals totals =
        CrashSimulation.run(folder, Long.getLong("setlist.seed", 1), 400);
    assertThat(totals.lostCommits()).isPositive();
    assertThat(totals.ambiguousCommits()).isPositive();
    assertThat(totals.replays()).isGreaterThan(totals.runs() / 3);
  }
}
