package dev.setlist.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.audience.ChunkedSequence;
import dev.setlist.spi.CountingRandom;
import dev.setlist.testing.BothArriving;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import dev.setlist.testing.Viewer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that is restarted many times behaves exactly like an uninterrupted copy. */
@Timeout(180)
class RestartTest {
  private static final String ITEMS =
      "'items': ["
          + IntStream.range(0, 12).mapToObj(RestartTest::item).collect(Collectors.joining(","))
          + "]";
  private static final String READERS =
      "'model': 'item-arriving', 'audience': {'type': 'tastes', 'size': 30, 'items': 300,"
          + " 'communities': 3, 'budget': {'type': 'uniform', 'max': 5}}";

  /** The fields of each scenario to test. */
  private static final List<String> SCENARIOS =
      List.of(
          "'open': true, 'policy': 'plan', 'race': ['greedy', 'random']",
          "'open': true, 'race': ['plan', 'random'], 'repeats': false, " + ITEMS,
          "'open': true, 'race': ['plan', 'random'], 'constraints': [{'type': 'cooldown', 'steps':"
              + " 3}, {'type': 'quota', 'by': 'g', 'max': 2, 'window': 4}], "
              + ITEMS,
          "'race': ['plan', 'loop-top-7', 'random'], 'audience': {'type': 'tastes', 'size':"
              + " 'endless', 'items': 60, 'stay': 20}",
          "'open': true, 'policy': 'playlist', 'playlist': ['i3', 'none', 'i1', 'i3', 'i7', 'i8'],"
              + " 'constraints': [{'type': 'cooldown', 'steps': 2}], "
              + ITEMS,
          "'race': ['plan'], 'constraints': [{'type': 'quota', 'by': 'community', 'max': 2,"
              + " 'window': 7}], 'audience': {'type': 'tastes', 'size': 'endless', 'items': 60,"
              + " 'itemDuration': {'type': 'uniform', 'min': 1, 'max': 3}, 'budget': 'none',"
              + " 'stay': 30, 'patience': 5}",
          "'race': ['plan'], 'audience': {'type': 'network', 'nodes': 200, 'size': 90}",
          "'race': ['shortlist', 'matching', 'buyback', 'local-ratio', 'random'], " + READERS,
          "'race': ['shortlist', 'local-search', 'top', 'random'], 'constraints': [{'type':"
              + " 'quota', 'by': 'community', 'max': 2}], "
              + READERS,
          "'open': true, 'race': ['shortlist', 'local-ratio', 'edge-greedy'], 'model':"
              + " 'item-arriving', 'demands': ["
              + IntStream.range(0, 6)
                  .mapToObj(n -> demand(n, new Random(n)))
                  .collect(Collectors.joining(","))
              + "]",
          "'model': 'item-arriving', 'audience': {'type': 'topics', 'size': 20, 'items': 'endless',"
              + " 'budget': 6}");

  @TempDir Path folder;

  private static String item(int n) {
    Random random = new Random(31L * n);
    return "{'id': 'i"
        + n
        + "', 'label': '\\ud800é', 'covers': ['t"
        + random.nextInt(9)
        + "', 't"
        + random.nextInt(9)
        + "'], 'groups': {'g': '"
        + n % 3
        + "'}, 'vector': ["
        + random.nextGaussian()
        + ", "
        + random.nextDouble()
        + "]}";
  }

  private static String demand(int n, Random random) {
    String utility =
        switch (random.nextInt(4)) {
          case 0 ->
              "'likes', 'items': " + random.ints(4, 0, 12).mapToObj(i -> "'i" + i + "'").toList();
          case 1 ->
              "'scores', 'scores': {'i"
                  + random.nextInt(6)
                  + "': "
                  + random.nextDouble()
                  + ", 'i9': 1e-9}";
          case 2 ->
              "'coverage', 'targets': "
                  + random.ints(5, 0, 9).mapToObj(i -> "'t" + i + "'").toList();
          default ->
              "'diverse', 'query': [1, "
                  + random.nextGaussian()
                  + "], 'bases': [[0, 1], [-1, 1]], 'tradeoff': 0.4";
        };
    return "{'id': 'd"
        + n
        + "', 'budget': "
        + (1 + random.nextInt(12))
        + ", 'weight': "
        + (0.1 + random.nextDouble())
        + ", 'utility': {'type': "
        + utility
        + "}}";
  }

  private TestServer start(String settings) {
    return new TestServer(0, null, null, settings, Store.open(folder.toString(), Map.of(), false));
  }

  /** Sends the request that the seed selects, and returns the reply. */
  private static String act(Client api, String run, String scenario, int number, long seed) {
    Random random = new Random(seed);
    boolean open = scenario.contains("'open'");
    boolean items = scenario.contains("item-arriving");
    int choice = random.nextInt(8);
    Client.Reply reply;
    if (open && choice < 4) {
      reply =
          items
              ? api.post(run + "/items", "[" + item(number % 40) + "," + item(number + 5) + "]")
              : api.post(run + "/demands", demand(number, random));
    } else if (open && choice == 4) {
      reply = api.send("DELETE", run + "/demands/d" + (number - random.nextInt(6)), "");
    } else if (choice == 5) {
      reply = api.send("PATCH", run, "{'arrivalRate': " + (1 + random.nextInt(3)) + "}");
    } else if (choice == 6) {
      reply = api.post(run + (random.nextBoolean() ? "/pause" : "/resume"), "");
    } else {
      reply = api.post(run + "/step", "{'count': " + (1 + random.nextInt(open ? 4 : 15)) + "}");
    }
    return reply.body().replace(run.replaceFirst(".*/", ""), "");
  }

  /** Everything that the API shows of a run, except its id and its timings. */
  static List<Object> seen(Client api, String run) throws InterruptedException {
    List<Object> seen = new ArrayList<>();
    try (Viewer viewer = api.watch(run, "")) {
      ObjectNode frame = ((ObjectNode) viewer.next()).without(List.of("id", "audience"));
      seen.add(frame);
      for (String policy : frame.get("racers").findValuesAsText("policy")) {
        seen.add(((ObjectNode) api.get(run + "/result?policy=" + policy).ok()).without("seconds"));
        seen.add(api.get(run + "/result?format=csv&policy=" + policy).body());
      }
    }
    seen.add(api.get(run + "/scenario").body());
    return seen;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "checkpoint-every = 1, checkpoint-growth = 0",
        "checkpoint-every = 9, checkpoint-growth = 0, demands-kept = 3",
        "checkpoint-every = 1000000"
      })
  void everyKindOfRun(String settings) throws InterruptedException {
    Random random = new Random(settings.hashCode());
    try (TestServer reference = TestServer.with(settings)) {
      List<String> referenceRuns =
          SCENARIOS.stream()
              .map(fields -> reference.client.start("{'clock': 'manual', " + fields + "}"))
              .toList();
      List<String> runs = new ArrayList<>();
      int restarts = 4;
      for (int restart = 0; restart < restarts; restart++) {
        try (TestServer server = start(settings)) {
          for (int i = 0; i < SCENARIOS.size(); i++) {
            if (restart == 0) {
              runs.add(server.client.start("{'clock': 'manual', " + SCENARIOS.get(i) + "}"));
            }
            assertThat(seen(server.client, runs.get(i)))
                .as("restart %d of %s", restart, SCENARIOS.get(i))
                .isEqualTo(seen(reference.client, referenceRuns.get(i)));
            for (int number = 12 * restart; number < 12 * restart + 12; number++) {
              long seed = random.nextLong();
              assertThat(act(server.client, runs.get(i), SCENARIOS.get(i), number, seed))
                  .as("restart %d of %s", restart, SCENARIOS.get(i))
                  .isEqualTo(
                      act(reference.client, referenceRuns.get(i), SCENARIOS.get(i), number, seed));
            }
            if (restart == restarts - 2) {
              server.client.post(runs.get(i) + "/finish", "").ok();
              reference.client.post(referenceRuns.get(i) + "/finish", "").ok();
            }
          }
          assertThat(server.client.get("/api/v1/runs").ok().findValuesAsText("id"))
              .isEqualTo(runs.stream().map(run -> run.replaceFirst(".*/", "")).toList());
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "checkpoint-every = 1, checkpoint-growth = 0",
        "checkpoint-every = 9, checkpoint-growth = 0, demands-kept = 20",
        "checkpoint-every = 1000000"
      })
  void runsThatTakeItemsAndDemands(String settings) throws InterruptedException {
    Random random = new Random(settings.hashCode());
    List<String> scenarios =
        BothArriving.SCENARIOS.stream()
            .map(fields -> "{'clock': 'manual', " + fields + "}")
            .toList();
    try (TestServer reference = TestServer.with(settings)) {
      List<String> referenceRuns = scenarios.stream().map(reference.client::start).toList();
      List<String> runs = List.of();
      for (int restart = 0; restart < 4; restart++) {
        try (TestServer server = start(settings)) {
          runs = restart == 0 ? scenarios.stream().map(server.client::start).toList() : runs;
          for (int i = 0; i < runs.size(); i++) {
            assertThat(seen(server.client, runs.get(i)))
                .as("restart %d of %s", restart, scenarios.get(i))
                .isEqualTo(seen(reference.client, referenceRuns.get(i)));
            for (int number = 14 * restart; number < 14 * restart + 14; number++) {
              long seed = random.nextLong();
              assertThat(
                      BothArriving.act(server.client, runs.get(i), number, new Random(seed))
                          .status())
                  .isEqualTo(
                      BothArriving.act(
                              reference.client, referenceRuns.get(i), number, new Random(seed))
                          .status());
            }
          }
        }
      }
    }
  }

  @Test
  void anEndlessSequenceResumesFromABookmarkInALaterChunk() {
    Scenario scenario =
        ScenarioFile.bundled("radio")
            .with("audience.size", "endless")
            .with("audience.likes", "1")
            .resolve();
    ChunkedSequence.Reader<Demand> uninterrupted =
        ChunkedSequence.read(scenario.demands(), ChunkedSequence.Bookmark.START);
    long arrival = 0;
    for (int i = 0; i < 2 * ChunkedSequence.LENGTH + 5; i++) {
      long next = uninterrupted.next().arrival();
      assertThat(next - arrival).isBetween(0L, 60L);
      arrival = next;
    }
    ChunkedSequence.Reader<Demand> resumed =
        ChunkedSequence.read(scenario.demands(), uninterrupted.bookmark());
    for (int i = 1; i < 50; i++) {
      Demand demand = resumed.next();
      assertThat(demand).usingRecursiveComparison().isEqualTo(uninterrupted.next());
      assertThat(demand.id()).isEqualTo("demand-" + (2 * ChunkedSequence.LENGTH + 5 + i));
    }
  }

  @Test
  void countingRandomDrawsAsTheJdksGeneratorDoes() {
    SplittableRandom plain = new SplittableRandom(7);
    CountingRandom counting = new CountingRandom(7);
    for (int bound = 1; bound < 2000; bound++) {
      CountingRandom resumed = new CountingRandom(7);
      resumed.skipTo(counting.draws());
      assertThat(resumed.nextInt(bound * 1_000_003)).isEqualTo(plain.nextInt(bound * 1_000_003));
      assertThat(resumed.nextDouble()).isEqualTo(plain.nextDouble());
      counting = resumed;
    }
  }
}
