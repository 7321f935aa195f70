package dev.setlist.engine.live.journal;

import static dev.setlist.engine.live.Fixtures.CALLER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.protocol.Timeline;
import java.util.List;
import org.junit.jupiter.api.Test;

class PendingRepliesTest {
  private static final Status STATUS =
      new Status(
          Status.State.RUNNING,
          Clock.MANUAL,
          0,
          0,
          0,
          0,
          List.of(),
          null,
          null,
          new Timeline(List.of(), 1, false));

  private final PendingReplies pending = new PendingReplies();

  private TurnResult add(boolean withReply, Entry... entries) {
    List<Reply> replies = withReply ? List.of(new Reply.Success(CALLER, STATUS)) : List.of();
    TurnResult turn = new TurnResult(List.of(entries), STATUS, replies);
    pending.add(turn);
    return turn;
  }

  @Test
  void aTurnWithoutEntriesWaitsOnlyForEarlierTurns() {
    assertThat(add(true)).isSameAs(pending.pollStored());
    TurnResult write = add(true, new Entry.Finish());
    assertThat(pending.startCommit()).containsExactly(new Entry.Finish());
    TurnResult read = add(true);
    assertThat(pending.pollStored()).isNull();
    pending.commitSucceeded();
    assertThat(pending.pollStored()).isSameAs(write);
    assertThat(pending.pollStored()).isSameAs(read);
    assertThat(pending.canCommit()).isFalse();
  }

  @Test
  void entriesThatGatherDuringACommitShareTheNext() {
    add(false, new Entry.Rate(1));
    assertThat(pending.isUrgent()).isFalse();
    assertThat(pending.startCommit()).hasSize(1);
    add(true, new Entry.Rate(2));
    add(false, new Entry.Rate(3));
    assertThat(pending.canCommit()).isFalse();
    pending.commitSucceeded();
    assertThat(pending.isUrgent()).isTrue();
    assertThat(pending.startCommit()).containsExactly(new Entry.Rate(2), new Entry.Rate(3));
  }

  @Test
  void isFullAtItsLimitOfTurns() {
    for (int turn = 0; turn < PendingReplies.MAX_TURNS; turn++) {
      assertThat(pending.isFull()).isFalse();
      add(false, new Entry.Rate(turn));
    }
    assertThat(pending.isFull()).isTrue();
    assertThat(pending.isUrgent()).isTrue();
  }
}
