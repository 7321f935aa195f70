package dev.setlist.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.Needs;
import dev.setlist.testing.Output;
import dev.setlist.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills the packaged server at seeded moments while it is under load. */
class CrashIT {
  private static final int KILLS = Integer.getInteger("setlist.kills", 3);

  @TempDir Path folder;

  private static ProcessBuilder serve(String store, int port) {
    return ServerProcess.stored(store, "--port", Integer.toString(port));
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  @Timeout(1200)
  void nothingAcknowledgedOrAnnouncedIsLost(String kind) throws IOException, InterruptedException {
    String store = kind.equals("folder") ? folder.resolve("store").toString() : Databases.create();
    KillTrial.run(store, KILLS, kind.hashCode(), folder);
  }

  /** A limit on the size of a process's files fails its writes as a full disk does. */
  @Test
  void aFullDiskGives503AndServiceResumes() throws IOException, InterruptedException {
    Needs.require(
        Needs.program("prlimit").isPresent(), "prlimit, from util-linux, is not on the PATH");
    try (ServerProcess server = ServerProcess.of(serve(folder.resolve("store").toString(), 0))) {
      Client client = new Client(server.url());
      FailureWorkload workload = new FailureWorkload(() -> client);
      workload.awaitProgress();
      String pid = Long.toString(server.process().pid());
      Output.of(new ProcessBuilder("prlimit", "--pid", pid, "--fsize=1000:")).succeeded();
      while (client.get("/healthz").status() == 200) {
        Thread.sleep(10);
      }
      client.post(workload.demandRun() + "/step", "").refused(503, "");
      client.post("/api/v1/runs", "{'open': true}").refused(503, "the store cannot be used");

      Output.of(new ProcessBuilder("prlimit", "--pid", pid, "--fsize=unlimited:")).succeeded();
      workload.awaitProgress();
      workload.finishAndCheck(folder);
    }
  }

  @Test
  void theDefaultStoreIsInTheWorkingFolderAndAllowsOneServer() {
    ProcessBuilder usual =
        Output.jar("200m", "serve", "--port", "0", "--no-demo").directory(folder.toFile());
    String run;
    try (ServerProcess server = ServerProcess.of(usual)) {
      run = new Client(server.url()).start("{'open': true}");
      Output second = Output.of(serve(folder.resolve("setlist-store/0").toString(), 0));
      assertThat(second.status()).isEqualTo(2);
      assertThat(second.err()).contains("is in use by another server");
    }
    try (ServerProcess server = ServerProcess.of(usual)) {
      new Client(server.url()).get(run).ok();
    }
  }

  @Test
  void anUnusableTemporaryFolderGetsOneLine() {
    ProcessBuilder command = serve(folder.resolve("store").toString(), 0);
    command.command().add(1, "-Dorg.sqlite.tmpdir=" + folder.resolve("absent"));
    Output refused = Output.of(command);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err())
        .hasLineCount(1)
        .contains("absent", "noexec", "-Dorg.sqlite.tmpdir=DIR");
  }
}
