package dev.setlist.store;

import dev.setlist.testing.Client;
import dev.setlist.testing.Ports;
import dev.setlist.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;

/** Kills the packaged server at seeded moments under a {@link FailureWorkload}, and checks it. */
public final class KillTrial {
  private KillTrial() {}

  public static void run(String store, int kills, long seed, Path folder)
      throws IOException, InterruptedException {
    ProcessBuilder command = ServerProcess.stored(store, "--port", Integer.toString(Ports.free()));
    Random random = new Random(seed);
    ServerProcess server = ServerProcess.of(command);
    try {
      Client client = new Client(server.url());
      FailureWorkload workload = new FailureWorkload(() -> client);
      workload.startMoreRuns();
      for (int kill = 0; kill < kills; kill++) {
        // Sometimes kill the server again as soon as it has restarted.
        if (random.nextInt(5) > 0) {
          workload.awaitProgress();
          Thread.sleep(random.nextInt(500));
        }
        server.close();
        server = ServerProcess.of(command);
      }
      workload.finishAndCheck(folder);
    } finally {
      server.close();
    }
  }
}
