package dev.setlist.engine.core;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.japi.Pair;
import akka.stream.javadsl.Keep;
import akka.stream.testkit.TestPublisher;
import akka.stream.testkit.TestSubscriber;
import akka.stream.testkit.javadsl.TestSink;
import akka.stream.testkit.javadsl.TestSource;
import dev.setlist.engine.Engine;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Outcome;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.policy.Policies;
import dev.setlist.utility.Scores;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import scala.concurrent.duration.FiniteDuration;

class ExchangeStageTest {
  private static final ActorTestKit KIT = ActorTestKit.create();
  private static final FiniteDuration A_MOMENT = new FiniteDuration(100, TimeUnit.MILLISECONDS);
  private static final Demand DEMAND =
      Demand.of("d", 3, new Scores(Map.of("small", 1.0, "large", 5.0)));

  private final AtomicInteger batchesTaken = new AtomicInteger();
  private TestPublisher.Probe<List<Item>> upstream;
  private TestSubscriber.Probe<ExchangeStage.Snapshot> downstream;

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  static Set<String> policies() {
    return Policies.summaries(Model.ITEM_ARRIVING).keySet();
  }

  private void start(String policy) {
    Scenario scenario = Scenario.builder(Model.ITEM_ARRIVING).policy(policy).demand(DEMAND).build();
    Pair<TestPublisher.Probe<List<Item>>, TestSubscriber.Probe<ExchangeStage.Snapshot>> probes =
        TestSource.<List<Item>>create(KIT.system())
            .<ExchangeStage.Input>map(
                batch -> {
                  batchesTaken.incrementAndGet();
                  return new ExchangeStage.Batch(batch);
                })
            .via(new ExchangeStage(scenario, () -> false))
            .toMat(TestSink.create(KIT.system()), Keep.both())
            .run(KIT.system());
    upstream = probes.first();
    downstream = probes.second();
  }

  private Standing send(String... ids) {
    downstream.request(1);
    upstream.sendNext(Stream.of(ids).map(Item::of).toList());
    return downstream.expectNext().standing();
  }

  private static List<String> ids(Standing standing) {
    return standing.slots().stream()
        .map(pick -> pick.item() == null ? "-" : pick.item().id())
        .toList();
  }

  @Test
  void takesNoMoreThanDownstreamAsksFor() {
    start("exchange");
    upstream.sendNext(List.of(Item.of("large"))).sendNext(List.of(Item.of("small")));

    assertThat(downstream.requestNext().standing().itemsSeen()).isEqualTo(1);
    downstream.expectNoMessage(A_MOMENT);
    assertThat(batchesTaken).hasValue(1);

    assertThat(downstream.requestNext().standing().itemsSeen()).isEqualTo(2);
  }

  @Test
  void snapshotsShowAnEvictedItemMovingDown() {
    start("exchange");

    assertThat(ids(send("small"))).containsExactly("small", "-", "-");
    Standing standing = send("large", "large");

    assertThat(ids(standing)).containsExactly("large", "small", "-");
    assertThat(standing)
        .extracting(Standing::utility, Standing::itemsSeen, Standing::itemsHeld)
        .containsExactly(6.0, 3L, 2);
  }

  @Test
  void cancellationReachesTheSource() {
    start("exchange");
    send("small");

    downstream.cancel();

    upstream.expectCancellation();
  }

  @Test
  void anUpstreamFailureIsPassedOnWithNoResult() {
    start("exchange");
    send("small");
    RuntimeException failure = new BadInputException("line 2");

    upstream.sendError(failure);

    downstream.expectError(failure);
  }

  @ParameterizedTest
  @MethodSource("policies")
  void anEmptyStreamGivesEmptySlots(String policy) {
    start(policy);

    upstream.sendComplete();

    ExchangeStage.Snapshot last = downstream.requestNext();
    assertThat(ids(last.standing())).containsExactly("-", "-", "-");
    assertThat(last.outcomes()).containsExactly(new Outcome(DEMAND, 0, 0, null));
    downstream.expectComplete();
  }

  @ParameterizedTest
  @MethodSource("policies")
  void fewerItemsThanSlotsLeaveGapsAndAUselessOneTakesNoSlot(String policy) {
    start(policy);
    send("useless", "large");

    upstream.sendComplete();

    assertThat(ids(downstream.requestNext().standing()))
        .containsExactlyInAnyOrder("large", "-", "-");
    downstream.expectComplete();
  }

  @Test
  void aSlowObserverHoldsBackTheWholePipelineAndACutEndsAnEndlessOne() {
    AtomicLong drawn = new AtomicLong();
    Iterable<Item> endless =
        () ->
            Stream.generate(() -> Item.of(drawn.incrementAndGet() == 1 ? "large" : "other"))
                .iterator();
    CompletableFuture<Void> cutShort = new CompletableFuture<>();
    List<Long> leads = new ArrayList<>();
    RunObserver slow =
        new RunObserver() {
          @Override
          public void ranked(Standing standing) {
            LockSupport.parkNanos(2_000_000);
            leads.add(drawn.get() - standing.itemsSeen());
            if (leads.size() == 50) {
              cutShort.complete(null);
            }
          }
        };

    try (Engine engine = Engine.start()) {
      Result result =
          engine.run(
              Scenario.builder(Model.ITEM_ARRIVING).items(endless).demand(DEMAND).build(),
              slow,
              cutShort);

      assertThat(result.utility()).isEqualTo(5);
      assertThat(leads).allMatch(lead -> lead <= 8 * ItemBatches.MAX_ITEMS);
    }
  }
}
