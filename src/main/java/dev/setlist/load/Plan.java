package dev.setlist.load;

import dev.setlist.engine.live.protocol.Clock;
import java.time.Duration;
import java.util.List;

/**
 * A validated load plan, with its arrivals generated. Immutable.
 *
 * @param findMax whether the plan asks for a search for the highest rate
 */
public record Plan(
    String name,
    long seed,
    List<Feed> feeds,
    Duration warmUp,
    Requests requests,
    int viewers,
    Clock clock,
    List<Threshold> thresholds,
    boolean findMax) {

  /**
   * The limits on a feed's requests.
   *
   * @param batch the max number of arrivals in one request
   * @param connections the max number of concurrent requests
   * @param timeout how long an arrival may wait to be sent, and a request for its reply
   */
  record Requests(int batch, int connections, Duration timeout) {}

  /** One stream of arrivals. It has a run of its own, unless its items join the demands. */
  record Feed(ArrivalKind kind, Payloads payloads, List<Stage> stages) {
    long millis() {
      return Stage.totalMillis(stages);
    }

    double meanPerSecond() {
      return 1000.0 * (double) new Schedule(stages, 0).skipRemaining() / (double) millis();
    }

    Feed atConstantRate(double factor, long millis) {
      return new Feed(kind, payloads, List.of(Stage.constant(factor * meanPerSecond(), millis)));
    }
  }

  Duration duration() {
    return Duration.ofMillis(feeds.stream().mapToLong(Feed::millis).max().orElseThrow());
  }

  /** A copy in which each feed has a constant rate: its mean rate times {@code factor}. */
  Plan atConstantRate(double factor, Duration duration) {
    List<Feed> constant =
        feeds.stream().map(feed -> feed.atConstantRate(factor, duration.toMillis())).toList();
    return new Plan(name, seed, constant, warmUp, requests, viewers, clock, thresholds, findMax);
  }
}
