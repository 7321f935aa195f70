package dev.setlist.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.store.FaultyStore;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrashSimulationTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"folder, 1, 300", "postgres, 500, 100"})
  @Timeout(300)
  void noCrashOrStoreFaultChangesWhatClientsWereTold(String kind, long seed, int crashes) {
    FaultyStore store = kind.equals("folder") ? new FaultyStore(folder) : FaultyStore.onPostgres();
    CrashSimulation.Totals totals =
        CrashSimulation.run(store, Long.getLong("setlist.seed", seed), crashes);
    assertThat(totals.lostCommits()).isPositive();
    assertThat(totals.ambiguousCommits()).isPositive();
    assertThat(totals.replays()).isGreaterThan(totals.runs() / 3);
  }
}
