package dev.setlist.load;

import dev.setlist.engine.live.Clock;
import java.time.Duration;
import java.util.List;

/**
 * A load test, read and checked, with its arrivals drawn. Immutable.
 *
 * @param batch the most arrivals in one request
 * @param connections the most requests under way at once, for each feed
 * @param timeout how long an arrival may wait to be sent, and a request to be answered
 */
public record Plan(
    String name,
    long seed,
    List<Feed> feeds,
    Duration warmUp,
    int batch,
    int connections,
    int viewers,
    Clock clock,
    Duration timeout,
    List<Threshold> thresholds) {

  /** One stream of arrivals, which goes to a run of its own. */
  record Feed(ArrivalKind kind, Payloads payloads, List<Stage> stages) {
    long millis() {
      return stages.stream().mapToLong(Stage::millis).sum();
    }

    double meanPerSecond() {
      return 1000.0 * (double) new Schedule(stages, 0).dropRest() / (double) millis();
    }
  }

  Duration duration() {
    return Duration.ofMillis(feeds.stream().mapToLong(Feed::millis).max().orElseThrow());
  }

  /** The same with each feed at a constant rate: its mean, times the factor. */
  Plan steady(double factor, Duration duration) {
    List<Feed> steady =
        feeds.stream()
            .map(
                feed ->
                    new Feed(
                        feed.kind(),
                        feed.payloads(),
                        List.of(
                            Stage.constant(factor * feed.meanPerSecond(), duration.toMillis()))))
            .toList();
    return new Plan(
        name, seed, steady, warmUp, batch, connections, viewers, clock, timeout, thresholds);
  }

  Plan judgedBy(List<Threshold> others) {
    return new Plan(name, seed, feeds, warmUp, batch, connections, viewers, clock, timeout, others);
  }
}
