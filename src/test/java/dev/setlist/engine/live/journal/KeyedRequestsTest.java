package dev.setlist.engine.live.journal;

import static dev.setlist.engine.live.Fixtures.abc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.engine.Engine;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.RunContext;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.engine.live.protocol.RunRequest.Next;
import dev.setlist.engine.live.protocol.RunRequest.SetPaused;
import dev.setlist.engine.live.protocol.RunRequest.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class KeyedRequestsTest {
  private static final Engine ENGINE = Engine.start();

  private final List<List<Entry>> commits = new CopyOnWriteArrayList<>();
  private LiveRun run;

  @AfterEach
  void stopRun() {
    run.stop();
  }

  @AfterAll
  static void stop() {
    ENGINE.close();
  }

  private void start(long bytes, CompletableFuture<?> stored) {
    Journal journal =
        entries -> {
          commits.add(entries);
          return stored;
        };
    run =
        new LiveRun(
            List.of(abc().build()),
            Clock.MANUAL,
            true,
            new LiveLimits(100, 100, 1000, bytes, 10_000),
            ENGINE.launcher(),
            new RunContext(nanos -> {}, journal, List.of(), records -> 50, null));
  }

  private CompletableFuture<KeptReply> step(String key, int count) {
    return run.once(
        new RequestKey(key, "digest"),
        () -> new Step(count),
        picks -> KeptReply.of(200, new byte[Math.min(1000, picks.size())]));
  }

  /** A crash leaves a prefix of the commits. */
  @Test
  void everyCommitHoldsAllStepsOfARequestAndItsReplyOrNeither() {
    start(1 << 30, CompletableFuture.completedFuture(null));
    List<CompletableFuture<?>> replies = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      replies.add(step("key " + i, 30_000));
      replies.add(run.ask(new SetPaused(i % 2 == 0)));
    }
    replies.forEach(CompletableFuture::join);

    assertThat(run.status().step()).isEqualTo(150_000);
    assertThat(commits)
        .hasSizeGreaterThan(1)
        .allSatisfy(
            commit ->
                assertThat(
                        commit.stream()
                            .mapToLong(
                                entry -> entry instanceof Entry.Steps steps ? steps.count() : 0)
                            .sum())
                    .isEqualTo(
                        30_000 * commit.stream().filter(Entry.Replied.class::isInstance).count()));
  }

  @Test
  void aRepeatGetsNoReplyBeforeTheFirstIsStored() {
    CompletableFuture<Void> stored = new CompletableFuture<>();
    start(1 << 30, stored);
    CompletableFuture<KeptReply> first = step("key", 1);
    while (commits.isEmpty()) {
      Thread.onSpinWait();
    }
    CompletableFuture<KeptReply> repeat = step("key", 1);

    // This refusal comes at once, so it shows that the actor has seen the repeat.
    assertThatThrownBy(
            run.once(new RequestKey("key", "other"), () -> new Next(null), picks -> null)::join)
        .hasMessageContaining("another route or body");
    assertThat(repeat).isNotDone();
    stored.complete(null);
    assertThat(repeat.join()).isSameAs(first.join());
  }

  @Test
  void keptRepliesHaveALimitThatForgetsNoKey() {
    start(8 * 25_000, CompletableFuture.completedFuture(null));
    KeptReply first = step("a", 1000).join();
    for (int key = 0; key < 25; key++) {
      step("b" + key, 1000).join();
    }

    assertThatThrownBy(step("d", 1000)::join).hasMessageContaining("fill their share");
    assertThat(step("a", 1000).join()).isSameAs(first);
    assertThat(run.status().step()).isEqualTo(26_000);
  }
}
