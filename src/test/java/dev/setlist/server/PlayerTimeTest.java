package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.cli.Cli;
import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Drives a run as simulations/on-air/radio.liq does, with a simulated player and clock. */
class PlayerTimeTest {
  private static final long START = Instant.parse("2026-03-02T05:00:00Z").getEpochSecond();
  private static final int HOUR = 3600;
  private static final int TRACKS = 80;
  private static final double LONGEST_TRACK_SECONDS = 330;
  private static final String CUED =
      "'open': true, 'clock': 'manual', 'stepSeconds': 1, 'start': '2026-03-02T06:00+01:00'";
  private static final String RULES =
      "{'type': 'cues'}, {'type': 'pin', 'item': 'news', 'every': '1h'}, {'type': 'no-silence'}";

  @TempDir Path folder;

  private TestServer server;
  private String run;

  // The simulated player.
  private final Random random = new Random(1);
  private final List<String> listeners = new ArrayList<>();
  private final List<String> played = new ArrayList<>();
  private final List<Double> newsTimes = new ArrayList<>();
  private double now = 0.4;
  private Long received;

  private void serve(String settings) {
    if (server != null) {
      server.close();
    }
    server =
        new TestServer(0, null, null, settings, Store.open(folder.toString(), Map.of(), false));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private JsonNode next(double seconds, Long after) {
    return server
        .client
        .post(run + "/next", "{'at': " + (START + seconds) + ", 'after': " + after + "}")
        .ok()
        .get("picks");
  }

  /** The listed durations are all 4 minutes, so tracks end both early and late. */
  @ParameterizedTest
  @CsvSource({"greedy, 40", "plan, 1000000"})
  @Timeout(180)
  void theNewsComesOnTheHourAllDayAndTheRunReplays(String policy, int checkpointEvery)
      throws IOException {
    String settings = "checkpoint-growth = 0.01, checkpoint-every = " + checkpointEvery;
    serve(settings);
    run =
        server.client.start(
            "{"
                + CUED
                + ", 'policy': '"
                + policy
                + "', 'race': ['random'], 'constraints': ["
                + RULES
                + ", {'type': 'cooldown', 'steps': '1h'}], 'items': "
                + IntStream.rangeClosed(0, TRACKS)
                    .mapToObj(
                        n -> "{'id': '" + (n == TRACKS ? "news" : "t" + n) + "', 'duration': 240}")
                    .toList()
                + "}");

    playUntil(5.3);
    // The player is down for half an hour, and forgets its listeners and its last pick.
    now += HOUR / 2.0;
    listeners.clear();
    received = null;
    playUntil(11.2);
    // Setlist is down while the backup plays.
    serve(settings);
    now += 1234.5;
    playUntil(17);
    // Setlist stores its pick of the news, and dies before it replies.
    assertThat(next(now, received).at("/0/item").asText()).isEqualTo("news");
    serve(settings);
    now += 200;
    playUntil(24.5);

    assertThat(newsTimes).hasSize(25);
    for (int hour = 0; hour <= 24; hour++) {
      assertThat(newsTimes.get(hour) - hour * HOUR)
          .as("hour %d", hour)
          .isBetween(0.0, LONGEST_TRACK_SECONDS + (hour == 17 ? 200 : 0));
    }
    assertThat(finishAndReplay(server.client, run, folder))
        .isEqualTo(played)
        .hasSizeGreaterThan(300);
  }

  private void playUntil(double hours) {
    while (now < hours * HOUR) {
      changeListeners();
      JsonNode pick = next(now, received).get(0);
      if (random.nextInt(10) == 0) {
        // The reply was lost, and the player's estimate of the time has moved a little.
        assertThat(next(now + 1.1, received).get(0)).isEqualTo(pick);
      }
      received = pick.get("step").asLong();
      String item = pick.get("item").textValue();
      played.add(item);
      if (item.equals("news")) {
        newsTimes.add(now);
      } else {
        assertThat(received).isEqualTo((long) now);
      }
      now += 90 + (LONGEST_TRACK_SECONDS - 90) * new SplittableRandom(item.hashCode()).nextDouble();
    }
  }

  private void changeListeners() {
    listeners.removeIf(listener -> random.nextInt(8) == 0);
    JsonNode status = server.client.post(run + "/departures", "{'except': " + listeners + "}").ok();
    assertThat(status.get("activeDemands").asInt()).isEqualTo(listeners.size());
    listeners.add("'" + now + "'");
    server
        .client
        .post(
            run + "/demands",
            "{'id': '"
                + now
                + "', 'utility': {'type': 'likes', 'items': "
                + random.ints(6, 0, TRACKS).mapToObj(n -> "'t" + n + "'").toList()
                + "}}")
        .ok();
  }

  /**
   * Checks that the run's scenario gives the same result, and returns the items that were picked.
   */
  static List<String> finishAndReplay(Client api, String run, Path folder) throws IOException {
    api.post(run + "/finish", "").ok();
    JsonNode live = api.raw("GET", run + "/result", "").ok();
    Path scenario =
        Files.writeString(
            folder.resolve("replay.json"), api.raw("GET", run + "/scenario", "").body());
    JsonNode replay = Cli.run("run", scenario.toString(), "--json").json();

    assertThat(replay.get("sequence")).isEqualTo(live.get("sequence"));
    assertThat(replay.get("utility")).isEqualTo(live.get("utility"));
    return live.get("sequence")
        .valueStream()
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText)
        .toList();
  }

  @Test
  void retriesNeverPutTheRunAheadOfThePlayer() {
    serve("");
    run =
        server.client.start(
            "{"
                + CUED
                + ", 'items': [{'id': 'a', 'duration': 60}, 'b'], 'constraints': [{'type':"
                + " 'cues'}]}");
    assertThat(next(-5, null)).isEmpty();
    assertThat(next(7, null).at("/0/item").isNull()).isTrue();
    for (int retry = 0; retry < 5; retry++) {
      assertThat(next(7.5, 7L)).isEmpty();
    }
    assertThat(server.client.get(run).ok().get("step").asInt()).isEqualTo(8);

    server
        .client
        .post(
            run + "/demands",
            "{'id': 'd', 'utility': {'type': 'scores', 'scores': {'a': 600, 'b': 1}}}")
        .ok();
    JsonNode pick = next(20, 7L);
    assertThat(next(19, null)).as("for a player that has restarted").isEqualTo(pick);
    assertThat(next(20, 20L)).isEmpty();
    assertThat(server.client.post(run + "/next", "").ok().at("/picks/0/step").asInt())
        .as("without a time")
        .isEqualTo(80);
    assertThat(server.client.post(run + "/finish", "").ok().get("utility").asDouble())
        .isEqualTo(601);
    server.client.get(run + "/result?bound=true").refused(400, "cues");
  }

  @Test
  void patienceCountsFromAShortTrackThatCutsALongOneShort() throws IOException {
    serve("");
    run =
        server.client.start(
            "{"
                + CUED
                + ", 'items': [{'id': 'long', 'duration': 60}, 'short', 'late'], 'constraints':"
                + " [{'type': 'cues'}], 'demands': [{'id': 'd', 'budget': 99, 'patience': 2,"
                + " 'utility': {'type': 'scores', 'scores': {'long': 600, 'short': 2, 'late':"
                + " 1}}}]}");
    assertThat(next(0, null).at("/0/item").asText()).isEqualTo("long");
    assertThat(next(10, 0L).at("/0/item").asText()).isEqualTo("short");
    // The short track ends at step 11, so the demand leaves at step 13.
    assertThat(next(20, 10L).at("/0/item").isNull()).isTrue();
    assertThat(server.client.get(run).ok().get("activeDemands").asInt()).isZero();
    assertThat(finishAndReplay(server.client, run, folder)).containsExactly("long", "short");
  }

  @Test
  void aTimeThatCannotBeFollowedIsRefused() {
    serve("");
    Client api = server.client;
    String cues = ", 'constraints': [{'type': 'cues'}]}";
    run = api.start("{" + CUED + cues);

    api.post(run + "/next", "{'at': " + 2 * START + "}").refused(400, "seconds since 1970");
    api.post(run + "/next", "{'after': 3}").refused(400, "at: is missing");
    api.post(api.start("{" + CUED + "}") + "/next", "{'at': 1}").refused(409, "{type: cues}");
    api.post(api.start("{" + CUED.replace("+01:00", "") + cues) + "/next", "{'at': 1}")
        .refused(409, "time zone");
    api.post("/api/v1/runs", "{" + CUED + cues.replace("]", ", {'type': 'cues'}]"))
        .refused(400, "one constraint");
    assertThat(api.get(run).ok().get("step").asInt()).isZero();
  }
}
