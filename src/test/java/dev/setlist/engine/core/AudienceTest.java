package dev.setlist.engine.core;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.AskPattern;
import dev.setlist.engine.core.AudienceProtocol.Admit;
import dev.setlist.engine.core.AudienceProtocol.Advance;
import dev.setlist.engine.core.AudienceProtocol.Advanced;
import dev.setlist.engine.core.AudienceProtocol.Command;
import dev.setlist.engine.core.AudienceProtocol.Crashed;
import dev.setlist.engine.core.AudienceProtocol.Reply;
import dev.setlist.engine.core.AudienceProtocol.Save;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.policy.Policies;
import dev.setlist.utility.Likes;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class AudienceTest {
  private static final ActorTestKit KIT = ActorTestKit.create();
  private static final RunDispatchers DISPATCHERS =
      new RunDispatchers(KIT.system(), new EngineSettings(1, 2, 10), error -> {});

  private final TestProbe<Pick> picks = KIT.createTestProbe();
  private final TestProbe<Outcome> outcomes = KIT.createTestProbe();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  private ActorRef<Command> spawn(Demand... demands) {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(Stream.of("a", "b", "c").map(Item::of).toList());
    Stream.of(demands).forEach(builder::demand);
    Scenario scenario = builder.build();
    StepListener listener =
        new StepListener() {
          @Override
          public void picked(Pick pick) {
            picks.ref().tell(pick);
          }

          @Override
          public void left(Outcome outcome) {
            outcomes.ref().tell(outcome);
          }
        };
    return KIT.spawn(
        Audience.create(
            new Audience.Setup(
                0,
                scenario,
                Policies.newScheduler(scenario),
                scenario.arrivals(),
                listener,
                DISPATCHERS.lease(),
                DISPATCHERS)));
  }

  private static CompletableFuture<Progress> advance(ActorRef<Command> audience, long steps) {
    return AskPattern.<Command, Reply>ask(
            audience,
            replyTo -> new Advance(steps, null, false, null, replyTo),
            Duration.ofSeconds(30),
            KIT.scheduler())
        .thenApply(reply -> ((Advanced) reply).progress())
        .toCompletableFuture();
  }

  @Test
  void decidesOnlyTheStepsThatItIsAskedFor() {
    ActorRef<Command> audience =
        spawn(
            Demand.of("x", 3, Likes.of("a", "b")), Demand.of("y", 1, Likes.of("b")).arrivingAt(1));

    assertThat(advance(audience, 1).join())
        .isEqualTo(new Progress(1, 2, false, List.of(new Pick(0, Item.of("b"), 0.5, 0))));
    picks.expectMessage(new Pick(0, Item.of("a"), 0.5, 1));
    picks.expectNoMessage(Duration.ZERO);

    assertThat(advance(audience, 9).join()).isEqualTo(new Progress(3, 0, true, List.of()));
    picks.expectMessage(new Pick(1, Item.of("b"), 1.5, 2));
    picks.expectMessage(new Pick(2, null, 0, 0));
  }

  @Test
  void waitsForEveryReportBeforeItPicks() {
    CompletableFuture<Void> gate = new CompletableFuture<>();
    Utility slow =
        served -> {
          gate.join();
          return served.contains(Item.of("c")) ? 5 : 0;
        };
    CompletableFuture<Progress> reply =
        advance(spawn(Demand.of("quick", 1, Likes.of("a")), Demand.of("slow", 1, slow)), 1);

    picks.expectNoMessage();
    gate.complete(null);

    picks.expectMessage(new Pick(0, Item.of("c"), 5, 1));
    assertThat(reply.join().idle()).isTrue();
  }

  @Test
  void withdrawsADemandWhoseUtilityThrowsAndGoesOn() {
    Utility fragile =
        served -> {
          if (served.size() > 1) {
            throw new IllegalStateException("boom");
          }
          return 9.0 * served.size();
        };
    Demand failing = Demand.of("fragile", 3, fragile);
    Demand sound = Demand.of("sound", 1, Likes.of("c")).arrivingAt(1);

    assertThat(advance(spawn(failing, sound), 9).join())
        .isEqualTo(new Progress(3, 0, true, List.of()));

    assertThat(picks.receiveSeveralMessages(3))
        .extracting(Pick::item)
        .containsExactly(Item.of("a"), Item.of("c"), null);
    outcomes.expectMessage(new Outcome(failing, 9, 1, "java.lang.IllegalStateException: boom"));
    outcomes.expectMessage(new Outcome(sound, 1, 1, null));
  }

  @Test
  void aDemandThatFailsOnArrivalIsCounted() {
    Demand failing = Demand.of("bad", 1, served -> -1);

    assertThat(advance(spawn(failing), 9).join().idle()).isTrue();

    assertThat(outcomes.receiveMessage().failure()).contains("not -1.0");
  }

  private static ActorRef<Command> spawnWithoutListener(Iterator<Demand> demands) {
    return spawnWithoutListener(
        Scenario.builder(Model.FUNCTION_ARRIVING).items(List.of(Item.of("a"))).build(), demands);
  }

  private static ActorRef<Command> spawnWithoutListener(
      Scenario scenario, Iterator<Demand> demands) {
    return KIT.spawn(
        Audience.create(
            new Audience.Setup(
                3,
                scenario,
                Policies.newScheduler(scenario),
                demands,
                null,
                DISPATCHERS.lease(),
                DISPATCHERS)));
  }

  @Test
  void withoutAListenerEachReplyCarriesItsOwnSlice() {
    TestProbe<Reply> owner = KIT.createTestProbe();
    ActorRef<Command> audience = spawnWithoutListener(Collections.emptyIterator());
    Demand served = Demand.of("served", 2, Likes.of("a"));
    Demand absent = Demand.of("absent", 0, Likes.of("a"));
    audience.tell(new Admit(List.of(served, absent)));
    audience.tell(new Advance(9, null, false, null, owner.ref()));
    Advanced advanced = owner.expectMessageClass(Advanced.class);
    assertThat(advanced.policy()).isEqualTo(3);
    assertThat(advanced.slice().picks())
        .containsExactly(new Pick(0, Item.of("a"), 1, 1), new Pick(1, null, 0, 0));
    assertThat(advanced.slice().outcomes())
        .containsExactly(new Outcome(absent, 0, 0, null), new Outcome(served, 1, 1, null));
    assertThat(advanced.slice().stepNanos()).hasSize(1);

    audience.tell(new Advance(1, null, true, null, owner.ref()));
    Slice next = owner.expectMessageClass(Advanced.class).slice();
    assertThat(next.picks()).containsExactly(new Pick(2, null, 0, 0));
    assertThat(next.outcomes()).isEmpty();
  }

  @Test
  void afterACrashEveryRequestGetsTheCause() {
    TestProbe<Reply> owner = KIT.createTestProbe();
    RuntimeException cause = new IllegalStateException("boom");
    Stream<Demand> broken =
        Stream.generate(
            () -> {
              throw cause;
            });
    ActorRef<Command> audience = spawnWithoutListener(broken.iterator());
    audience.tell(new Advance(1, null, false, null, owner.ref()));
    owner.expectMessage(new Crashed(cause));
    audience.tell(new Save(owner.ref()));
    owner.expectMessage(new Crashed(cause));
  }

  @Test
  void aStoredPickPassesTheSameCheckAsAPolicysPick() {
    Scenario once =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(List.of(Item.of("a")))
            .repeats(false)
            .build();
    ActorRef<Command> audience = spawnWithoutListener(once, Collections.emptyIterator());
    TestProbe<Reply> owner = KIT.createTestProbe();

    audience.tell(new Advance(2, null, true, new int[] {0, 0}, owner.ref()));

    assertThat(owner.expectMessageClass(Crashed.class).cause())
        .hasMessageContaining("not allowed at step 1");
  }
}
