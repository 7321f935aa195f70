package dev.setlist.policy.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.engine.Engine;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Likes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;

class FixedTest {
  private static final Engine ENGINE = Engine.start();

  @AfterContainer
  static void stop() {
    ENGINE.close();
  }

  private static Scenario read(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return ScenarioFile.read("test", new ByteArrayInputStream(bytes), LoadListener.SILENT)
        .resolve();
  }

  /** The scored audience is draw -1. */
  private static Scenario drawn(Scenario.Builder builder, Function<Random, List<Demand>> draw) {
    List<Demand> scored = draw.apply(new Random(-1));
    return builder
        .policy("fixed")
        .audience(scored, scored.size())
        .build()
        .withOtherDraws(number -> draw.apply(new Random(number)));
  }

  private static Scenario.Builder items(String... ids) {
    return Scenario.builder(Model.FUNCTION_ARRIVING).items(Stream.of(ids).map(Item::of).toList());
  }

  private static List<Demand> inOrder(Scenario scenario) {
    List<Demand> demands = new ArrayList<>();
    scenario.arrivals().forEachRemaining(demands::add);
    return demands;
  }

  private static Scenario ruled(Random random) {
    long others = random.nextLong();
    return Instances.restrict(random, Instances.timed(random, 7, 9, 12, 8))
        .policy("fixed")
        .build()
        .withOtherDraws(
            number ->
                inOrder(Instances.timed(new Random(others + number % 3), 7, 9, 8, 5).build()));
  }

  @Property(seed = "1", tries = 100)
  void keepsTheRulesAndAnExportGivesTheSameSequence(@ForAll long seed) throws IOException {
    Scenario listed = ruled(new Random(seed));
    Scenario scenario = listed.withAudience(inOrder(listed), listed.demandCount());
    ByteArrayOutputStream export = new ByteArrayOutputStream();

    Result result = ENGINE.run(scenario);
    ExplicitWriter.write(Policies.forExport(scenario), export);

    assertThat(Definitions.isFeasible(scenario, result.sequence())).isTrue();
    assertThat(ENGINE.run(read(export.toString(StandardCharsets.UTF_8))).sequence())
        .isEqualTo(result.sequence());
  }

  @Property(seed = "2", tries = 60)
  void itsListDependsOnNeitherTheScoredPeopleNorTheFutureOfItems(@ForAll long seed) {
    Scenario one = ruled(new Random(seed)).withAudience(List.of(), 0);
    List<Item> otherFuture =
        one.catalog().items().stream()
            .filter(item -> item.from() == 0)
            .map(item -> item.until() == 0 ? item : item.availableUntil(Long.MAX_VALUE))
            .toList();
    Scenario other =
        one.withItems(otherFuture, ArrivalOrder.DEFAULT)
            .withAudience(List.of(Demand.of("d", 50, Likes.of("i0"))), 1);

    assertThat(Policies.forExport(other).lists()).isEqualTo(Policies.forExport(one).lists());
  }

  @Example
  void beatsTheBestLoop() {
    Scenario scenario =
        read(
            """
            audience: {type: tastes, size: 4000, items: 100, likes: 5, skew: 1,
              budget: {type: geometric, mean: 10}, arrivals: {type: poisson, rate: 10}}
            """);
    double loop =
        IntStream.of(3, 5, 8, 11, 15, 20)
            .mapToDouble(length -> ENGINE.run(scenario.withPolicy("loop-top-" + length)).utility())
            .max()
            .orElseThrow();

    assertThat(ENGINE.run(scenario.withPolicy("fixed")).utility()).isGreaterThan(1.02 * loop);
  }

  @Example
  void playsWhatEachTimeOfDayLikes() {
    Scenario scenario =
        drawn(
            items("day", "night").clock(StepClock.of(1_800)),
            random ->
                IntStream.range(0, 4 * 96)
                    .mapToObj(
                        i -> {
                          boolean isDay = i / 4 % 48 < 24 ^ random.nextInt(5) == 0;
                          Likes likes = Likes.of(isDay ? "day" : "night");
                          return Demand.of("d" + i, 1, likes).arrivingAt(i / 4);
                        })
                    .toList());

    assertThat(ENGINE.run(scenario).sequence())
        .map(Item::id)
        .isEqualTo(IntStream.range(0, 96).mapToObj(at -> at % 48 < 24 ? "day" : "night").toList());
  }

  @Example
  void passesOverAnItemThatAddsNothingBesideABetterOne() {
    List<Item> items =
        List.of(
            Item.of("wide").withCovers(List.of("x", "y", "z")),
            Item.of("copy").withCovers(List.of("x", "y")),
            Item.of("rest").withCovers(List.of("w")));
    Coverage all = new Coverage(List.of("w", "x", "y", "z"));
    Scenario scenario =
        drawn(
            Scenario.builder(Model.FUNCTION_ARRIVING).items(items),
            random ->
                IntStream.range(0, 30)
                    .mapToObj(i -> Demand.of("d" + i, 2, all).arrivingAt(i))
                    .toList());

    assertThat(ENGINE.run(scenario).utility()).isCloseTo(30, within(1e-9));
  }

  @Example
  void startsAgainIfPeopleStayLongerThanInTheDraws() {
    Scenario scenario =
        items("a", "b")
            .policy("fixed")
            .demand(Demand.of("late", 2, Likes.of("a", "b")).arrivingAt(101))
            .build()
            .withOtherDraws(number -> List.of(Demand.of("early", 2, Likes.of("a", "b"))));

    assertThat(ENGINE.run(scenario).utility()).isEqualTo(1);
  }

  @Example
  void resumesFromItsSavedListWithoutASearch() {
    Scenario scenario =
        drawn(items("a", "b", "c"), random -> List.of(Demand.of("d", 3, Likes.of("a", "b", "c"))));
    Scheduler first = Policies.newScheduler(scenario);
    first.updateCatalog();
    first.commit(first.choose());
    Scheduler resumed = Policies.newScheduler(scenario, () -> true);

    resumed.restore(1, first.saveRules(), first.savePolicy());

    for (int step = 1; step < 7; step++) {
      assertThat(resumed.commit(resumed.choose()))
          .isNotNull()
          .isEqualTo(first.commit(first.choose()));
    }
  }

  @Example
  void refusesAnAudienceWithNoOtherDrawsUnlessItHasItsList() {
    String listed =
        """
        policy: fixed
        items: [a, b]
        demands: [{id: d, budget: 4, utility: {type: likes, items: [a]}}]
        """;
    Scenario recorded = items("a").policy("fixed").audience(List.of(), 0).build();

    assertThatThrownBy(() -> read(listed)).hasMessageContaining("use hindsight");
    assertThatThrownBy(() -> ENGINE.run(recorded)).hasMessageContaining("audience.holdOut");
    assertThatThrownBy(() -> read(listed + "lists: {fixed: [z]}"))
        .hasMessageContaining("lists.fixed")
        .hasMessageContaining("\"z\", which is not in the catalog");
    assertThat(ENGINE.run(read(listed + "lists: {fixed: [b, null, a]}")).sequence())
        .containsExactly(Item.of("b"), null, Item.of("a"), Item.of("b"));
  }
}
