package dev.setlist.engine.live;

import static dev.setlist.engine.live.Fixtures.LIMITS;
import static dev.setlist.engine.live.Fixtures.abc;
import static dev.setlist.engine.live.Fixtures.items;
import static dev.setlist.engine.live.Fixtures.likes;
import static dev.setlist.engine.live.Fixtures.onePerStep;
import static dev.setlist.engine.live.Fixtures.posted;
import static dev.setlist.engine.live.Fixtures.sequence;
import static dev.setlist.engine.live.Fixtures.untimed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import dev.setlist.engine.core.EngineSettings;
import dev.setlist.engine.core.RunDispatchers;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.Journal;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunRequest.DeleteItem;
import dev.setlist.engine.live.protocol.RunRequest.Dismiss;
import dev.setlist.engine.live.protocol.RunRequest.Finish;
import dev.setlist.engine.live.protocol.RunRequest.PostDemands;
import dev.setlist.engine.live.protocol.RunRequest.PostItems;
import dev.setlist.engine.live.protocol.RunRequest.SetPace;
import dev.setlist.engine.live.protocol.RunRequest.SetPaused;
import dev.setlist.engine.live.protocol.RunRequest.Step;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.TimeSpent;
import dev.setlist.model.Turnout;
import dev.setlist.model.Utility;
import dev.setlist.utility.Scores;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The run actor with real workers. {@link LiveRun} turns each call into one of its messages. */
@Timeout(60)
class RunActorTest {
  private static final ActorTestKit KIT = ActorTestKit.create();
  private static final RunLauncher LAUNCHER =
      new RunLauncher(
          KIT.system(),
          new RunDispatchers(KIT.system(), new EngineSettings(1, 2, 1000), error -> {}));

  /** One call to the journal, which the test completes. */
  private record Commit(List<Entry> entries, CompletableFuture<Void> done) {}

  private final TestProbe<Commit> commits = KIT.createTestProbe();
  private final List<Entry> stored = new CopyOnWriteArrayList<>();
  private final List<LiveRun> runs = new ArrayList<>();

  @AfterEach
  void stopRuns() {
    runs.forEach(LiveRun::stop);
  }

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  private CompletableFuture<?> storeAtOnce(List<Entry> entries) {
    stored.addAll(entries);
    return CompletableFuture.completedFuture(null);
  }

  private CompletableFuture<?> storeOnCommand(List<Entry> entries) {
    Commit commit = new Commit(entries, new CompletableFuture<>());
    commits.ref().tell(commit);
    return commit.done();
  }

  private LiveRun start(
      List<Scenario> scenarios, Journal journal, List<Entry> past, long checkpointGap) {
    RunContext context = new RunContext(nanos -> {}, journal, past, records -> checkpointGap, null);
    LiveRun run = new LiveRun(scenarios, Clock.MANUAL, true, LIMITS, LAUNCHER, context);
    runs.add(run);
    return run;
  }

  private LiveRun start(Scenario.Builder scenario, Journal journal) {
    return start(List.of(scenario.build()), journal, List.of(), Long.MAX_VALUE);
  }

  private LiveRun start(Scenario.Builder scenario) {
    return start(scenario, this::storeAtOnce);
  }

  private static void assertRefused(CompletableFuture<?> reply, Refusal.Kind kind, String text) {
    assertThatThrownBy(reply::join)
        .cause()
        .hasMessageContaining(text)
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.kind()).isEqualTo(kind));
  }

  /** A demand whose offer, and so the step at which it arrives, waits for the gate. */
  private static Demand gated(CompletableFuture<Void> entered, CompletableFuture<Void> gate) {
    Utility utility =
        served -> {
          entered.complete(null);
          gate.join();
          return 0;
        };
    return Demand.of("gated", 1, utility);
  }

  private static Scenario.Builder ranking() {
    Demand demand = Demand.of("d", 2, new Scores(Map.of("a", 1.0, "b", 5.0, "c", 25.0)));
    return Scenario.builder(Model.ITEM_ARRIVING).items(items("a", "x")).demand(demand);
  }

  @Test
  void servesPostedDemandsAndFinishes() {
    LiveRun run = start(abc());
    assertThat(
            run.ask(new PostDemands(untimed(likes("x", 3, "a", "b"), likes("y", 1, "b")), true))
                .join())
        .isEqualTo(new Admission(2, 0, null));
    assertThat(run.status().activeDemands()).isEqualTo(2);
    assertThat(run.ask(new Step(1)).join()).containsExactly(new Pick(0, Item.of("b"), 1.5, 2));
    assertThat(run.view().join().audience())
        .containsExactly(new RunView.ActiveDemand("x", 3, 1, 0.5));

    Status last = run.ask(new Finish()).join();
    assertThat(last.state()).isEqualTo(Status.State.FINISHED);
    assertThat(last.racers())
        .containsExactly(
            new Status.PolicyStatus(
                "greedy", 2, new Turnout(2, 0, 0), new TimeSpent(4, 0), false, 0));
    assertThat(sequence(run.report("greedy").join().picks())).isEqualTo("ba-");
    assertThat(run.vitals().steps()).isEqualTo(2);
    assertThat(run.ask(new Finish()).join()).isEqualTo(last);
    assertRefused(run.ask(new Step(1)), Refusal.Kind.CONFLICT, "has finished");
  }

  @Test
  void repliesAndPublishesOnlyAfterTheJournalHasStored() {
    LiveRun run = start(abc(), this::storeOnCommand);
    CompletableFuture<Admission> first =
        run.ask(new PostDemands(untimed(likes("x", 1, "a")), true));
    Commit commit = commits.receiveMessage();
    CompletableFuture<Admission> second =
        run.ask(new PostDemands(untimed(likes("y", 1, "a")), true));
    assertThat(first).isNotDone();
    assertThat(run.status().arrivals()).isZero();

    commit.done().complete(null);
    assertThat(first.join().accepted()).isEqualTo(1);
    Commit next = commits.receiveMessage();
    assertThat(next.entries()).singleElement().isInstanceOf(Entry.Demands.class);
    assertThat(second).isNotDone();
    assertThat(run.status().arrivals()).isEqualTo(1);

    next.done().complete(null);
    assertThat(second.join().accepted()).isEqualTo(1);
    assertThat(run.status().arrivals()).isEqualTo(2);
  }

  @Test
  void afterAFailedCommitNothingIsAcknowledged() {
    LiveRun run = start(abc(), this::storeOnCommand);
    CompletableFuture<Admission> lost = run.ask(new PostDemands(untimed(likes("x", 1, "a")), true));
    commits.receiveMessage().done().completeExceptionally(new IllegalStateException("disk full"));
    CompletableFuture<Admission> retry =
        run.ask(new PostDemands(untimed(likes("x", 1, "a")), true));
    CompletableFuture<Status> pause = run.ask(new SetPaused(true));
    commits.expectNoMessage();
    assertThat(run.status().arrivals()).isZero();

    run.stop(new Refusal(Refusal.Kind.UNAVAILABLE, "moved"));
    Stream.of(lost, retry, pause, run.settled())
        .forEach(reply -> assertRefused(reply, Refusal.Kind.UNAVAILABLE, "moved"));
  }

  @Test
  void postsThatWaitTogetherAreOneEntryAndGetTheirOwnReplies() {
    CompletableFuture<Void> entered = new CompletableFuture<>();
    CompletableFuture<Void> gate = new CompletableFuture<>();
    LiveRun run = start(abc().demand(gated(entered, gate)));
    CompletableFuture<List<Pick>> step = run.ask(new Step(1));
    entered.join();
    CompletableFuture<Admission> first =
        run.ask(new PostDemands(untimed(likes("x", 1, "a")), true));
    CompletableFuture<Admission> refused =
        run.ask(new PostDemands(untimed(likes("y", 1, "a"), likes("z", 1, "nowhere")), true));
    CompletableFuture<Admission> retried =
        run.ask(new PostDemands(untimed(likes("x", 1, "a"), likes("w", 1, "b")), true));
    gate.complete(null);

    assertThat(step.join()).hasSize(1);
    assertThat(first.join()).isEqualTo(new Admission(1, 0, null));
    assertThat(refused.join().accepted()).isZero();
    assertThat(refused.join().refusal()).hasMessageContaining("nowhere");
    assertThat(retried.join()).isEqualTo(new Admission(1, 1, null));
    assertThat(stored)
        .filteredOn(Entry.Demands.class::isInstance)
        .singleElement()
        .satisfies(
            entry ->
                assertThat(((Entry.Demands) entry).demands())
                    .extracting(Demand::id)
                    .containsExactly("x", "w"));
  }

  @Test
  void limitsTheWaitingRequests() {
    CompletableFuture<Void> entered = new CompletableFuture<>();
    CompletableFuture<Void> gate = new CompletableFuture<>();
    LiveRun run = start(abc().demand(gated(entered, gate)));
    List<CompletableFuture<?>> waiting = new ArrayList<>(List.of(run.ask(new Step(1))));
    entered.join();
    while (waiting.size() < LIMITS.requests()) {
      waiting.add(run.settled());
    }
    CompletableFuture<Status> extra = run.settled();
    gate.complete(null);
    assertRefused(extra, Refusal.Kind.FULL, "100 requests");
    waiting.forEach(CompletableFuture::join);
  }

  @Test
  void aDismissedDemandIsNotServed() {
    LiveRun run = start(abc().demand(likes("x", 5, "a", "b")));
    assertThat(sequence(run.ask(new Step(1)).join())).isEqualTo("a");
    assertThat(run.ask(new Dismiss("x")).join().activeDemands()).isZero();
    assertThat(run.ask(new Dismiss("x")).join().racers().get(0).turnout().demands()).isEqualTo(1);
    assertThat(sequence(run.ask(new Step(1)).join())).isEqualTo("-");
    assertRefused(run.ask(new Dismiss("nobody")), Refusal.Kind.MISSING, "nobody");
  }

  @Test
  void aRefusedRequestChangesNothing() {
    LiveRun run = start(abc());
    assertRefused(run.ask(new SetPace(Clock.MAX, 2.0)), Refusal.Kind.CONFLICT, "arrival rate");
    assertRefused(run.ask(new DeleteItem("d")), Refusal.Kind.MISSING, "holds no item");
    assertThat(run.settled().join())
        .extracting(Status::state, Status::clock)
        .containsExactly(Status.State.RUNNING, Clock.MANUAL);
    assertThat(stored).isEmpty();
  }

  @Test
  void aPausedRunTakesRequestedStepsOnlyAndResumesOnItsTimer() {
    LiveRun run = start(abc().demand(likes("x", 9, "a", "b", "c")));
    assertThat(run.ask(new SetPaused(true)).join().state()).isEqualTo(Status.State.PAUSED);
    assertThat(run.ask(new SetPace(new Clock(200), null)).join().step()).isZero();
    assertThat(sequence(run.ask(new Step(2)).join())).isEqualTo("ab");
    assertThat(run.settled().join().step()).isEqualTo(2);

    assertThat(run.ask(new SetPaused(false)).join().state()).isEqualTo(Status.State.RUNNING);
    commits.awaitAssert(
        Duration.ofSeconds(30),
        Duration.ofMillis(10),
        () -> assertThat(run.status().step()).isGreaterThan(9));
  }

  @Test
  void requestsAreServedDuringAnEndlessRequestForSteps() {
    LiveRun run = start(abc());
    CompletableFuture<List<Pick>> steps = run.ask(new Step(Long.MAX_VALUE));
    assertThat(run.ask(new PostDemands(untimed(likes("x", 1, "c")), true)).join().accepted())
        .isEqualTo(1);
    assertThat(run.ask(new Finish()).join().utility()).isEqualTo(1);
    assertThat(sequence(steps.join())).matches("-*c-*");
  }

  @Test
  void anAbortFailsTheRunAndKeepsItsResult() {
    LiveRun run = start(abc().demand(likes("x", 5, "a", "b")));
    assertThat(run.ask(new Step(1)).join()).hasSize(1);
    run.abandon("no memory");
    assertThat(run.settled().join())
        .extracting(Status::state, Status::error)
        .containsExactly(Status.State.FAILED, "no memory");
    assertThat(sequence(run.report("greedy").join().picks())).isEqualTo("a");
    assertThat(run.view().join().audience()).isEmpty();
    assertThat(stored).last().isInstanceOf(Entry.Checkpoint.class);
  }

  @Test
  void aCrashedCoordinatorFailsTheRunAndTheRequest() {
    List<Demand> disordered =
        List.of(
            likes("x", 1, "a").arrivingAt(1), likes("y", 1, "a").arrivingAt(9), likes("z", 1, "a"));
    LiveRun run = start(abc().audience(disordered, 3));
    assertRefused(run.ask(new Step(20)), Refusal.Kind.CONFLICT, "not in order of arrival");
    assertThat(run.status().state()).isEqualTo(Status.State.FAILED);
  }

  @Test
  void aFailedReplayIsReportedAndNotStored() {
    List<Entry> past = List.of(new Entry.Leaving("nobody"));
    LiveRun run = start(List.of(abc().build()), this::storeAtOnce, past, Long.MAX_VALUE);
    assertThatThrownBy(run.resumed()::join)
        .cause()
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nobody");
    assertThat(stored).isEmpty();
  }

  @Test
  void postedItemsAreRankedAfterTheScenariosOwn() {
    LiveRun run = start(ranking());
    CompletableFuture<Admission> first = run.ask(new PostItems(posted(items("b")), true));
    assertThat(run.ask(new PostItems(posted(items("c", "y")), true)).join())
        .isEqualTo(new Admission(2, 0, null));
    assertThat(first.join()).isEqualTo(new Admission(1, 0, null));
    assertThat(stored.get(0)).isInstanceOf(Entry.OwnItems.class);
    assertThat(
            stored.stream()
                .filter(Entry.Items.class::isInstance)
                .flatMap(entry -> ((Entry.Items) entry).items().stream()))
        .containsExactlyElementsOf(items("b", "c", "y"));
    assertRefused(run.ask(new Dismiss("d")), Refusal.Kind.CONFLICT, "demands are fixed");
    assertThat(run.ask(new Finish()).join())
        .extracting(Status::step, Status::utility)
        .containsExactly(5L, 30.0);
    assertThat(run.ask(new PostItems(posted(items("z")), true)).join().refusal())
        .hasMessageContaining("finished");
  }

  /** The entries that a store would return: the latest checkpoint, if any, and all later ones. */
  private List<Entry> past(long checkpointGap) {
    List<Entry> entries = List.copyOf(stored);
    int from =
        IntStream.range(0, entries.size())
            .filter(i -> entries.get(i) instanceof Entry.Checkpoint)
            .max()
            .orElse(-1);
    assertThat(from >= 0).as("a checkpoint was stored").isEqualTo(checkpointGap < Long.MAX_VALUE);
    return entries.subList(Math.max(0, from), entries.size());
  }

  private static List<Scenario> twoPolicies() {
    Scenario scenario = abc().audience(onePerStep(40), 40).build();
    return List.of(scenario, scenario.withPolicy("random"));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 7, Long.MAX_VALUE})
  void aResumedRunContinuesLikeTheOriginal(long checkpointGap) {
    LiveRun original = start(twoPolicies(), this::storeAtOnce, List.of(), checkpointGap);
    original
        .ask(new PostDemands(untimed(likes("x", 30, "a", "b"), likes("y", 30, "c")), true))
        .join();
    original.ask(new Step(5)).join();
    original.ask(new SetPace(null, 0.5)).join();
    original.ask(new Dismiss("y")).join();
    original.ask(new Step(6)).join();
    Status before = original.ask(new SetPaused(true)).join();

    LiveRun resumed = start(twoPolicies(), this::storeAtOnce, past(checkpointGap), checkpointGap);
    assertThat(resumed.resumed().join()).isEqualTo(before);
    assertThat(resumed.ask(new PostDemands(untimed(likes("y", 30, "c")), true)).join())
        .isEqualTo(new Admission(0, 1, null));
    assertThat(resumed.ask(new Step(25)).join()).isEqualTo(original.ask(new Step(25)).join());
    assertThat(resumed.report("random").join().picks())
        .hasSize(36)
        .isEqualTo(original.report("random").join().picks());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, Long.MAX_VALUE})
  void aResumedRankingContinuesLikeTheOriginal(long checkpointGap) {
    LiveRun original =
        start(List.of(ranking().build()), this::storeAtOnce, List.of(), checkpointGap);
    original.ask(new PostItems(posted(items("b")), true)).join();
    Status before = original.settled().join();

    LiveRun resumed =
        start(List.of(ranking().build()), this::storeAtOnce, past(checkpointGap), checkpointGap);
    assertThat(resumed.resumed().join()).isEqualTo(before);
    resumed.ask(new PostItems(posted(items("c")), true)).join();
    assertThat(resumed.ask(new Finish()).join())
        .extracting(Status::step, Status::utility)
        .containsExactly(4L, 30.0);
  }
}
