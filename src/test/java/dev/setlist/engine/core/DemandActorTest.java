package dev.setlist.engine.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import dev.setlist.engine.core.CoordinatorProtocol.Changed;
import dev.setlist.engine.core.CoordinatorProtocol.Failed;
import dev.setlist.engine.core.CoordinatorProtocol.Offered;
import dev.setlist.engine.core.CoordinatorProtocol.Report;
import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.spi.Gains;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Likes;
import dev.setlist.utility.tracking.GainTrackers;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DemandActorTest {
  private static final ActorTestKit KIT = ActorTestKit.create();
  private static final long NUMBER = 7;

  private final TestProbe<Report> coordinator = KIT.createTestProbe();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  private ActorRef<DemandActor.Command> spawn(Demand demand) {
    Catalog catalog = new Catalog();
    catalog.add(Item.of("a").withCovers(List.of("x")));
    catalog.add(Item.of("b").withCovers(List.of("x", "y")));
    catalog.add(Item.of("c"));
    ActorRef<DemandActor.Command> actor =
        KIT.spawn(new DemandActor(new GainTrackers(catalog), coordinator.ref()));
    actor.tell(new DemandActor.Arrive(NUMBER, demand, DemandActor.Start.PLAIN));
    return actor;
  }

  @Test
  void offersItsGainsAndThenReportsOnlyWhatChanged() {
    ActorRef<DemandActor.Command> actor =
        spawn(Demand.of("d", 5, Coverage.of("x", "y")).arrivingAt(10).withWeight(4));

    Offered offered = coordinator.expectMessageClass(Offered.class);
    assertThat(offered.gains().keys()).containsExactly(0, 1);
    assertThat(offered.gains().values()).containsExactly(2, 4);
    assertThat(offered.remainingBudget()).isEqualTo(5);

    actor.tell(new DemandActor.Served(12, 0));
    Changed changed = coordinator.expectMessageClass(Changed.class);
    assertThat(changed.gains().keys()).containsExactly(1);
    assertThat(changed.gains().values()).containsExactly(2);
    assertThat(changed.remainingBudget()).isEqualTo(2);
    assertThat(changed.utility()).isEqualTo(2);
  }

  @Test
  void takesItsPicksTogetherAndThenTheNextDemand() {
    ActorRef<DemandActor.Command> actor = spawn(Demand.of("d", 2, Likes.of("a", "c", "b", "z")));
    coordinator.expectMessageClass(Offered.class);
    actor.tell(new DemandActor.ServedAll(1, new int[] {1, 0}));
    coordinator.expectMessage(new Changed(NUMBER, Gains.NONE, 0, 0.5));
    actor.tell(
        new DemandActor.Arrive(8, Demand.of("e", 3, Likes.of("c")), DemandActor.Start.PLAIN));
    assertThat(coordinator.expectMessageClass(Offered.class).gains().keys()).containsExactly(2);
    actor.tell(new DemandActor.ServedAll(0, new int[] {0}));
    coordinator.expectMessage(new Changed(8, Gains.NONE, 2, 1));
  }

  @Test
  void reportsAStopUnlessItIsIdle() {
    ActorRef<DemandActor.Command> dismissed = spawn(Demand.of("d", 2, Likes.of("a")));
    coordinator.expectMessageClass(Offered.class);
    dismissed.tell(DemandActor.Dismissed.INSTANCE);
    dismissed.tell(
        new DemandActor.Arrive(8, Demand.of("e", 1, Likes.of("a")), DemandActor.Start.PLAIN));
    coordinator.expectMessageClass(Offered.class);
    dismissed.tell(new DemandActor.ServedAll(0, new int[] {0}));
    coordinator.expectMessageClass(Changed.class);
    KIT.stop(dismissed);

    ActorRef<DemandActor.Command> killed = spawn(Demand.of("d", 2, Likes.of("a")));
    coordinator.expectMessageClass(Offered.class);
    KIT.stop(killed);

    coordinator.expectMessage(new Failed(NUMBER, "its actor was stopped"));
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
    ActorRef<DemandActor.Command> actor = spawn(Demand.of("d", 3, utility));
    Report report = coordinator.receiveMessage();
    if (report instanceof Offered) {
      actor.tell(new DemandActor.Served(0, 0));
      report = coordinator.receiveMessage();
    }

    assertThat(report)
        .isInstanceOfSatisfying(Failed.class, failed -> assertThat(failed.cause()).contains(cause));
  }
}
