package dev.setlist.server.runs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.Done;
import akka.actor.testkit.typed.javadsl.BehaviorTestKit;
import akka.actor.testkit.typed.javadsl.TestInbox;
import akka.actor.typed.ActorRef;
import akka.pattern.StatusReply;
import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.Engine;
import dev.setlist.engine.live.memory.MemoryBudget;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunRequest.PostDemands;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.server.runs.RunCommand.Attempt;
import dev.setlist.testing.TestServer;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Drives the manager one message at a time, with a loader whose results the test supplies. */
class RunManagerTest {
  private static final Engine ENGINE = Engine.start();
  private static final ServerSettings SETTINGS =
      ServerSettings.from(
          ConfigFactory.parseString(
                  "setlist.server {max-active-runs = 2, " + TestServer.budgetOf(4) + "}")
              .withFallback(ConfigFactory.load()));
  private static final PreparedRun OPEN =
      PreparedRun.read(
          "{\"open\": true, \"clock\": \"manual\"}".getBytes(UTF_8),
          PostedScenario.Form.JSON,
          List.of(),
          null,
          10);
  private final Refusal diskFull = new Refusal(Refusal.Kind.UNAVAILABLE, "the disk is full");

  private final FakeLoader loader = new FakeLoader();
  private final List<HostedRun> created = new ArrayList<>();
  private final TestInbox<StatusReply<HostedRun>> started = TestInbox.create();
  private final TestInbox<StatusReply<Boolean>> resumed = TestInbox.create();
  private final TestInbox<StatusReply<Done>> acks = TestInbox.create();
  private final ServerMemory memory = new ServerMemory(SETTINGS, () -> {});
  private double heapShare;
  private RunDirectory directory = RunDirectory.EMPTY;
  private final BehaviorTestKit<RunCommand> manager =
      BehaviorTestKit.create(
          RunManager.create(
              loader,
              SETTINGS,
              new HeapWatch(0.8, () -> heapShare, () -> {}, () -> 0),
              memory,
              latest -> directory = latest));

  /** Records each attempt, and never completes it. */
  private static final class FakeLoader implements RunLoader {
    final List<Attempt> attempts = new ArrayList<>();
    boolean isMember = true;

    @Override
    public CompletableFuture<HostedRun> start(
        Attempt attempt, PreparedRun run, ActorRef<RunCommand> manager) {
      attempts.add(attempt);
      return new CompletableFuture<>();
    }

    @Override
    public CompletableFuture<Optional<HostedRun>> resume(
        Attempt attempt, ActorRef<RunCommand> manager) {
      attempts.add(attempt);
      return new CompletableFuture<>();
    }

    @Override
    public boolean mayClaim() {
      return isMember;
    }

    @Override
    public CompletableFuture<Boolean> checkStore() {
      return new CompletableFuture<>();
    }

    Attempt latest() {
      return attempts.get(attempts.size() - 1);
    }
  }

  @AfterEach
  void stopRuns() {
    created.forEach(run -> run.stop(diskFull));
  }

  @AfterAll
  static void stopEngine() {
    ENGINE.close();
  }

  private HostedRun newRun(String id) {
    HostedRun run =
        new RunFactory(
                ENGINE.launcher(),
                SETTINGS,
                null,
                null,
                nanos -> {},
                memory,
                running -> {},
                () -> new RunFactory.Owner("", () -> true))
            .create(id, OPEN, null, List.of());
    created.add(run);
    return run;
  }

  private Attempt beginResume(String id) {
    manager.run(new RunCommand.Resume(id, resumed.getRef()));
    return loader.latest();
  }

  private HostedRun resume(String id) {
    HostedRun run = newRun(id);
    manager.run(new RunCommand.Loaded(beginResume(id), run));
    resumed.expectMessage(StatusReply.success(true));
    return run;
  }

  private void expectRefusal(String id, Refusal.Kind kind, String message) {
    assertThatThrownBy(() -> directory.get(id))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.kind()).isEqualTo(kind))
        .hasMessageContaining(message);
  }

  private static void expectStopped(HostedRun run, String message) {
    assertThatThrownBy(() -> run.live().settled().join()).hasMessageContaining(message);
  }

  @Test
  void aStartingRunHoldsASlotUntilItsStartFails() {
    for (String id : List.of("a", "b", "c")) {
      manager.run(new RunCommand.Start(id, OPEN, started.getRef()));
    }
    assertThat(started.receiveMessage().getError()).hasMessageContaining("2 runs are under way");

    HostedRun run = newRun("a");
    manager.run(
        new RunCommand.Started(loader.attempts.get(0), StatusReply.success(run), started.getRef()));
    assertThat(started.receiveMessage().getValue()).isSameAs(run).isSameAs(directory.get("a"));

    manager.run(
        new RunCommand.Started(
            loader.attempts.get(1), StatusReply.error(diskFull), started.getRef()));
    assertThat(started.receiveMessage().getError()).isSameAs(diskFull);
    manager.run(new RunCommand.Start("d", OPEN, started.getRef()));
    assertThat(loader.attempts).extracting(Attempt::id).containsExactly("a", "b", "d");
  }

  @Test
  void concurrentResumesShareOneLoad() {
    Attempt attempt = beginResume("a");
    beginResume("a");
    assertThat(directory.contains("a")).isFalse();
    assertThat(resumed.hasMessages()).isFalse();

    manager.run(new RunCommand.Loaded(attempt, newRun("a")));
    beginResume("a");
    assertThat(resumed.getAllReceived()).hasSize(3).containsOnly(StatusReply.success(true));
    assertThat(loader.attempts).hasSize(1);
    assertThat(directory.all()).isEqualTo(created);
  }

  @Test
  void aRunThatIsNotStoredIsForgotten() {
    manager.run(new RunCommand.Loaded(beginResume("a"), null));
    resumed.expectMessage(StatusReply.success(false));
    assertThat(directory.contains("a")).isFalse();
  }

  @Test
  void aLoadThatWasReleasedCannotReplaceALaterLoad() {
    Attempt released = beginResume("a");
    manager.run(new RunCommand.Release("a"));
    assertThat(resumed.receiveMessage().isError()).isTrue();
    HostedRun current = resume("a");

    HostedRun stale = newRun("a");
    manager.run(new RunCommand.Loaded(released, stale));
    manager.run(new RunCommand.LoadFailed(released, diskFull));
    manager.run(new RunCommand.WriteFailed(released, diskFull, true, acks.getRef()));
    assertThat(directory.get("a")).isSameAs(current);
    expectStopped(stale, "being resumed");
  }

  @Test
  void aFailedWriteStopsTheRunUntilTheStoreWorks() {
    HostedRun run = resume("a");
    manager.run(new RunCommand.WriteFailed(loader.latest(), diskFull, false, acks.getRef()));
    acks.expectMessage(StatusReply.ack());
    expectRefusal("a", Refusal.Kind.UNAVAILABLE, "the disk is full");
    expectStopped(run, "the disk is full");

    manager.run(new RunCommand.StoreChecked(false));
    assertThat(loader.attempts).hasSize(1);
    manager.run(new RunCommand.StoreChecked(true));
    manager.run(new RunCommand.LoadFailed(loader.latest(), diskFull));
    manager.run(new RunCommand.StoreChecked(true));
    manager.run(new RunCommand.StoreChecked(true));
    assertThat(loader.attempts).hasSize(3);

    HostedRun again = newRun("a");
    manager.run(new RunCommand.Loaded(loader.latest(), again));
    assertThat(directory.get("a")).isSameAs(again);
  }

  @Test
  void aRunThatWasReplacedOrDeletedIsNotRetried() {
    resume("replaced");
    manager.run(new RunCommand.WriteFailed(loader.latest(), diskFull, true, acks.getRef()));
    resume("deleted");
    manager.run(new RunCommand.WriteFailed(loader.latest(), diskFull, false, acks.getRef()));
    manager.run(new RunCommand.Delete("deleted", acks.getRef()));

    manager.run(new RunCommand.StoreChecked(true));
    assertThat(loader.attempts).hasSize(2);
    assertThat(directory).isEqualTo(RunDirectory.EMPTY);
  }

  @Test
  void aRunThatCannotBeReplayedGivesAConflictAndIsNotRetried() {
    manager.run(new RunCommand.LoadFailed(beginResume("a"), new BadInputException("bad row")));
    resumed.expectMessage(StatusReply.success(true));
    manager.run(new RunCommand.StoreChecked(true));
    beginResume("a");

    expectRefusal("a", Refusal.Kind.CONFLICT, "cannot be resumed: bad row");
    assertThat(loader.attempts).hasSize(1);
  }

  @Test
  void aNodeOutsideItsClusterClaimsNothing() {
    loader.isMember = false;
    manager.run(new RunCommand.Resume("a", resumed.getRef()));
    assertThat(resumed.receiveMessage().getError()).hasMessageContaining("being resumed");
    assertThat(loader.attempts).isEmpty();
  }

  @Test
  void aFullHeapRefusesNewRunsAndSparesASmallOne() {
    HostedRun run = resume("a");
    heapShare = 0.95;
    manager.run(new RunCommand.CheckHeap());
    manager.run(new RunCommand.Start("b", OPEN, started.getRef()));
    assertThat(started.receiveMessage().getError()).hasMessageContaining("short of memory");
    assertThat(run.live().settled().join().state()).isEqualTo(Status.State.RUNNING);
  }

  @Test
  void aFullHeapFailsTheLargestRunIfRunsFillIt() {
    HostedRun small = resume("small");
    HostedRun large = resume("large");
    large
        .live()
        .ask(
            new PostDemands(
                IntStream.range(0, 1000)
                    .mapToObj(n -> new Posted<>(Demand.of("d" + n, 1, Likes.of("x")), false))
                    .toList(),
                true))
        .join();
    heapShare = 0.95;
    manager.run(new RunCommand.CheckHeap());
    assertThat(large.live().settled().join().state()).isEqualTo(Status.State.FAILED);
    assertThat(small.live().settled().join().state()).isEqualTo(Status.State.RUNNING);
  }

  @Test
  void aRunThatFoundNoRoomIsLoadedOnceThereIsSome() {
    try (MemoryBudget.Account other = memory.budget().open("another run")) {
      other.require(memory.budget().capacity() / 2, MemoryBudget.Purpose.GROW);
      manager.run(
          new RunCommand.LoadFailed(
              beginResume("a"), memory.budget().open("a").refusal("needs more", true)));
      manager.run(new RunCommand.CheckHeap());
      expectRefusal("a", Refusal.Kind.FULL, "other runs have the server's memory");
      directory.requireAllAvailable();
      assertThat(loader.attempts).hasSize(1);
    }
    manager.run(new RunCommand.CheckHeap());
    HostedRun run = newRun("a");
    manager.run(new RunCommand.Loaded(loader.latest(), run));
    assertThat(loader.attempts).hasSize(2);
    assertThat(directory.get("a")).isSameAs(run);
  }

  @Test
  void stopEndsPresentRunsAndRunsThatLoadLater() {
    HostedRun present = resume("a");
    Attempt loading = beginResume("b");
    manager.run(new RunCommand.Stop(acks.getRef()));
    HostedRun late = newRun("b");
    manager.run(new RunCommand.Loaded(loading, late));
    manager.run(new RunCommand.Start("c", OPEN, started.getRef()));

    expectStopped(present, "the server is stopping");
    expectStopped(late, "being resumed");
    assertThat(started.receiveMessage().getError()).hasMessageContaining("the server is stopping");
    assertThat(directory.all()).isEmpty();
  }

  @Test
  void anAddedRunOutlivesASearchOfTheStoreForItsId() {
    Attempt search = beginResume("demo");
    manager.run(new RunCommand.Add(newRun("demo"), acks.getRef()));
    manager.run(new RunCommand.Loaded(search, null));
    manager.run(new RunCommand.Resume("demo", resumed.getRef()));

    assertThat(directory.runs()).containsKey("demo");
    assertThat(loader.attempts).containsExactly(search);
    assertThat(resumed.getAllReceived())
        .extracting(StatusReply::getValue)
        .containsExactly(true, true);
  }
}
