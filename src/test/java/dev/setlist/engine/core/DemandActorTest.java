package dev.setlist.engine.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import dev.setlist.engine.core.DemandProtocol.Arrive;
import dev.setlist.engine.core.DemandProtocol.Arrived;
import dev.setlist.engine.core.DemandProtocol.Changed;
import dev.setlist.engine.core.DemandProtocol.Command;
import dev.setlist.engine.core.DemandProtocol.Ended;
import dev.setlist.engine.core.DemandProtocol.Hearing;
import dev.setlist.engine.core.DemandProtocol.Left;
import dev.setlist.engine.core.DemandProtocol.Served;
import dev.setlist.engine.core.DemandProtocol.ServedAll;
import dev.setlist.engine.core.DemandProtocol.Stays;
import dev.setlist.engine.core.DemandProtocol.Value;
import dev.setlist.engine.core.DemandProtocol.Valued;
import dev.setlist.engine.core.DemandProtocol.Wake;
import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Utility;
import dev.setlist.policy.pool.NumberedItem;
import dev.setlist.spi.Gains;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Likes;
import dev.setlist.utility.tracking.GainTrackers;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DemandActorTest {
  private static final ActorTestKit KIT = ActorTestKit.create();
  private static final long NUMBER = 7;

  private static final Item A = Item.of("a").withCovers(List.of("x"));
  private static final Item B = Item.of("b").withCovers(List.of("x", "y"));
  private static final Item C = Item.of("c");

  private final TestProbe<Coordinator.Command> coordinator = KIT.createTestProbe();
  private final TestProbe<AudienceProtocol.Command> audience = KIT.createTestProbe();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  private ActorRef<Command> spawn(Demand demand) {
    return spawn(demand, false);
  }

  private ActorRef<Command> spawn(Demand demand, boolean hasPool) {
    Catalog catalog = new Catalog();
    List.of(A, B, C).forEach(catalog::add);
    ActorRef<Command> actor =
        KIT.spawn(
            new DemandActor(
                new DemandActor.Setup(
                    new GainTrackers(catalog), hasPool, false, coordinator.ref(), audience.ref())));
    actor.tell(new Arrive(NUMBER, demand, null));
    return actor;
  }

  @Test
  void offersItsGainsAndThenReportsOnlyWhatChanged() {
    ActorRef<Command> actor =
        spawn(Demand.of("d", 5, Coverage.of("x", "y")).arrivingAt(10).withWeight(4));

    Arrived arrived = coordinator.expectMessageClass(Arrived.class);
    assertThat(arrived.offer().keys()).containsExactly(0, 1);
    assertThat(arrived.offer().values()).containsExactly(2, 4);
    assertThat(arrived.told().budgetEnd()).isEqualTo(15);
    audience.expectMessage(new Stays(NUMBER, 15));

    actor.tell(new Served(12, A, 0, 2));
    Changed changed = coordinator.expectMessageClass(Changed.class);
    assertThat(changed.gains().keys()).containsExactly(1);
    assertThat(changed.gains().values()).containsExactly(2);
  }

  @Test
  void keepsItsPatienceAndItsLeavingFromTheCoordinator() {
    ActorRef<Command> actor =
        spawn(Demand.of("d", 20, Likes.of("a", "b")).leavingAt(9).withPatience(2));

    Demand told = coordinator.expectMessageClass(Arrived.class).told();
    assertThat(told.patience()).isEmpty();
    assertThat(told.leaves()).isEmpty();
    audience.expectMessage(new Stays(NUMBER, 2));

    actor.tell(new Served(1, A, 0, 0.5));
    coordinator.expectMessage(new Changed(NUMBER, Gains.NONE, null, false));
    actor.tell(new Wake(2, false));
    audience.expectMessage(new Stays(NUMBER, 4));
    actor.tell(new Wake(4, false));

    coordinator.expectMessage(new Left(NUMBER, true));
    Outcome outcome = audience.expectMessageClass(Ended.class).outcome();
    assertThat(List.of(outcome.steps(), outcome.utility(), outcome.impatient()))
        .isEqualTo(List.of(4L, 0.5, true));
  }

  @Test
  void takesItsPicksTogetherAndThenTheNextDemand() {
    Demand first = Demand.of("d", 2, Likes.of("a", "c", "b", "z"));
    ActorRef<Command> actor = spawn(first);
    assertThat(coordinator.expectMessageClass(Arrived.class).hearing()).isEqualTo(Hearing.LATER);
    audience.expectMessage(new Stays(NUMBER, 2));

    actor.tell(
        new ServedAll(
            List.of(new Served(0, C, 1, 0.25), new Served(1, A, 0, 0.25)), new Wake(2, false)));
    coordinator.expectMessage(new Left(NUMBER, false));
    audience.expectMessage(new Ended(NUMBER, new Outcome(first, 0.5, 2, null)));

    actor.tell(new Arrive(8, Demand.of("e", 3, Likes.of("c")), null));
    assertThat(coordinator.expectMessageClass(Arrived.class).offer().keys()).containsExactly(2);
    audience.expectMessage(new Stays(8, 3));
    actor.tell(new ServedAll(List.of(new Served(0, C, 0, 1)), new Wake(1, true)));
    coordinator.expectMessage(new Left(8, true));
    assertThat(audience.expectMessageClass(Ended.class).outcome().utility()).isEqualTo(1);
  }

  @Test
  void reportsTheGainsByWhichAPoolValuesItems() {
    ActorRef<Command> actor = spawn(Demand.of("d", 5, Coverage.of("x", "y")), true);
    assertThat(coordinator.expectMessageClass(Arrived.class).poolGains().gains())
        .containsExactly(0.5, 0.5);
    actor.tell(new Served(0, A, 0, 0.5));
    assertThat(coordinator.expectMessageClass(Changed.class).poolGains().gains())
        .containsExactly(0, 0.5);

    ActorRef<Command> any = spawn(Demand.of("any", 5, served -> Math.sqrt(served.size())), true);
    assertThat(coordinator.expectMessageClass(Arrived.class).poolGains().features()).isNull();
    any.tell(new Value(List.of(new NumberedItem(3, A)), List.of(new NumberedItem(9, B))));
    assertThat(coordinator.expectMessageClass(Valued.class).gains())
        .isEqualTo(Map.of(3L, 1.0, 9L, 1.0));
  }

  @Test
  void reportsAStopUnlessItIsIdle() {
    ActorRef<Command> dismissed = spawn(Demand.of("d", 2, Likes.of("a")));
    audience.expectMessageClass(Stays.class);
    dismissed.tell(new Wake(1, true));
    audience.expectMessageClass(Ended.class);
    KIT.stop(dismissed);

    ActorRef<Command> killed = spawn(Demand.of("d", 2, Likes.of("a")));
    audience.expectMessageClass(Stays.class);
    KIT.stop(killed);

    assertThat(audience.expectMessageClass(Ended.class).outcome().failure())
        .isEqualTo("its actor was stopped");
  }

  static Stream<Arguments> faultyUtilities() {
    Utility throwing =
        served -> {
          throw new ArithmeticException("boom");
        };
    return Stream.of(
        arguments(throwing, "boom"),
        arguments((Utility) served -> 1, "must be 0 for the empty set"),
        arguments((Utility) served -> served.isEmpty() ? 0 : Double.NaN, "not NaN"),
        arguments((Utility) served -> served.size() * served.size(), "not submodular"),
        arguments((Utility) served -> served.size() % 2, "falls"));
  }

  @ParameterizedTest
  @MethodSource("faultyUtilities")
  void reportsAFaultyUtility(Utility utility, String cause) {
    ActorRef<Command> actor = spawn(Demand.of("d", 3, utility));
    AudienceProtocol.Command report = audience.receiveMessage();
    if (report instanceof Stays) {
      actor.tell(new Served(0, A, 0, 1));
      report = audience.receiveMessage();
    }

    assertThat(report)
        .isInstanceOfSatisfying(
            Ended.class, ended -> assertThat(ended.outcome().failure()).contains(cause));
  }
}
