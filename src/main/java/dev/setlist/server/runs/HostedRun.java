package dev.setlist.server.runs;

import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.Refusal;
import java.time.Duration;
import java.util.List;

/**
 * A live run under its id.
 *
 * @param notes what reading its scenario had to say
 * @param vectorLength that of its scenario's vectors, or 0 if it has none
 */
public record HostedRun(
    String id,
    LiveRun live,
    List<String> notes,
    int vectorLength,
    Duration loadTime,
    FramePublisher frames,
    OverloadLimiter limiter,
    long createdMillis) {

  void stop(Refusal why) {
    frames.close();
    live.stop(why);
  }
}
