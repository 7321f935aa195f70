package dev.setlist.server.runs;

import com.typesafe.config.Config;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import java.time.Duration;

/** The settings under {@code setlist.server}, which {@code reference.conf} explains. */
public record ServerSettings(
    int maxActiveRuns,
    int maxRuns,
    Retention retention,
    LiveLimits perRun,
    long allRunsBytes,
    Duration maxArrivalWait,
    long checkpointEvery,
    double checkpointGrowth,
    int maxStepCount,
    int maxViewers,
    Duration updateInterval,
    long maxBodyBytes,
    long maxBodiesBytes,
    long maxUploadsBytes,
    double maxHeapShare,
    Duration warmUp) {
  /** Parsing takes several times a body's size. */
  private static final int HEAP_PER_BODY_BYTE = 16;

  /** What a server takes before it has any run. */
  private static final long SERVER_BYTES = 32 << 20;

  /** How long, and how many, finished or failed runs are kept. */
  public record Retention(long ageMillis, int count) {
    private static final Retention ALL = new Retention(Long.MAX_VALUE, Integer.MAX_VALUE);

    static Retention from(Config server) {
      String age = "keep-finished-for";
      String count = "keep-finished-runs";
      // A bare number would be read as milliseconds, which would delete nearly every run.
      if (!server.getString(age).matches("forever|\\d[\\d.]* *[a-z]+")) {
        throw new BadInputException(
            "setlist.server." + age + ": must be forever, or a time with its unit, such as 30d");
      }
      long millis =
          server.getString(age).equals("forever")
              ? ALL.ageMillis
              : server.getDuration(age).toMillis();
      long runs = server.getString(count).equals("all") ? ALL.count : server.getLong(count);
      return new Retention(
          millis, (int) Limits.check("setlist.server." + count, runs, 1, Integer.MAX_VALUE));
    }

    boolean keepsAll() {
      return equals(ALL);
    }
  }

  long checkpointGap(long records) {
    return Math.max(checkpointEvery, (long) (checkpointGrowth * (double) records));
  }

  public static ServerSettings from(Config root) {
    Config server = root.getConfig("setlist.server");
    long heap = Runtime.getRuntime().maxMemory();
    long heapForRuns = heap - Math.min(SERVER_BYTES, heap / 4);
    long allRunsBytes = (long) (server.getDouble("all-runs-heap-share") * (double) heapForRuns);
    long runBytes = (long) (server.getDouble("max-run-heap-share") * (double) heap);
    long demandsThatFit = runBytes / LiveLimits.BYTES_PER_ACTIVE_DEMAND;
    return new ServerSettings(
        server.getInt("max-active-runs"),
        server.getInt("max-runs"),
        Retention.from(server),
        new LiveLimits(
            (int) Math.min(server.getInt("max-demands"), demandsThatFit),
            server.getInt("demands-kept"),
            server.getInt("steps-kept"),
            runBytes,
            server.getInt("max-waiting-requests")),
        allRunsBytes,
        server.getDuration("max-arrival-wait"),
        server.getLong("checkpoint-every"),
        server.getDouble("checkpoint-growth"),
        server.getInt("max-step-count"),
        server.getInt("max-viewers"),
        server.getDuration("update-interval"),
        Math.min(server.getBytes("max-body-size"), heap / HEAP_PER_BODY_BYTE),
        Math.min(server.getBytes("max-bodies-size"), 2 * heap / HEAP_PER_BODY_BYTE),
        Math.min(server.getBytes("max-uploads-size"), 2 * heap / HEAP_PER_BODY_BYTE),
        server.getDouble("max-heap-share"),
        server.getDuration("warm-up"));
  }
}
