package dev.setlist.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.testing.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Posts and deletes the items of a run with a pool, and checks that no acknowledged change is lost.
 */
final class PoolWorkload {
  private final Supplier<Client> server;
  private final String run;
  private final Set<String> posted = new HashSet<>();
  private final Set<String> deleted = new HashSet<>();
  private int round;

  PoolWorkload(Supplier<Client> server) {
    this.server = server;
    run = server.get().start("{'open': true, 'clock': 20, 'pool': 5}");
  }

  String run() {
    return run;
  }

  private Client.Reply post(String path, String body) {
    return Client.sendWithRetries(
        server, "POST", run + path, body, "Idempotency-Key", path + round);
  }

  /**
   * Call it from one thread. The keys keep a retried item from counting again after it was dropped.
   */
  void send() {
    round++;
    post(
            "/demands",
            "{'id': 'd"
                + round
                + "', 'budget': 9, 'utility': {'type': 'coverage', 'targets': ['t"
                + round % 7
                + "', 't"
                + round % 5
                + "']}}")
        .ok();
    post("/items", "{'id': 'i" + round + "', 'covers': ['t" + round % 7 + "']}").ok();
    posted.add("i" + round);
    if (round % 2 == 0
        && Client.sendWithRetries(server, "DELETE", run + "/items/i" + round, "").status() == 200) {
      deleted.add("i" + round);
    }
  }

  /** Finishes the run, and returns its explicit scenario. */
  Scenario finishAndCheck(Path folder) throws IOException {
    post("/finish", "").ok();
    Path file =
        Files.writeString(
            folder.resolve("pool.json"),
            Client.sendWithRetries(server, "GET", run + "/scenario", "").body());
    Scenario scenario = ScenarioFile.open(file.toString()).resolve();
    assertThat(scenario.listedItems())
        .extracting(Item::id)
        .containsExactlyInAnyOrderElementsOf(posted);
    assertThat(scenario.listedItems())
        .filteredOn(item -> item.until() < Long.MAX_VALUE)
        .extracting(Item::id)
        .containsAll(deleted)
        .isNotEmpty();
    return scenario;
  }
}
