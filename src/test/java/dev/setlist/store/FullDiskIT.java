package dev.setlist.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.testing.Client;
import dev.setlist.testing.Needs;
import dev.setlist.testing.Output;
import dev.setlist.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Fills a store's disk, restarts the server on it, and empties the store. */
class FullDiskIT {
  private static final String RUNS = "/api/v1/runs";
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";
  private static final int DISK_BYTES = 12 << 20;

  @TempDir Path folder;

  private ServerProcess serve(List<String> prefix) {
    ProcessBuilder command =
        ServerProcess.stored(folder.resolve("store").toString(), "--port", "0");
    // Without checkpoints the runs stay as many small rows, which take most room to delete.
    command.command().removeIf(option -> option.startsWith("-Dsetlist.server.checkpoint"));
    command.command().addAll(0, prefix);
    return ServerProcess.of(command);
  }

  @Test
  @Timeout(240)
  void underALimitOnFileSize() {
    Needs.require(
        Needs.program("prlimit").isPresent(), "prlimit, from util-linux, is not on the PATH");
    fillAndEmpty(List.of("prlimit", "--fsize=" + DISK_BYTES), () -> {});
  }

  /** The file system exists only in a mount namespace of the test's own. */
  @Test
  @Timeout(240)
  void onASmallFileSystemThatAnotherProgramFillsUp() throws IOException {
    Needs.require(
        Needs.program("unshare").isPresent() && Needs.program("nsenter").isPresent(),
        "util-linux is not installed");
    Process holder =
        new ProcessBuilder(
                "unshare",
                "-Urm",
                "sh",
                "-c",
                "mount -t tmpfs -o size=$1 none \"$0\" && echo mounted && exec cat",
                folder.toString(),
                Integer.toString(DISK_BYTES))
            .start();
    try {
      Needs.require(
          "mounted".equals(holder.inputReader(UTF_8).readLine()),
          "user namespaces are not available");
      List<String> inside =
          List.of(
              "nsenter", "-t", Long.toString(holder.pid()), "-U", "-m", "--preserve-credentials");
      List<String> filler = new ArrayList<>(inside);
      filler.addAll(
          List.of("sh", "-c", "cat /dev/zero >> \"$0\"", folder.resolve("filler").toString()));
      fillAndEmpty(
          inside, () -> assertThat(Output.of(new ProcessBuilder(filler)).status()).isNotZero());
    } finally {
      holder.destroyForcibly();
    }
  }

  private void fillAndEmpty(List<String> prefix, Runnable takeRemainingSpace) {
    List<String> runs;
    int[] acknowledged = new int[2];
    try (ServerProcess server = serve(prefix)) {
      Client api = new Client(server.url());
      runs = List.of(api.start(OPEN), api.start(OPEN));
      fill(api, runs, acknowledged);
    }
    takeRemainingSpace.run();
    try (ServerProcess server = serve(prefix)) {
      Client api = new Client(server.url());
      Client.Reply list = api.get(RUNS);
      runs.forEach(run -> assertThat(list.body()).contains(run.replaceFirst(".*/", "")));
      assertThat(api.send("DELETE", runs.get(0), "").status()).isEqualTo(204);
      api.sendWithRetries("GET", "/healthz", "").ok();
      assertThat(api.sendWithRetries("GET", runs.get(1), "").ok().get("arrivals").asInt())
          .isEqualTo(acknowledged[1]);

      // Once more, with no restart.
      String third = api.start(OPEN);
      fill(api, List.of(third), new int[1]);
      takeRemainingSpace.run();
      assertThat(api.get(RUNS).body()).contains(third.replaceFirst(".*/", ""));
      assertThat(api.send("DELETE", runs.get(1), "").status()).isEqualTo(204);
      api.sendWithRetries("POST", third + "/step", "").ok();
    }
  }

  /** Posts to the runs in turn until the disk is full. */
  private static void fill(Client api, List<String> runs, int[] acknowledged) {
    String liked =
        IntStream.range(0, 50).mapToObj(n -> "'" + "x".repeat(200) + n + "'").toList().toString();
    for (int n = 0; n < 5000; n++) {
      Client.Reply reply =
          api.raw(
              "POST",
              runs.get(n % runs.size()) + "/demands",
              ("{'id': 'd"
                      + n
                      + "', 'budget': 1, 'utility': {'type': 'likes', 'items': "
                      + liked
                      + "}}")
                  .replace('\'', '"'));
      if (reply.status() != 200) {
        reply.refused(503, "its disk is full");
        assertThat(n).isGreaterThan(10);
        return;
      }
      acknowledged[n % runs.size()]++;
    }
    throw new AssertionError("the disk did not fill up");
  }
}
