package dev.setlist.engine.live.journal;

import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.engine.live.protocol.RunProtocol.GetStatus;
import dev.setlist.engine.live.protocol.RunProtocol.Keyed;
import dev.setlist.engine.live.protocol.RunProtocol.Request;
import dev.setlist.engine.live.protocol.RunProtocol.Step;
import dev.setlist.model.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies each request with an idempotency key once, and keeps its reply for repeats. The reply
 * becomes an entry of the turn that made the change, so one commit stores both.
 */
public final class KeyedRequests {
  /**
   * A request that the run has yet to reply to.
   *
   * @param repeated the reply to give again, or null if the key is new
   * @param slots of the request, and of its repeats that came while it was in progress
   */
  private record Open(
      Keyed request, @Nullable KeptReply repeated, List<CompletableFuture<KeptReply>> slots) {}

  private final boolean stored;
  private final long maxBytes;
  private final LongConsumer onSizeChange;

  /** By key, oldest first. */
  private final Map<String, Entry.Replied> kept = new LinkedHashMap<>();

  private final Map<String, Open> newByKey = new HashMap<>();
  private final IdentityHashMap<CompletableFuture<?>, Open> openBySlot = new IdentityHashMap<>();

  // The output of the turns that are held back while a keyed request is partly served.
  private List<Entry> entries = new ArrayList<>();
  private List<Reply> replies = new ArrayList<>();

  private long bytes;

  /**
   * @param maxBytes keyed requests for steps are refused while the kept replies are larger
   */
  public KeyedRequests(boolean stored, List<Entry> past, long maxBytes, LongConsumer onSizeChange) {
    this.onSizeChange = onSizeChange;
    this.stored = stored;
    this.maxBytes = maxBytes;
    for (Entry entry : past) {
      if (entry instanceof Entry.Replied replied) {
        keep(replied);
      }
    }
  }

  /** Returns the request that the run must serve for this one, or null if there is none. */
  public @Nullable Request accept(Keyed request) {
    try {
      return open(request);
    } catch (Refusal | BadInputException refusal) {
      request.reply().completeExceptionally(refusal);
      return null;
    }
  }

  private @Nullable Request open(Keyed request) {
    RequestKey key = request.key();
    Open inProgress = newByKey.get(key.key());
    if (inProgress != null) {
      key.requireRepeatOf(inProgress.request().key().digest());
      inProgress.slots().add(request.reply());
      return null;
    }
    Entry.Replied first = kept.get(key.key());
    if (first != null) {
      key.requireRepeatOf(first.digest());
      // The first reply may not be stored yet, and the reply to a query waits for that.
      Request query = new GetStatus(false, new CompletableFuture<>());
      openBySlot.put(query.reply(), new Open(request, first.reply(), List.of(request.reply())));
      return query;
    }
    // Only the reply to a request for steps can be large.
    if (request.change() instanceof Step && bytes > maxBytes) {
      throw new BadInputException(
              "the replies that the run keeps for its keys fill their share of its memory; ask for"
                  + " steps without an Idempotency-Key")
          .asTooLarge();
    }
    Open open = new Open(request, null, new ArrayList<>(List.of(request.reply())));
    newByKey.put(key.key(), open);
    openBySlot.put(request.change().reply(), open);
    return request.change();
  }

  /**
   * Adds the keyed replies to a turn's entries. Returns null while a keyed request is partly
   * served, and then all those turns as one, so that a crash keeps all of the request or none.
   *
   * @param partlyServed the reply slot of a request that has taken only some of its steps
   */
  public @Nullable TurnResult record(TurnResult turn, @Nullable CompletableFuture<?> partlyServed) {
    if (openBySlot.isEmpty()) {
      return turn;
    }
    if (turn.entries().stream().anyMatch(Entry.Checkpoint.class::isInstance)) {
      entries.removeIf(Entry.Checkpoint.class::isInstance);
    }
    entries.addAll(turn.entries());
    for (Reply reply : turn.replies()) {
      Open open = openBySlot.remove(reply.slot());
      if (open == null) {
        replies.add(reply);
      } else {
        close(open, reply);
      }
    }
    if (openBySlot.containsKey(partlyServed)) {
      return null;
    }
    TurnResult whole = new TurnResult(entries, turn.status(), replies);
    entries = new ArrayList<>();
    replies = new ArrayList<>();
    return whole;
  }

  private void close(Open open, Reply reply) {
    if (open.repeated() != null) {
      succeed(open, open.repeated());
      return;
    }
    newByKey.remove(open.request().key().key());
    if (reply instanceof Reply.Failure failure) {
      fail(open, failure.cause());
      return;
    }
    try {
      succeed(open, render(open.request(), ((Reply.Success<?>) reply).value()));
    } catch (RuntimeException refusal) {
      fail(open, refusal);
    }
  }

  /** A request that was refused whole has changed nothing, so it does not use up its key. */
  private KeptReply render(Keyed request, Object value) {
    KeptReply reply = request.render().apply(value);
    if (reply.isSuccess() || (value instanceof Admission admission && admission.accepted() > 0)) {
      Entry.Replied replied = new Entry.Replied(request.key().key(), request.key().digest(), reply);
      keep(replied);
      if (stored) {
        entries.add(replied);
      }
    }
    return reply;
  }

  private void succeed(Open open, KeptReply reply) {
    open.slots().forEach(slot -> replies.add(new Reply.Success<>(slot, reply)));
  }

  private void fail(Open open, Throwable cause) {
    open.slots().forEach(slot -> replies.add(new Reply.Failure(slot, cause)));
  }

  private void keep(Entry.Replied replied) {
    kept.put(replied.key(), replied);
    bytes += replied.reply().bytes().length;
    if (kept.size() > Entry.Replied.KEPT) {
      Iterator<Entry.Replied> oldest = kept.values().iterator();
      bytes -= oldest.next().reply().bytes().length;
      oldest.remove();
    }
    onSizeChange.accept(bytes);
  }
}
