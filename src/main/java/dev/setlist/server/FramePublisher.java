package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.TextMessage;
import akka.stream.KillSwitches;
import akka.stream.SharedKillSwitch;
import akka.stream.javadsl.Source;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.RunView;
import dev.setlist.engine.live.Status;
import dev.setlist.engine.live.Timeline;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What the viewers of one run are sent. Thread-safe.
 *
 * <p>The run knows nothing of its viewers. Each has a timer, and takes the latest frame when it
 * fires and the socket has room, so a slow one just sees fewer frames. A frame is made at most once
 * an interval, only if the run has changed, and is written out once for all.
 */
final class FramePublisher {
  /** An update repeats this many frames' points, so that missing a few costs no whole history. */
  private static final int FRAMES_OF_OVERLAP = 3;

  private final class Frame {
    final Status status;
    final int historyFrom;
    private final ObjectNode body;
    private final Map<String, Message> written = new HashMap<>();

    Frame(RunView view, int historyFrom) {
      this.status = view.status();
      this.historyFrom = historyFrom;
      this.body = RunJson.view(id, live, view);
    }

    synchronized Message write(String type, int from) {
      return written.computeIfAbsent(
          type + from,
          key -> {
            ObjectNode frame = Json.object().put("type", type).setAll(body);
            frame.set("history", RunJson.history(status.timeline(), from));
            if (type.equals("snapshot")) {
              notes.forEach(frame.putArray("notes")::add);
            }
            return TextMessage.create(new String(Json.bytes(frame), UTF_8));
          });
    }
  }

  private final String id;
  private final LiveRun live;
  private final List<String> notes;
  private final Duration interval;
  private final Executor executor;
  private final SharedKillSwitch end = KillSwitches.shared("viewers");
  private final Deque<Timeline> earlier = new ArrayDeque<>();
  private CompletableFuture<Frame> making =
      CompletableFuture.failedFuture(new IllegalStateException("no frame yet"));
  private long madeNanos;
  private volatile @Nullable Frame latest;

  FramePublisher(
      String id, LiveRun live, List<String> notes, Duration interval, Executor executor) {
    this.id = id;
    this.live = live;
    this.notes = notes;
    this.interval = interval;
    this.executor = executor;
  }

  /** One viewer's frames: a snapshot, and then updates. */
  Source<Message, ?> frames() {
    return Source.completionStage(refresh(true))
        .flatMapConcat(
            first -> {
              Frame[] seen = {first};
              return Source.single(first.write("snapshot", 0))
                  .concat(
                      Source.tick(interval, interval, true).mapConcat(tick -> updateSince(seen)));
            })
        .via(end.flow());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The next tick finds the frame.
  private List<Message> updateSince(Frame[] seen) {
    refresh(false);
    Frame frame = latest;
    if (frame == null || frame.equals(seen[0])) {
      return List.of();
    }
    Timeline had = seen[0].status.timeline();
    boolean continues =
        had.spacing() == frame.status.timeline().spacing()
            && had.points().size() >= frame.historyFrom;
    seen[0] = frame;
    return List.of(frame.write("update", continues ? frame.historyFrom : 0));
  }

  /** Starts on a new frame if one is called for, and promises the newest. */
  private synchronized CompletableFuture<Frame> refresh(boolean atOnce) {
    Frame frame = latest;
    boolean changed = frame == null || !frame.status.equals(live.status());
    boolean due = atOnce || System.nanoTime() - madeNanos >= interval.toNanos() * 9 / 10;
    if (making.isDone() && (making.isCompletedExceptionally() || changed) && due) {
      madeNanos = System.nanoTime();
      making = live.view().thenApplyAsync(this::publish, executor);
    }
    return making;
  }

  private synchronized Frame publish(RunView view) {
    Timeline timeline = view.status().timeline();
    earlier.removeIf(past -> past.spacing() != timeline.spacing());
    int from = earlier.isEmpty() ? 0 : earlier.element().points().size();
    earlier.add(timeline);
    if (earlier.size() > FRAMES_OF_OVERLAP) {
      earlier.remove();
    }
    Frame frame = new Frame(view, from);
    latest = frame;
    return frame;
  }

  void close() {
    end.shutdown();
  }
}
