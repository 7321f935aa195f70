package dev.setlist.server.runs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.TextMessage;
import akka.stream.KillSwitches;
import akka.stream.SharedKillSwitch;
import akka.stream.javadsl.Source;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.protocol.Timeline;
import dev.setlist.server.json.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Builds the WebSocket frames for the viewers of one policy of a run. Thread-safe.
 *
 * <p>The run knows nothing of its viewers. Each viewer has a timer, and takes the latest frame when
 * the timer fires and the socket has room, so a slow viewer just gets fewer frames. A frame is
 * built at most once an interval, only if the run has changed, and is serialized once for all
 * viewers.
 */
public final class FramePublisher {
  /** An update repeats this many frames' points, so a viewer may miss a few frames. */
  private static final int FRAMES_OF_OVERLAP = 3;

  private final class Frame {
    final Status status;
    final int historyFrom;

    /** The timelines of this frame and the few before it, oldest first. */
    final List<Timeline> recentTimelines;

    private final int policyIndex;
    private final ObjectNode body;
    private final Map<String, Message> written = new ConcurrentHashMap<>();

    Frame(RunView view, int historyFrom, List<Timeline> recentTimelines) {
      this.recentTimelines = recentTimelines;
      this.status = view.status();
      this.historyFrom = historyFrom;
      this.policyIndex = view.policy();
      this.body = RunJson.view(id, live, view);
    }

    Message write(String type, int from) {
      return written.computeIfAbsent(
          type + from,
          key -> {
            ObjectNode frame = Json.object().put("type", type).setAll(body);
            frame.set("history", RunJson.history(status.timeline(), from, policyIndex));
            if (type.equals("snapshot")) {
              notes.forEach(frame.putArray("notes")::add);
            }
            return TextMessage.create(new String(Json.bytes(frame), UTF_8));
          });
    }
  }

  /** A frame that is being built or has been built. */
  private record Build(CompletableFuture<Frame> frame, long startNanos) {}

  private final String id;
  private final LiveRun live;
  private final String policy;
  private final List<String> notes;
  private final Duration interval;
  private final Executor executor;
  private final SharedKillSwitch end = KillSwitches.shared("viewers");
  private final AtomicReference<Build> build =
      new AtomicReference<>(
          new Build(CompletableFuture.failedFuture(new IllegalStateException("no frame yet")), 0));
  private volatile @Nullable Frame latest;

  FramePublisher(
      String id,
      LiveRun live,
      String policy,
      List<String> notes,
      Duration interval,
      Executor executor) {
    this.id = id;
    this.live = live;
    this.policy = policy;
    this.notes = notes;
    this.interval = interval;
    this.executor = executor;
  }

  /** One viewer's frames: a snapshot, and then updates. */
  public Source<Message, ?> source() {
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

  @SuppressWarnings("FutureReturnValueIgnored") // The viewer takes the new frame at its next tick.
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

  /**
   * Starts building a frame if the run has changed and a frame is due. Returns the newest frame.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The build's own future gets the result.
  private CompletableFuture<Frame> refresh(boolean now) {
    Build last = requireNonNull(build.get());
    Frame frame = latest;
    boolean stale =
        last.frame().isCompletedExceptionally()
            || frame == null
            || !frame.status.equals(live.status());
    boolean due = now || System.nanoTime() - last.startNanos() >= interval.toNanos() * 9 / 10;
    if (last.frame().isDone() && stale && due) {
      CompletableFuture<Frame> next = new CompletableFuture<>();
      // Only one viewer wins the swap, so one frame is built at a time.
      if (build.compareAndSet(last, new Build(next, System.nanoTime()))) {
        live.view(policy, RunView.SAMPLE_SIZE)
            .thenApplyAsync(this::publish, executor)
            .thenApply(next::complete)
            .exceptionally(next::completeExceptionally);
      }
    }
    return requireNonNull(build.get()).frame();
  }

  private Frame publish(RunView view) {
    Timeline timeline = view.status().timeline();
    Frame previous = latest;
    List<Timeline> recent =
        new ArrayList<>(previous == null ? List.of() : previous.recentTimelines);
    recent.removeIf(past -> past.spacing() != timeline.spacing());
    int from = recent.isEmpty() ? 0 : recent.get(0).points().size();
    recent.add(timeline);
    if (recent.size() > FRAMES_OF_OVERLAP) {
      recent.remove(0);
    }
    Frame frame = new Frame(view, from, List.copyOf(recent));
    latest = frame;
    return frame;
  }

  void close() {
    end.shutdown();
  }
}
