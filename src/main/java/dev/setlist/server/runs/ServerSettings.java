package dev.setlist.server.runs;

import com.typesafe.config.Config;
import dev.setlist.engine.live.LiveLimits;
import java.time.Duration;

/** The settings under {@code setlist.server}, which {@code reference.conf} explains. */
public record ServerSettings(
    int maxActiveRuns,
    int maxRuns,
    LiveLimits perRun,
    Duration maxArrivalWait,
    long checkpointEvery,
    double checkpointGrowth,
    int maxStepCount,
    int maxViewers,
    Duration updateInterval,
    long maxBodyBytes,
    long maxBodiesBytes,
    double maxHeapShare) {
  /** Parsing takes several times a body's size. */
  private static final int HEAP_PER_BODY_BYTE = 16;

  long checkpointGap(long records) {
    return Math.max(checkpointEvery, (long) (checkpointGrowth * (double) records));
  }

  public static ServerSettings from(Config root) {
    Config server = root.getConfig("setlist.server");
    long heap = Runtime.getRuntime().maxMemory();
    long runBytes = (long) (server.getDouble("max-run-heap-share") * (double) heap);
    return new ServerSettings(
        server.getInt("max-active-runs"),
        server.getInt("max-runs"),
        new LiveLimits(
            (int)
                Math.min(
                    server.getInt("max-demands"), runBytes / LiveLimits.BYTES_PER_ACTIVE_DEMAND),
            server.getInt("demands-kept"),
            server.getInt("steps-kept"),
            runBytes,
            server.getInt("max-waiting-requests")),
        server.getDuration("max-arrival-wait"),
        server.getLong("checkpoint-every"),
        server.getDouble("checkpoint-growth"),
        server.getInt("max-step-count"),
        server.getInt("max-viewers"),
        server.getDuration("update-interval"),
        Math.min(server.getBytes("max-body-size"), heap / HEAP_PER_BODY_BYTE),
        Math.min(server.getBytes("max-bodies-size"), 2 * heap / HEAP_PER_BODY_BYTE),
        server.getDouble("max-heap-share"));
  }
}
