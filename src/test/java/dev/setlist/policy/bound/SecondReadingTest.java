package dev.setlist.policy.bound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.setlist.engine.Engine;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Constraint;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ItemFeed;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever reads a scenario twice sees the same items and demands, or refuses. */
class SecondReadingTest {
  private static final Engine ENGINE = Engine.start();
  private static final List<Item> ITEMS = Stream.of("a", "b", "c").map(Item::of).toList();
  private static final List<Demand> AUDIENCE =
      List.of(Demand.of("x", 1, Likes.of("a")), Demand.of("y", 1, Likes.of("b")).arrivingAt(1));

  @AfterAll
  static void stop() {
    ENGINE.close();
  }

  private static Scenario.Builder ranking() {
    return Scenario.builder(Model.ITEM_ARRIVING);
  }

  /** With all three items, the optimum is b and c, worth 1.9. */
  private static Scenario withReader(Scenario.Builder builder) {
    return builder
        .demand(Demand.of("d", 2, new Scores(Map.of("a", 0.5, "b", 0.9, "c", 1.0))))
        .build();
  }

  /** Sources that give these entries at the first reading only. */
  @SuppressWarnings("StreamToIterable") // Such a source is what is tested.
  private static <T> List<Iterable<T>> readableOnce(List<T> entries) {
    Iterator<T> iterator = entries.iterator();
    Stream<T> stream = entries.stream();
    Queue<T> queue = new ArrayDeque<>(entries);
    return List.of(
        () -> iterator,
        stream::iterator,
        () -> Stream.generate(queue::poll).takeWhile(Objects::nonNull).iterator());
  }

  private static void assertRefused(ThrowingCallable reading) {
    assertThatThrownBy(reading)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("can be read again");
  }

  private static String written(Scenario scenario) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExplicitWriter.write(scenario, out);
    return out.toString(UTF_8);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everySourceCounts(boolean quota) throws IOException {
    Scenario.Builder builder =
        ranking().items(ITEMS.subList(0, 1)).items(List.of()).items(ITEMS.subList(1, 3));
    if (quota) {
      builder.constraint(new Constraint.Quota("genre", 1, Map.of(), 0));
    }
    Scenario scenario = withReader(builder);

    assertThat(new Bound(scenario).above(ENGINE.run(scenario))).isBetween(1.9, 1.91);
    assertThat(scenario.items()).containsExactlyElementsOf(ITEMS);
    assertThat(new ObjectMapper().readTree(written(scenario)).get("items")).hasSize(3);
  }

  @Test
  void itemsThatCanBeReadOnceRunOnce() {
    for (Iterable<Item> source : readableOnce(ITEMS)) {
      Scenario scenario = withReader(ranking().items(source));
      Result result = ENGINE.run(scenario);

      assertThat(result.utility()).isPositive();
      assertRefused(() -> new Bound(scenario).above(result));
      assertRefused(() -> ENGINE.run(scenario.withPolicy("shortlist")));
      assertRefused(() -> written(scenario));
      assertThat(new Bound(scenario).items(ITEMS).above(result)).isBetween(1.9, 1.91);
    }
  }

  @Test
  void anAudienceThatCanBeReadOnceRunsOnce() {
    for (Iterable<Demand> source : readableOnce(AUDIENCE)) {
      Scenario scenario =
          Scenario.builder(Model.FUNCTION_ARRIVING).items(ITEMS).audience(source, 2).build();
      Result result = ENGINE.run(scenario);

      assertThat(result.utility()).isEqualTo(2);
      assertRefused(() -> new Bound(scenario).above(result));
      assertRefused(() -> ENGINE.run(scenario));
      assertRefused(() -> written(scenario));
      assertThat(new Bound(scenario).demands(AUDIENCE).above(result)).isBetween(2.0, 2.01);
    }
  }

  @Test
  void aPolicyThatReadsTheAudienceInAdvanceRefusesOneThatCanBeReadOnce() {
    for (Iterable<Demand> source : readableOnce(AUDIENCE)) {
      Scenario.Builder builder =
          Scenario.builder(Model.FUNCTION_ARRIVING).items(ITEMS).audience(source, 2);
      assertRefused(() -> ENGINE.run(builder.policy("loop-top-2").build()));
    }
  }

  @Test
  void aSourceThatChangesIsRefused() {
    List<Item> other = List.of(ITEMS.get(0), ITEMS.get(1), ITEMS.get(2).withCovers(List.of("t")));
    List<Item> longer = Stream.concat(ITEMS.stream(), Stream.of(Item.of("d"))).toList();
    for (List<Item> second : List.of(other, longer, ITEMS.subList(0, 2))) {
      Iterator<List<Item>> readings = List.of(ITEMS, second).iterator();
      Scenario scenario = withReader(ranking().items(() -> readings.next().iterator()));
      Result result = ENGINE.run(scenario);
      assertRefused(() -> new Bound(scenario).above(result));
    }
  }

  @Test
  void theBoundRefusesFewerItemsOrDemandsThanTheRunHad() {
    Scenario scenario = withReader(ranking().items(ITEMS));
    Result result = ENGINE.run(scenario);
    assertRefused(() -> new Bound(scenario).items(ITEMS.subList(0, 2)).above(result));
    assertRefused(() -> new Bound(scenario).demands(List.of()).above(result));
  }

  @Test
  void theBoundUsesTheDemandsThatItIsGiven() {
    Scenario ranking = withReader(ranking().items(ITEMS));
    List<Demand> heavier = List.of(Demand.of("d", 2, Likes.of("a")).withWeight(7));
    assertThat(new Bound(ranking).demands(heavier).above(ENGINE.run(ranking))).isBetween(7.0, 7.01);

    Scenario empty = Scenario.builder(Model.FUNCTION_ARRIVING).build();
    assertThat(new Bound(empty).demands(heavier).above(ENGINE.run(empty))).isBetween(7.0, 7.01);
  }

  @Test
  void anEndlessStreamHasNoBound() {
    Result result = ENGINE.run(withReader(ranking().items(ITEMS)));
    Scenario endless =
        withReader(
            ranking().items(() -> Stream.generate(() -> ITEMS.get(0)).iterator()).endlessItems());
    assertThatThrownBy(() -> new Bound(endless).above(result)).hasMessageContaining("endless");
  }

  @Test
  void aFileOfItemsIsReadAgainAndAPipeIsRefused(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("scenario.json");
    Files.writeString(file, written(withReader(ranking().items(ITEMS.subList(0, 1)))));
    Path more = Files.writeString(folder.resolve("more.jsonl"), "\"b\"\n\"c\"\n");
    ScenarioFile own = ScenarioFile.open(file.toString());

    Scenario fromFile = own.followedBy(ItemFeed.of(more, false, LoadListener.SILENT)).resolve();
    assertThat(new Bound(fromFile).above(ENGINE.run(fromFile))).isBetween(1.9, 1.91);

    ByteArrayInputStream pipe = new ByteArrayInputStream(Files.readAllBytes(more));
    Scenario fromPipe =
        own.followedBy(ItemFeed.of("pipe", pipe, false, LoadListener.SILENT)).resolve();
    Result result = ENGINE.run(fromPipe);
    assertThatThrownBy(() -> new Bound(fromPipe).above(result))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("only once");
  }
}
