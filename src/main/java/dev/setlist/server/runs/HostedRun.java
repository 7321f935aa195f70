package dev.setlist.server.runs;

import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A live run on this server, with its id, its frames for viewers and its overload limiter.
 *
 * @param notes the notes from reading the scenario
 * @param vectorLength the length of the scenario's vectors, or 0 if it has no vectors
 * @param frames by the policy's name
 */
public record HostedRun(
    String id,
    LiveRun live,
    List<String> notes,
    int vectorLength,
    Duration loadTime,
    Map<String, FramePublisher> frames,
    OverloadLimiter limiter,
    RunUsage usage,
    RunOrigin origin) {

  public long createdMillis() {
    return origin.createdMillis();
  }

  void stop(Refusal reason) {
    frames.values().forEach(FramePublisher::close);
    live.stop(reason);
  }
}
