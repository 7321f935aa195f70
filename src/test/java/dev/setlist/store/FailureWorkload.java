package dev.setlist.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.Engine;
import dev.setlist.engine.core.Futures;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.testing.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Keeps runs busy while a test makes their server fail. Then checks that nothing acknowledged or
 * announced was lost, and that the results match those of uninterrupted runs.
 */
public final class FailureWorkload {
  private static final String READER =
      "'model': 'item-arriving', 'policy': 'shortlist', 'demands': [{'id': 'r', 'budget': 6,"
          + " 'utility': {'type': 'coverage', 'targets': "
          + IntStream.range(0, 300).mapToObj(n -> "'t" + n + "'").toList()
          + "}}]";

  private static final String MANUAL = "{'open': true, 'clock': 'manual'}";
  private static final int MAX_STARTS = 20;

  /** A request with an idempotency key, and its first reply. */
  private record Exchange(String path, String body, String key, String reply) {}

  private final Supplier<Client> server;
  private final String demandRun;
  private final String itemRun;
  private final AtomicInteger demandsAcknowledged = new AtomicInteger();
  private final AtomicInteger itemsAcknowledged = new AtomicInteger();
  private final Map<Integer, String> announced = new ConcurrentHashMap<>();
  private final List<CompletableFuture<?>> senders = new ArrayList<>();
  private final List<Exchange> exchanges = new CopyOnWriteArrayList<>();
  private final Set<String> startedRuns = ConcurrentHashMap.newKeySet();
  private final AtomicInteger stepsAcknowledged = new AtomicInteger();
  private final String manualRun;
  private final PoolWorkload pool;
  private volatile boolean starting;
  private volatile boolean ending;

  /** Starts the runs and their senders, which get the current client before each request. */
  public FailureWorkload(Supplier<Client> server) {
    this.server = server;
    demandRun =
        server.get().start("{'open': true, 'clock': 100, 'policy': 'plan', 'race': ['random']}");
    itemRun = server.get().start("{'open': true, " + READER + "}");
    manualRun = start();
    pool = new PoolWorkload(server);
    repeat(100, pool::send);
    for (int sender = 0; sender < 2; sender++) {
      String prefix = "s" + sender + "-";
      AtomicInteger sent = new AtomicInteger();
      repeat(60, () -> sendDemands(prefix, sent.getAndIncrement()));
    }
    repeat(60, this::sendItems);
    repeat(200, this::takeSteps);
    repeat(
        1000,
        () -> {
          if (startedRuns.size() < MAX_STARTS && starting) {
            start();
          }
        });
    repeat(500, () -> checkAnnounced(ask("GET", demandRun + "/result", "").ok()));
  }

  public String demandRun() {
    return demandRun;
  }

  private void repeat(long pauseMillis, Runnable action) {
    senders.add(
        Futures.inBackground(
            () -> {
              while (!ending) {
                action.run();
                LockSupport.parkNanos(pauseMillis * 1_000_000);
              }
              return true;
            }));
  }

  private Client.Reply ask(String method, String path, String body) {
    return Client.sendWithRetries(server, method, path, body);
  }

  /** Posts until a server replies, which is safe because of the key. */
  private JsonNode postOnce(String path, String body) {
    String key = UUID.randomUUID().toString();
    Client.Reply reply = Client.sendWithRetries(server, "POST", path, body, "Idempotency-Key", key);
    exchanges.add(new Exchange(path, body, key, reply.body()));
    return reply.ok();
  }

  private String start() {
    String id = postOnce("/api/v1/runs", MANUAL).get("id").asText();
    startedRuns.add(id);
    return "/api/v1/runs/" + id;
  }

  /** From now on new runs are started too. */
  public void startMoreRuns() {
    starting = true;
  }

  private void takeSteps() {
    JsonNode picks = postOnce(manualRun + "/step", "{'count': 300}").get("picks");
    assertThat(picks.at("/0/step").asInt()).isEqualTo(stepsAcknowledged.getAndAdd(300));
  }

  private void checkKeys() {
    for (Exchange first :
        exchanges.subList(Math.max(0, exchanges.size() - 300), exchanges.size())) {
      assertThat(
              Client.sendWithRetries(
                      server, "POST", first.path(), first.body(), "Idempotency-Key", first.key())
                  .body())
          .isEqualTo(first.reply());
    }
    assertThat(ask("GET", manualRun, "").ok().get("step").asInt())
        .isEqualTo(stepsAcknowledged.get());
    // A cluster's list omits a run while it moves, so only a run too many is a fault.
    assertThat(ask("GET", "/api/v1/runs", "").ok().findValuesAsText("id"))
        .filteredOn(
            id -> !demandRun.endsWith(id) && !itemRun.endsWith(id) && !pool.run().endsWith(id))
        .isSubsetOf(startedRuns);
  }

  private void sendDemands(String prefix, int batch) {
    Random random = new Random(batch);
    List<String> demands =
        IntStream.range(0, 10)
            .mapToObj(
                n ->
                    "{'id': '"
                        + prefix
                        + batch
                        + "-"
                        + n
                        + "', 'budget': "
                        + (1 + random.nextInt(40))
                        + ", 'utility': {'type': 'likes', 'items': "
                        + random.ints(3, 0, 25).mapToObj(i -> "'i" + i + "'").toList()
                        + "}}")
            .toList();
    demandsAcknowledged.addAndGet(
        ask("POST", demandRun + "/demands", demands.toString()).ok().get("applied").asInt());
  }

  private void sendItems() {
    int seen = itemsAcknowledged.get();
    itemsAcknowledged.addAndGet(
        postOnce(itemRun + "/items", items(seen, seen + 20)).get("accepted").asInt());
  }

  private static String items(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            n ->
                "{'id': 'i"
                    + n
                    + "', 'covers': "
                    + new SplittableRandom(n)
                        .ints(1 + n / 100 % 30, 0, 300)
                        .mapToObj(t -> "'t" + t + "'")
                        .toList()
                    + "}")
        .toList()
        .toString();
  }

  private void checkAnnounced(JsonNode result) {
    JsonNode sequence = result.get("sequence");
    for (int step = 0; step < sequence.size(); step++) {
      String pick = sequence.get(step).asText();
      assertThat(announced.computeIfAbsent(step, first -> pick))
          .as("step %d", step)
          .isEqualTo(pick);
    }
  }

  /** Returns once both runs have taken more arrivals. */
  public void awaitProgress() throws InterruptedException {
    int demands = demandsAcknowledged.get();
    int items = itemsAcknowledged.get();
    while (demandsAcknowledged.get() < demands + 20 || itemsAcknowledged.get() < items + 40) {
      senders.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
      Thread.sleep(10);
    }
  }

  public void finishAndCheck(Path folder) throws IOException {
    ending = true;
    senders.forEach(CompletableFuture::join);
    checkKeys();
    assertThat(ask("POST", demandRun + "/finish", "").ok().get("arrivals").asInt())
        .isEqualTo(demandsAcknowledged.get());
    checkAnnounced(ask("GET", demandRun + "/result", "").ok());
    Path scenario =
        Files.writeString(
            folder.resolve("audience.json"), ask("GET", demandRun + "/scenario", "").body());

    int items = ask("POST", itemRun + "/finish", "").ok().get("arrivals").asInt();
    assertThat(items).isEqualTo(itemsAcknowledged.get());
    Path stream =
        Files.writeString(
            folder.resolve("ranking.json"),
            ("{" + READER + ", 'items': " + items(0, items) + "}").replace('\'', '"'));
    try (Engine engine = Engine.start()) {
      Scenario all = ScenarioFile.open(scenario.toString()).resolve();
      assertThat(all.demandCount()).isEqualTo(demandsAcknowledged.get());
      expectSameResult(engine.run(all), demandRun + "/result");
      expectSameResult(engine.run(pool.finishAndCheck(folder)), pool.run() + "/result");
      expectSameResult(engine.run(all.withPolicy("random")), demandRun + "/result?policy=random");
      expectSameResult(
          engine.run(ScenarioFile.open(stream.toString()).resolve()), itemRun + "/result");
    }
  }

  private void expectSameResult(Result uninterrupted, String path) {
    JsonNode result = ask("GET", path, "").ok();
    assertThat(result.get("sequence").valueStream().map(JsonNode::textValue))
        .isEqualTo(
            uninterrupted.sequence().stream()
                .map(item -> item == null ? null : item.id())
                .toList());
    assertThat(result.get("utility").asDouble()).isEqualTo(uninterrupted.utility());
  }
}
