package dev.setlist.engine.live;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where batches of arrivals wait for a run. Those that wait together go in together, so that one
 * turn of the run serves many requests. Thread-safe.
 */
final class Lobby<T> {
  /** Arrivals in one turn, unless a single batch has more. The run's own steps come in between. */
  private static final int ARRIVALS_AT_ONCE = 1024;

  /**
   * One request's arrivals.
   *
   * @param whole whether a refusal of one keeps out those before it too
   */
  record Party<T>(List<T> arrivals, boolean whole) {}

  /** The way into the run. */
  interface Door<T> {
    /** Takes the parties when the run's turn comes, and says what became of each. */
    CompletableFuture<List<Admission>> open(Supplier<List<Party<T>>> parties);
  }

  private record Waiting<T>(Party<T> party, CompletableFuture<Admission> answer) {}

  private final Door<T> door;
  private final Deque<Waiting<T>> waiting = new ArrayDeque<>();
  private final List<Waiting<T>> entering = new ArrayList<>();
  private boolean knocking;

  Lobby(Door<T> door) {
    this.door = door;
  }

  CompletableFuture<Admission> enter(List<T> arrivals, boolean whole) {
    CompletableFuture<Admission> answer = new CompletableFuture<>();
    boolean first;
    synchronized (this) {
      waiting.add(new Waiting<>(new Party<>(arrivals, whole), answer));
      first = !knocking;
      knocking = true;
    }
    if (first) {
      knock();
    }
    return answer;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Each party has an answer of its own.
  private void knock() {
    door.open(this::take).whenComplete(this::answer);
  }

  private synchronized List<Party<T>> take() {
    int arrivals = 0;
    while (!waiting.isEmpty() && arrivals < ARRIVALS_AT_ONCE) {
      arrivals += waiting.element().party().arrivals().size();
      entering.add(waiting.remove());
    }
    return entering.stream().map(Waiting::party).toList();
  }

  private void answer(List<Admission> admissions, @Nullable Throwable failure) {
    List<Waiting<T>> answered;
    boolean more;
    synchronized (this) {
      if (failure != null) {
        entering.addAll(waiting);
        waiting.clear();
      }
      answered = List.copyOf(entering);
      entering.clear();
      more = !waiting.isEmpty();
      knocking = more;
    }
    if (more) {
      knock();
    }
    for (int i = 0; i < answered.size(); i++) {
      if (failure == null) {
        answered.get(i).answer().complete(admissions.get(i));
      } else {
        answered.get(i).answer().completeExceptionally(failure);
      }
    }
  }
}
