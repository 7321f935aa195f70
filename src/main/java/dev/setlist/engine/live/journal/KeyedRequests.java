package dev.setlist.engine.live.journal;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.engine.live.protocol.RunProtocol;
import dev.setlist.engine.live.protocol.RunProtocol.Ask;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
   * @param callers of the request, and of its repeats that came while it was in progress
   */
  private record Open(RequestKey key, @Nullable KeptReply repeated, List<Caller> callers) {}

  private final boolean stored;
  private final long maxBytes;
  private final LongConsumer onSizeChange;

  /** By key, oldest first. */
  private final Map<String, Entry.Replied> kept = new LinkedHashMap<>();

  private final Map<String, Open> newByKey = new HashMap<>();
  private final Map<Caller, Open> openByCaller = new HashMap<>();

  // The output of the turns that are held back while a keyed request is partly served or rendered.
  private List<Entry> entries = new ArrayList<>();
  private List<Reply> replies = new ArrayList<>();

  private @Nullable Status status;
  private boolean partlyServed;
  private int rendering;

  private long bytes;

  /**
   * Starts with the replies among the stored entries.
   *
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

  /** Returns the request that the run must serve for this one, if there is one. */
  public Optional<Ask> accept(Ask ask) {
    try {
      return Optional.ofNullable(ask.key() == null ? ask : open(ask, ask.key()));
    } catch (Refusal | BadInputException refusal) {
      new Reply.Failure(ask.caller(), refusal).send();
      return Optional.empty();
    }
  }

  private @Nullable Ask open(Ask ask, RequestKey key) {
    Caller caller = ask.caller();
    Open inProgress = newByKey.get(key.key());
    if (inProgress != null) {
      key.requireRepeatOf(inProgress.key().digest());
      inProgress.callers().add(caller);
      return null;
    }
    Entry.Replied first = kept.get(key.key());
    if (first != null) {
      key.requireRepeatOf(first.digest());
      openByCaller.put(caller, new Open(key, first.reply(), List.of(caller)));
      // The first reply may not be stored yet, and the reply to a query waits for that.
      return new Ask(new RunRequest.GetStatus(false), null, caller);
    }
    boolean mayBeLarge =
        ask.request() instanceof RunRequest.Step
            || (ask.request() instanceof RunRequest.Next next && next.observe() != null);
    if (mayBeLarge && bytes > maxBytes) {
      throw new BadInputException(
              "the replies that the run keeps for its keys fill their share of its memory; ask for"
                  + " steps or observations without an Idempotency-Key")
          .asTooLarge();
    }
    Open open = new Open(key, null, new ArrayList<>(List.of(caller)));
    newByKey.put(key.key(), open);
    openByCaller.put(caller, open);
    return ask;
  }

  /**
   * Has a turn's keyed replies rendered. Returns null while a keyed request is partly served or
   * rendered, and then all those turns as one, so that a crash keeps all of the request or none.
   *
   * @param unfinished the caller whose request has taken only some of its steps
   */
  public @Nullable TurnResult record(
      TurnResult turn, @Nullable Caller unfinished, ActorRef<RunProtocol.Command> run) {
    if (openByCaller.isEmpty()) {
      return turn;
    }
    if (turn.entries().stream().anyMatch(Entry.Checkpoint.class::isInstance)) {
      entries.removeIf(Entry.Checkpoint.class::isInstance);
    }
    entries.addAll(turn.entries());
    status = turn.status();
    for (Reply reply : turn.replies()) {
      Open open = openByCaller.get(reply.caller());
      if (open == null) {
        replies.add(reply);
      } else if (open.repeated() != null) {
        close(open, new Reply.Success(reply.caller(), open.repeated()));
      } else if (reply instanceof Reply.Success success) {
        rendering++;
        new Reply.Render(reply.caller(), success.value(), run).send();
      } else {
        close(open, reply);
      }
    }
    partlyServed = openByCaller.containsKey(unfinished);
    return release();
  }

  /** While this holds, the run must start no turn. */
  public boolean isRendering() {
    return rendering > 0;
  }

  /** Adds a rendered reply to the held turns, and returns those if they are now complete. */
  public @Nullable TurnResult record(RunProtocol.Rendered rendered) {
    rendering--;
    Open open = requireNonNull(openByCaller.get(rendered.reply().caller()));
    boolean applied = rendered.value() instanceof Admission admission && admission.accepted() > 0;
    // A request that was refused whole has changed nothing, so it does not use up its key.
    if (rendered.reply() instanceof Reply.Success success
        && success.value() instanceof KeptReply reply
        && (reply.isSuccess() || applied)) {
      Entry.Replied replied = new Entry.Replied(open.key().key(), open.key().digest(), reply);
      keep(replied);
      if (stored) {
        entries.add(replied);
      }
    }
    close(open, rendered.reply());
    return release();
  }

  private void close(Open open, Reply reply) {
    openByCaller.remove(reply.caller());
    newByKey.remove(open.key().key(), open);
    for (Caller caller : open.callers()) {
      replies.add(
          reply instanceof Reply.Success success
              ? new Reply.Success(caller, success.value())
              : new Reply.Failure(caller, ((Reply.Failure) reply).cause()));
    }
  }

  private @Nullable TurnResult release() {
    if (partlyServed || isRendering()) {
      return null;
    }
    TurnResult whole = new TurnResult(entries, requireNonNull(status), replies);
    entries = new ArrayList<>();
    replies = new ArrayList<>();
    return whole;
  }

  private void keep(Entry.Replied replied) {
    // Earlier releases stored a key as it was sent, so they may have stored both spellings.
    if (kept.putIfAbsent(RequestKey.quoted(replied.key()), replied) != null) {
      return;
    }
    bytes += replied.reply().bytes().length;
    if (kept.size() > Entry.Replied.KEPT) {
      Iterator<Entry.Replied> oldest = kept.values().iterator();
      bytes -= oldest.next().reply().bytes().length;
      oldest.remove();
    }
    onSizeChange.accept(bytes);
  }
}
