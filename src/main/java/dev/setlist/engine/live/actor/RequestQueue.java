package dev.setlist.engine.live.actor;

import dev.setlist.engine.live.protocol.RunProtocol.Ask;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunRequest.Post;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The requests that wait for a run, in order. They are served in rounds, with the run's own work
 * between two rounds. A round covers the requests that were waiting at its start.
 */
final class RequestQueue {
  /** A round ends once it has this many arrivals. A single batch is never split. */
  static final int MAX_ARRIVALS = 1024;

  private final Deque<Ask> waiting = new ArrayDeque<>();
  private int requestsLeft;
  private int arrivalsLeft;

  void add(Ask request) {
    waiting.add(request);
  }

  /** Puts requests back at the head of the queue, in the given order. */
  void addFirst(List<Ask> requests) {
    for (int i = requests.size() - 1; i >= 0; i--) {
      waiting.addFirst(requests.get(i));
    }
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  boolean isRoundOver() {
    return requestsLeft <= 0 || arrivalsLeft <= 0;
  }

  void startRound() {
    requestsLeft = waiting.size();
    arrivalsLeft = MAX_ARRIVALS;
  }

  /** Removes the requests of one turn: consecutive posts of one kind, or one other request. */
  List<Ask> take() {
    List<Ask> taken = new ArrayList<>();
    RunRequest<?> first = waiting.element().request();
    do {
      Ask next = waiting.remove();
      taken.add(next);
      requestsLeft--;
      arrivalsLeft -= next.request() instanceof Post<?> post ? post.batch().size() : 0;
    } while (first instanceof Post
        && arrivalsLeft > 0
        && !waiting.isEmpty()
        && first.getClass().isInstance(waiting.element().request()));
    return taken;
  }
}
