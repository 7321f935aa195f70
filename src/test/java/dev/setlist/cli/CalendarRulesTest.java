package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.setlist.testing.Output;
import dev.setlist.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Shows, patterns, minimums, locks, punctual pins, a length and earlier plays, in the explicit
 * form.
 */
class CalendarRulesTest {
  private static final List<String> POLICIES =
      List.of("greedy", "plan", "learn", "random", "loop-top-2", "playlist", "hindsight");
  private static final List<String> GROUPS = List.of("x", "y", "z");
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String CHECK_ALL =
      """
      import json, sys
      sys.path.insert(0, sys.argv[1])
      import check
      for scenario, result in json.load(open(sys.argv[2])):
          has_minimum = any(rule["type"] == "minimum" for rule in scenario["constraints"])
          for fault in check.faults(scenario, result, result["policy"] == "greedy" and not has_minimum):
              print(result["policy"], fault, scenario)
      """;

  @TempDir Path folder;

  private Output run(String scenario, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("scenario.yaml"), scenario);
    return Cli.run(
        Stream.concat(Stream.of("run", file.toString(), "--json"), Stream.of(options))
            .toArray(String[]::new));
  }

  private static String sequence(Output run) {
    return StreamSupport.stream(run.succeeded().json().get("sequence").spliterator(), false)
        .map(id -> id.asText("-"))
        .collect(Collectors.joining(" "));
  }

  @Test
  void theCheckerAcceptsEveryPolicyAndNoneBeatsTheBound() throws IOException {
    Path tools = SharedData.require("tools");
    List<List<Object>> pairs = new ArrayList<>();
    for (int seed = 0; seed < 40; seed++) {
      Map<String, Object> scenario = randomScenario(new Random(seed * 7919L));
      String text = JSON.writeValueAsString(scenario);
      double bound = run(text, "--bound").succeeded().json().get("upperBound").asDouble();
      for (String policy : POLICIES) {
        JsonNode result = run(text, "--policy", policy).succeeded().json();
        assertThat(result.get("utility").asDouble()).as(text).isLessThanOrEqualTo(bound + 1e-9);
        pairs.add(List.of(scenario, result));
      }
    }
    Path all = Files.writeString(folder.resolve("all.json"), JSON.writeValueAsString(pairs));
    assertThat(
            Output.of(
                    new ProcessBuilder(
                        "python3", "-B", "-c", CHECK_ALL, tools.toString(), all.toString()))
                .succeeded()
                .out())
        .isEmpty();
  }

  private static Map<String, Object> randomScenario(Random random) {
    int steps = 8 + 6 * random.nextInt(3);
    List<String> ids = IntStream.range(0, 3 + random.nextInt(6)).mapToObj(n -> "i" + n).toList();
    List<Object> rules = randomRules(random, steps, ids);
    Map<String, Object> scenario =
        new LinkedHashMap<>(
            Map.of("constraints", rules, "playlist", ids, "repeats", random.nextInt(4) > 0));
    scenario.put(
        "items",
        ids.stream()
            .map(
                id ->
                    Map.of(
                        "id",
                        id,
                        "duration",
                        1 + random.nextInt(3),
                        "groups",
                        Map.of("g", some(GROUPS, random))))
            .toList());
    scenario.put(
        "demands",
        IntStream.range(0, steps)
            .mapToObj(
                n ->
                    Map.of(
                        "id",
                        "d" + n,
                        "arrival",
                        random.nextInt(steps),
                        "budget",
                        1 + random.nextInt(steps / 2),
                        "utility",
                        n % 5 == 0
                            ? Map.of(
                                "type",
                                "saturating",
                                "by",
                                "g",
                                "weights",
                                Map.of("x", 1, "y", 0.5))
                            : Map.of("type", "likes", "items", some(ids, random))))
            .toList());
    if (random.nextBoolean()) {
      scenario.put("length", steps / 2 + random.nextInt(steps));
      scenario.put(
          "played",
          some(ids, random).stream()
              .map(id -> Map.of("step", -1 - random.nextInt(4), "item", id))
              .toList());
    }
    return scenario;
  }

  private static List<Object> randomRules(Random random, int steps, List<String> ids) {
    Supplier<Object> spans =
        () ->
            random
                .ints(1 + random.nextInt(3), 0, steps)
                .mapToObj(from -> List.of(from, from + 1 + random.nextInt(steps / 2)))
                .toList();
    List<Object> rules = new ArrayList<>();
    List<Map<String, Object>> choices =
        List.of(
            Map.of("type", "cooldown", "steps", 1 + random.nextInt(4)),
            Map.of(
                "type",
                "quota",
                "by",
                "g",
                "max",
                1 + random.nextInt(2),
                "window",
                2 + random.nextInt(4)),
            Map.of("type", "hours", "by", "g", "group", "x", "spans", spans.get()),
            Map.of("type", "show", "by", "g", "groups", some(GROUPS, random), "spans", spans.get()),
            Map.of(
                "type",
                "minimum",
                "by",
                "g",
                "group",
                "y",
                "min",
                1 + random.nextInt(2),
                "spans",
                spans.get()),
            Map.of(
                "type",
                "pin",
                "item",
                "i0",
                "steps",
                random.ints(3, 0, steps).boxed().toList(),
                "late",
                random.nextInt(3)),
            Map.of("type", "pin", "item", "i1", "at", random.nextInt(4), "every", 7),
            randomLock(random, steps, ids));
    choices.stream().filter(rule -> random.nextInt(5) < 2).forEach(rules::add);
    if (random.nextBoolean()) {
      rules.add(Map.of("type", "no-silence"));
      rules.add(
          Map.of(
              "type",
              "pattern",
              "by",
              "g",
              "groups",
              Arrays.asList("x", null, "z"),
              "spans",
              spans.get()));
    }
    return rules;
  }

  private static Map<String, Object> randomLock(Random random, int steps, List<String> ids) {
    return Map.of(
        "type",
        "lock",
        "picks",
        IntStream.of(random.nextInt(4), 7 + random.nextInt(steps))
            .mapToObj(step -> Map.of("step", step, "item", some(ids, random).get(0)))
            .toList());
  }

  private static List<String> some(List<String> all, Random random) {
    return random.ints(1 + random.nextInt(2), 0, all.size()).distinct().mapToObj(all::get).toList();
  }

  @Test
  void aPinWaitsForALockAndIsStillHeardAfterItsItemWasLocked() throws IOException {
    Output run =
        run(
            """
            repeats: false
            length: 7
            items: [{id: news, duration: 2}, a]
            demands: [{id: late, arrival: 3, budget: 9, utility: {type: likes, items: [news]}}]
            constraints:
              - {type: pin, item: news, at: 2}
              - {type: lock, picks: [{step: 0, item: news}, {step: 3, item: a}]}
            """);
    assertThat(sequence(run)).isEqualTo("news - - a news - -");
    assertThat(run.json().get("utility").asDouble()).isEqualTo(1);
  }

  @Test
  void earlierPlaysCountForEachOfAnItemsGroupsAndForTheOrderOfFilling() throws IOException {
    assertThat(
            sequence(
                run(
                    """
                    length: 4
                    items: [{id: duet, groups: {artist: [A, B]}}, {id: b, groups: {artist: B}}, c, d]
                    played: [{step: -1, item: duet}, {step: -9, item: c}]
                    constraints: [{type: quota, by: artist, max: 1, window: 3}, {type: no-silence}]
                    """)))
        .isEqualTo("d c b d");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"greedy", "plan", "learn", "random", "loop-top-1", "playlist", "hindsight"})
  void everyPolicyMeetsMinimumsThatNobodyWants(String policy) throws IOException {
    Output run =
        run(
            """
            items: [{id: hit, duration: 4}, {id: ad, groups: {kind: ad}}, {id: new, groups: {kind: new}}]
            playlist: [hit]
            demands: [{id: ann, budget: 30, utility: {type: likes, items: [hit]}}]
            constraints:
              - {type: cooldown, steps: 3}
              - {type: hours, by: kind, group: new, spans: [[12, 17]]}
              - {type: minimum, by: kind, group: ad, min: 3, spans: [[1, 10], [20, 30]]}
              - {type: minimum, by: kind, group: new, min: 2, spans: [[10, 30]]}
            """,
            "--policy",
            policy);
    assertThat(run.succeeded().json().get("shortfall").asInt()).as(sequence(run)).isZero();
  }

  @Test
  void planLeavesNoSilenceBeforePunctualNewsWhereGreedyDoes() throws IOException {
    String scenario =
        """
        length: 7
        items: [{id: long, duration: 5}, {id: a, duration: 3}, {id: b, duration: 3}, news]
        demands: [{id: ann, budget: 6, utility: {type: scores, scores: {long: 9, a: 2, b: 1}}}]
        constraints: [{type: pin, item: news, at: 6, late: 0}, {type: no-silence}]
        """;
    assertThat(sequence(run(scenario))).isEqualTo("long - - - - - news");
    assertThat(sequence(run(scenario, "--policy", "plan"))).isEqualTo("a - - b - - news");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          constraints: [{type: pattern, by: g, groups: [x]}] | needs the rule {type: no-silence}
          constraints: [{type: lock, picks: [{step: 0, item: a}, {step: 1, item: a}]}] | overlaps
          constraints: [{type: lock, picks: [{step: 0, item: q}]}] | must be listed in items
          constraints: [{type: show, by: g, groups: [x], spans: [[3, 1]]}] | spans[0]: ends before it starts
          constraints: [{type: minimum, by: g, group: x, min: 1}] | every: is missing
          played: [{step: 0, item: a}] | played[0].step: must be
          played: [{step: -1, item: q}] | played[0].item:
          """)
  void aFaultIsNamed(String field, String message) throws IOException {
    Output run = run("items: [{id: a, duration: 2}]\nlength: 3\n" + field);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "items: [{id: a, groups: {g: [x, y]}}]",
        "length: 3",
        "played: []",
        "constraints: [{type: show, by: g, groups: [x], spans: []}]"
      })
  void aRankingRefusesThem(String field) throws IOException {
    assertThat(run("model: item-arriving\n" + field).err())
        .contains("is for function-arriving scenarios");
  }
}
