package dev.setlist.server;

import dev.setlist.engine.live.protocol.Status;
import dev.setlist.server.runs.RunService;
import dev.setlist.store.Store;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The metrics at {@code /metrics}. No label holds a user's text or a run's id. Thread-safe. */
final class Metrics {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  final Counter demands = arrivals("demand");
  final Counter items = arrivals("item");
  final Counter rejections =
      Counter.builder("setlist.rejections")
          .description("Requests answered with 429")
          .register(registry);

  private final Timer steps =
      Timer.builder("setlist.step")
          .description("The time to decide a step that places an item, or to rank a batch of items")
          .serviceLevelObjectives(
              DoubleStream.of(0.01, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 25, 50, 100, 250, 1000)
                  .mapToObj(millis -> Duration.ofNanos(Math.round(millis * 1e6)))
                  .toArray(Duration[]::new))
          .register(registry);

  private volatile Map<String, Long> summarized = Map.of();

  void recordStep(long nanos) {
    steps.record(nanos, TimeUnit.NANOSECONDS);
  }

  /** Registers the gauges. Call this once. */
  void watch(RunService runs, Viewers viewers) {
    new JvmMemoryMetrics().bindTo(registry);
    for (Status.State state : Status.State.values()) {
      Gauge.builder("setlist.runs", () -> count(runs, state))
          .description("Runs in each state")
          .tag("state", state.name().toLowerCase(Locale.ROOT))
          .register(registry);
    }
    Gauge.builder(
            "setlist.active.demands", () -> statuses(runs).mapToLong(Status::activeDemands).sum())
        .description("Over all runs")
        .register(registry);
    Gauge.builder(
            "setlist.queue.depth",
            () -> runs.directory().all().stream().mapToInt(run -> run.limiter().waiting()).sum())
        .description("Requests whose arrivals wait to be applied")
        .register(registry);
    Gauge.builder("setlist.viewers", viewers::count)
        .description("Open WebSockets")
        .register(registry);
  }

  /** Keeps the previous counts of stored runs if the store does not answer quickly. */
  CompletableFuture<String> scrape(@Nullable Store store, String owner) {
    return store == null
        ? CompletableFuture.completedFuture(registry.scrape())
        : store
            .summaries()
            .countByState(owner)
            .thenAccept(counts -> summarized = counts)
            .orTimeout(1, TimeUnit.SECONDS)
            .handleAsync((counted, failure) -> registry.scrape());
  }

  private long count(RunService runs, Status.State state) {
    return summarized.getOrDefault(state.name().toLowerCase(Locale.ROOT), 0L)
        + runs.directory().all().stream()
            .filter(run -> !run.usage().isSummarized() && run.live().status().state() == state)
            .count();
  }

  private Counter arrivals(String kind) {
    return Counter.builder("setlist.arrivals")
        .description("Arrivals that were posted and accepted")
        .tag("kind", kind)
        .register(registry);
  }

  private static Stream<Status> statuses(RunService runs) {
    return runs.directory().all().stream().map(run -> run.live().status());
  }
}
