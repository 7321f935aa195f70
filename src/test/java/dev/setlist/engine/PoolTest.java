package dev.setlist.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.policy.Policies;
import dev.setlist.policy.bound.Bound;
import dev.setlist.spi.PolicyType;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;
import org.junit.jupiter.api.Test;

/** Runs in which items and demands both arrive, against the definitions. */
class PoolTest {
  private static final Engine ENGINE = Engine.start();

  @AfterContainer
  static void stop() {
    ENGINE.close();
  }

  /** Without no-silence, whose definition needs the items that a pool held. */
  private static Scenario whole(Random random, boolean keepsNoSilence) {
    Scenario base = Instances.restrict(random, Instances.timed(random, 14, 10, 12, 8)).build();
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING).seed(base.seed()).repeats(base.repeats());
    base.allConstraints().stream()
        .filter(rule -> keepsNoSilence || !(rule instanceof NoSilence))
        .forEach(builder::constraint);
    builder.items(
        base.catalog().items().stream()
            .map(
                item ->
                    base.pinnedItems().contains(item.id()) || random.nextBoolean()
                        ? item
                        : item.availableFrom(random.nextInt(14)))
            .toList());
    base.demands().forEach(builder::demand);
    return builder.build();
  }

  private static Scenario pooled(Scenario whole, int size, List<Item> listed, List<Item> streamed) {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .seed(whole.seed())
            .repeats(whole.repeats())
            .pool(size)
            .items(listed);
    if (!streamed.isEmpty()) {
      builder.itemStream(streamed);
    }
    whole.allConstraints().forEach(builder::constraint);
    whole.demands().forEach(builder::demand);
    return builder.build();
  }

  private static Scenario pooled(Scenario whole, int size) {
    return pooled(whole, size, whole.catalog().items(), List.of());
  }

  /** Each item must have been held from its arrival to its last placement. */
  private static long smallestPoolFor(Scenario scenario, List<Item> sequence) {
    return IntStream.range(0, sequence.size())
        .mapToLong(
            step ->
                sequence.stream()
                    .skip(step)
                    .filter(
                        item ->
                            item != null
                                && item.from() <= step
                                && !scenario.pinnedItems().contains(item.id()))
                    .distinct()
                    .count())
        .max()
        .orElse(0);
  }

  @Property(seed = "1", tries = 120)
  void everyPolicyKeepsToThePoolAndTheRules(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario whole = whole(random, false);
    int size = 1 + random.nextInt(4);
    for (PolicyType policy : Policies.all(Model.FUNCTION_ARRIVING)) {
      Scenario scenario = pooled(whole, size).withPolicy(policy.example());
      if (Policies.fits(scenario)) {
        Result result = ENGINE.run(scenario);
        assertThat(Definitions.isFeasible(whole, result.sequence())).as(policy.name()).isTrue();
        assertThat(result.utility())
            .isCloseTo(Definitions.utility(whole, result.sequence()), within(1e-9));
        assertThat(smallestPoolFor(whole, result.sequence())).isLessThanOrEqualTo(size);
        assertThat(result.standing().peakItemsHeld()).isLessThanOrEqualTo(size + 1);
      }
    }
  }

  @Property(seed = "2", tries = 200)
  void aPoolWithRoomForAllLetsGreedyTakeTheBestItem(@ForAll long seed) {
    Scenario whole = whole(new Random(seed), true);
    List<Item> sequence = ENGINE.run(pooled(whole, 14)).sequence();
    assertThat(Definitions.isFeasible(whole, sequence)).isTrue();
    for (int step = 0; step < sequence.size(); step++) {
      List<Item> before = sequence.subList(0, step);
      double base = Definitions.utility(whole, before);
      ToDoubleFunction<Item> rate =
          item ->
              item == null
                  ? 0
                  : (Definitions.utility(whole, Definitions.plus(before, item)) - base)
                      / item.duration();
      double best =
          whole.catalog().items().stream()
              .filter(item -> Definitions.allows(whole, before, item))
              .mapToDouble(rate)
              .max()
              .orElse(0);
      assertThat(rate.applyAsDouble(sequence.get(step))).isCloseTo(best, within(1e-9));
    }
  }

  @Property(seed = "3", tries = 100)
  void streamedItemsGiveTheSameSequenceAsListedOnes(@ForAll long seed) {
    Scenario whole = whole(new Random(seed), true);
    List<Item> inOrder =
        whole.catalog().items().stream().sorted(Comparator.comparingLong(Item::from)).toList();

    assertThat(
            ENGINE.run(pooled(whole, 3, inOrder.subList(0, 2), inOrder.subList(2, 14))).sequence())
        .isEqualTo(ENGINE.run(pooled(whole, 3, inOrder, List.of())).sequence());
  }

  @Property(seed = "4", tries = 60)
  void theBoundHoldsWhenIdsComeAgain(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario whole = whole(random, true);
    List<Item> items = new ArrayList<>(whole.catalog().items());
    for (Item item : List.copyOf(items.subList(2, 8))) {
      items.add(
          item.availableFrom(random.nextInt(16))
              .availableUntil(30)
              .withCovers(List.of("t" + random.nextInt(8))));
    }
    Result small = ENGINE.run(pooled(whole, 1, items, List.of()));
    double bound =
        new Bound(pooled(whole, 1, items, List.of())).effort(5, () -> false).above(small);
    for (int size : new int[] {2, 5, 20}) {
      assertThat(ENGINE.run(pooled(whole, size, items, List.of())).utility())
          .isLessThanOrEqualTo(bound + 1e-9);
    }
  }

  @Example
  void tiesGoByTheListThoughIndexesAreReused() {
    List<Item> items =
        List.of(Item.of("gone").availableUntil(1), Item.of("old"), Item.of("new").availableFrom(1));
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .pool(2)
            .items(items)
            .demand(Demand.of("d", 2, Likes.of("new", "old", "never listed")).arrivingAt(1))
            .build();
    assertThat(ENGINE.run(scenario).sequence())
        .containsExactly(null, Item.of("old"), Item.of("new"));
  }

  @Example
  void aDroppedIdCountsAsNewButADemandGainsFromItOnce() {
    List<Item> items = List.of(Item.of("a").availableUntil(1), Item.of("a").availableFrom(2));
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .repeats(false)
            .pool(1)
            .items(items)
            .demand(Demand.of("early", 3, Likes.of("a")))
            .demand(Demand.of("late", 2, Likes.of("a")).arrivingAt(1))
            .build();
    Result result = ENGINE.run(scenario);
    assertThat(result.sequence()).containsExactly(Item.of("a"), null, Item.of("a"));
    assertThat(result.utility()).isEqualTo(2);
  }

  @Example
  void aStreamOutOfOrderIsRefused() {
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .pool(1)
            .itemStream(List.of(Item.of("b").availableFrom(2), Item.of("a").availableFrom(1)))
            .demand(Demand.of("d", 5, Likes.of("a")))
            .build();
    assertThatThrownBy(() -> ENGINE.run(scenario))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("has from 1, but follows one with from 2");
  }

  @Example
  void theStreamIsReadOnlyAsFarAsTheRunHasCome() {
    AtomicLong read = new AtomicLong();
    Iterable<Item> endless =
        () ->
            Stream.generate(read::getAndIncrement)
                .map(n -> Item.of("i" + n).availableFrom(n))
                .iterator();
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .pool(1)
            .itemStream(endless)
            .demand(Demand.of("d", 5, Likes.of("i3")))
            .build();
    assertThat(ENGINE.run(scenario).utility()).isEqualTo(1);
    assertThat(read.get()).isLessThan(10_000);
  }

  @Example
  void aNewItemIsOfferedOnlyToTheDemandsThatNameIt() {
    AtomicLong evaluations = new AtomicLong();
    Utility indifferent =
        new Utility() {
          @Override
          public double value(Set<Item> served) {
            evaluations.incrementAndGet();
            return 0;
          }

          @Override
          public Optional<List<String>> namedItems() {
            return Optional.of(List.of("other"));
          }
        };
    List<Long> counts = new ArrayList<>();
    for (int later : new int[] {1, 200}) {
      List<Item> items =
          Stream.concat(
                  Stream.of(Item.of("other")),
                  IntStream.range(0, later)
                      .mapToObj(n -> Item.of("i" + n).availableFrom(1 + n % 9)))
              .toList();
      evaluations.set(0);
      Result result =
          ENGINE.run(
              Scenario.builder(Model.FUNCTION_ARRIVING)
                  .items(items)
                  .demand(Demand.of("indifferent", 10, indifferent))
                  .demand(Demand.of("fan", 10, Likes.of("i0")))
                  .build());
      assertThat(result.utility()).isEqualTo(1);
      counts.add(evaluations.get());
    }
    assertThat(counts.get(1)).isEqualTo(counts.get(0));
  }

  @Test
  void theBuilderTakesThePoolAtAnyPoint() {
    List<Item> items = List.of(Item.of("a"), Item.of("b"), Item.of("a").withLabel("again"));
    List<Consumer<Scenario.Builder>> calls =
        List.of(
            builder -> builder.items(items.subList(0, 2)),
            builder -> builder.items(items.subList(2, 3)),
            builder -> builder.itemStream(List.of(Item.of("c"))),
            builder -> builder.demand(Demand.of("d", 3, Likes.of("a", "c"))));
    for (int place = 0; place <= calls.size(); place++) {
      Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING);
      calls.subList(0, place).forEach(call -> call.accept(builder));
      builder.pool(3);
      calls.subList(place, calls.size()).forEach(call -> call.accept(builder));

      assertThat(builder.build().items())
          .extracting(Item::label)
          .containsExactly("a", "b", "again", "c");
    }
    assertThatThrownBy(() -> Scenario.builder(Model.FUNCTION_ARRIVING).items(items).build())
        .hasMessageContaining("used twice");
  }
}
