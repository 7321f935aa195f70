package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.cli.Cli;
import dev.setlist.engine.core.Futures;
import dev.setlist.store.FailureWorkload;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.Output;
import dev.setlist.testing.Ports;
import dev.setlist.testing.ServerProcess;
import dev.setlist.testing.Viewer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Three real nodes and a real PostgreSQL, under load throughout. */
class ClusterIT {
  /** The runs that a new {@link FailureWorkload} starts. */
  private static final int FIRST_RUNS = 4;

  private final List<ProcessBuilder> commands = new ArrayList<>();
  private final List<ServerProcess> nodes = new ArrayList<>();
  private final List<Client> clients = new ArrayList<>();

  /** The nodes that the senders may use. */
  private final List<Client> inService = new CopyOnWriteArrayList<>();

  private final AtomicInteger turns = new AtomicInteger();
  private String store;
  private FailureWorkload workload;

  @TempDir Path folder;

  @AfterEach
  void stop() {
    nodes.forEach(ServerProcess::close);
  }

  @Test
  @Timeout(400)
  void aRunSurvivesAKillAFreezeAndARollingRestart() throws IOException, InterruptedException {
    formCluster();
    workload =
        new FailureWorkload(
            () -> {
              Object[] all = inService.toArray();
              return (Client) all[turns.incrementAndGet() % all.length];
            });
    workload.awaitProgress();
    anyNodeReplies();
    oneKeyOnAllNodesStartsOneRun();
    workload.startMoreRuns();
    killTheOwner();
    freezeTheOwner();
    for (int node = 0; node < 3; node++) {
      inService.remove(clients.get(node));
      nodes.get(node).process().destroy();
      nodes.get(node).process().waitFor();
      rejoin(node);
      workload.awaitProgress();
    }
    workload.finishAndCheck(folder);
  }

  private void formCluster() {
    store = Databases.create();
    List<String> addresses = Stream.generate(() -> "127.0.0.1:" + Ports.free()).limit(3).toList();
    for (String address : addresses) {
      commands.add(
          ServerProcess.stored(
              store,
              "--port",
              Integer.toString(Ports.free()),
              "--node",
              address,
              "--seed-nodes",
              String.join(",", addresses),
              "--token",
              "secret"));
    }
    nodes.addAll(
        commands.stream()
            .map(command -> Futures.inBackground(() -> ServerProcess.of(command)))
            .toList()
            .stream()
            .map(CompletableFuture::join)
            .toList());
    nodes.forEach(node -> clients.add(new Client(node.url()).withToken("secret")));
    clients.forEach(client -> client.sendWithRetries("GET", "/healthz", "").ok());
    inService.addAll(clients);
  }

  private void anyNodeReplies() {
    for (Client client : clients) {
      assertThat(client.get("/api/v1/runs").ok()).hasSize(FIRST_RUNS);
      client.get("/api/v1/runs/nosuchid").refused(404, "there is no run");
      client
          .post(
              workload.demandRun() + "/demands",
              "{'id': 'x'}\n",
              "Content-Type",
              "application/x-ndjson")
          .refused(400, "utility: is missing");
    }
    List<String> compare =
        List.of(
            "compare",
            "radio",
            "--set",
            "audience.size=30",
            "--set",
            "audience.items=50",
            "--seeds",
            "2",
            "--json");
    JsonNode here = Cli.run(compare.toArray(String[]::new)).json();
    JsonNode there =
        Cli.run(
                Stream.concat(
                        compare.stream(),
                        Stream.of("--url", nodes.get(1).url(), "--token", "secret"))
                    .toArray(String[]::new))
            .json();
    for (String figure : List.of("utilities", "unservedShare", "shareOfBound")) {
      assertThat(there.findValues(figure)).isEqualTo(here.findValues(figure));
    }
    assertThat(clients.get(2).get("/api/v1/runs").ok()).hasSize(FIRST_RUNS);
  }

  private void oneKeyOnAllNodesStartsOneRun() {
    for (int round = 0; round < 5; round++) {
      String[] key = {"Idempotency-Key", "start " + round};
      List<JsonNode> replies =
          clients.stream()
              .map(
                  client ->
                      Futures.inBackground(
                          () -> client.post("/api/v1/runs", "{'open': true}", key).ok()))
              .toList()
              .stream()
              .map(CompletableFuture::join)
              .toList();

      assertThat(replies).containsOnly(replies.get(0));
      assertThat(Databases.execute(store, "SELECT COUNT(*) FROM setlist.runs"))
          .isEqualTo(Integer.toString(FIRST_RUNS + 1));
      clients.get(0).send("DELETE", "/api/v1/runs/" + replies.get(0).get("id").asText(), "").ok();
    }
  }

  private void killTheOwner() throws InterruptedException {
    int owner = owner();
    Client other = clients.get((owner + 1) % 3);
    String ended = compare(clients.get(owner), 2);
    clients.get(owner).await(ended, job -> job.get("state").asText().equals("ended"));
    String report = clients.get(owner).get(ended + "/report?format=csv").body();
    String cutOff = compare(clients.get(owner), 1000);
    long seen = watchUntilCutOff(other, () -> takeOut(owner, "-KILL"));
    long start = System.nanoTime();
    other.sendWithRetries("GET", workload.demandRun(), "").ok();
    System.out.printf(
        "The run was back %.1f s after the kill%n", (double) (System.nanoTime() - start) / 1e9);
    try (Viewer again = other.watch(workload.demandRun(), "?token=secret")) {
      assertThat(again.next().get("step").asLong()).isGreaterThanOrEqualTo(seen);
    }
    rejoin(owner);
    workload.awaitProgress();
    assertThat(other.get(ended + "/report?format=csv").body()).contains("random").isEqualTo(report);
    other.await(cutOff, job -> job.get("state").asText().equals("interrupted"));
  }

  /** Starts a comparison that takes longer with more seeds, and returns its path. */
  private static String compare(Client node, int seeds) {
    String plan =
        "{seeds: %d, jobs: 1, bound: false, policies: [greedy, random], scenario: {audience: {type: tastes, size: %d}}}"
            .formatted(seeds, 5 * seeds);
    return node.post("/api/v1/compare", plan).headers().firstValue("Location").orElseThrow();
  }

  private void freezeTheOwner() throws InterruptedException {
    int owner = owner();
    watchUntilCutOff(clients.get((owner + 1) % 3), () -> takeOut(owner, "-STOP"));
    clients.get((owner + 1) % 3).sendWithRetries("GET", workload.demandRun(), "").ok();
    // Unfreeze the node after the others have removed it. It still believes that it owns the run.
    while (runsOwnedBy(owner) > 0) {
      Thread.sleep(100);
    }
    signal(owner, "-CONT");
    assertThat(nodes.get(owner).process().waitFor()).isEqualTo(1);
    assertThat(runsOwnedBy(owner)).isZero();
    rejoin(owner);
    workload.awaitProgress();
  }

  /** Returns the last step that a viewer on this node received. */
  private long watchUntilCutOff(Client through, Runnable failure) throws InterruptedException {
    through.sendWithRetries("GET", workload.demandRun(), "").ok();
    try (Viewer viewer = through.watch(workload.demandRun(), "?token=secret")) {
      long step = viewer.next().get("step").asLong();
      failure.run();
      for (JsonNode frame = viewer.next(); !frame.isNull(); frame = viewer.next()) {
        step = frame.get("step").asLong();
      }
      return step;
    }
  }

  private void takeOut(int node, String signal) {
    inService.remove(clients.get(node));
    signal(node, signal);
  }

  private void signal(int node, String signal) {
    Output.of(
            new ProcessBuilder(
                "sh", "-c", "kill " + signal + " " + nodes.get(node).process().pid()))
        .succeeded();
  }

  private void rejoin(int node) {
    nodes.set(node, ServerProcess.of(commands.get(node)));
    clients.get(node).sendWithRetries("GET", "/healthz", "").ok();
    inService.add(clients.get(node));
  }

  private int owner() {
    return nodes.stream().map(ServerProcess::url).toList().indexOf(ownerUrl() + "/");
  }

  private String ownerUrl() {
    return Databases.execute(
        store,
        "SELECT owner FROM setlist.runs WHERE id = '"
            + workload.demandRun().replaceFirst(".*/", "")
            + "'");
  }

  private int runsOwnedBy(int node) {
    return Integer.parseInt(
        Databases.execute(
            store,
            "SELECT COUNT(*) FROM setlist.runs WHERE owner || '/' = '"
                + nodes.get(node).url()
                + "'"));
  }
}
