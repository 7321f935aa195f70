package dev.setlist.engine.core;

import com.typesafe.config.Config;
import dev.setlist.model.Limits;

/** The settings under {@code setlist.engine}, which {@code reference.conf} explains. */
public record EngineSettings(int threadsPerRun, int workerThreads, int throughput) {
  private static final int MAX_THREADS = 1024;

  public static EngineSettings from(Config root) {
    Config engine = root.getConfig("setlist.engine");
    int workers = read(engine, "worker-threads", 0, MAX_THREADS);
    return new EngineSettings(
        read(engine, "threads-per-run", 1, MAX_THREADS),
        workers == 0 ? Runtime.getRuntime().availableProcessors() : workers,
        read(engine, "throughput", 1, Integer.MAX_VALUE));
  }

  private static int read(Config engine, String key, int min, int max) {
    return (int) Limits.check("setlist.engine." + key, engine.getLong(key), min, max);
  }
}
