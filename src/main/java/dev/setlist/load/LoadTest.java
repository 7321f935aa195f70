package dev.setlist.load;

import static java.util.Objects.requireNonNull;

import dev.setlist.client.ApiClient;
import dev.setlist.client.ServerUrl;
import dev.setlist.model.BadInputException;
import dev.setlist.server.report.Figures;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Warms a server up, then runs a plan once or searches for the highest rate that passes. The client
 * has its own actor system, so a busy server in the same JVM does not delay the schedule. Any
 * thread may stop the test or ask for its report.
 */
public final class LoadTest {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

  private static final long MAX_REPLY_BYTES = 1 << 20;

  /** A trial that leaves more than this share of arrivals unaccepted is not repeated. */
  private static final double CLEAR_FAILURE_ERROR_RATE = 0.05;

  private final Plan plan;
  private final String runName;
  private final boolean keepRuns;
  private final ApiClient client;
  private final List<TrialReport> trials = new CopyOnWriteArrayList<>();
  private volatile Trial trial;

  /** The trial that follows the plan's own stages, which the warm-up and a search do not. */
  private volatile @Nullable Trial planned;

  private volatile String phase = "Starting";
  private volatile long warmUpAccepted;
  private volatile boolean stopped;
  private volatile @Nullable LoadReport finalReport;

  /**
   * Prepares the test. The caller must then call {@link #run}, which also closes the client.
   *
   * @param keepRuns whether the finished runs stay on the server; those of a search never do
   * @throws BadInputException if the URL is invalid
   */
  public LoadTest(Plan plan, boolean keepRuns, String url, @Nullable String token) {
    this(plan, "Load test", keepRuns, url, token);
  }

  /** The same, with a label that starts the names of its runs. */
  LoadTest(Plan plan, String label, boolean keepRuns, String url, @Nullable String token) {
    this.plan = plan;
    this.runName = label + ": " + plan.name();
    this.keepRuns = keepRuns;
    int connections = plan.feeds().size() * plan.requests().connections();
    ApiClient.Settings limits =
        new ApiClient.Settings(
            connections, CONNECT_TIMEOUT, plan.requests().timeout(), MAX_REPLY_BYTES);
    client = new ApiClient("load", ServerUrl.of(url), token, limits);
    trial = new Trial(plan, runName, client);
  }

  /** Blocks until the test ends. Call it once. */
  public LoadReport run() {
    try {
      TrialReport result = null;
      if (!plan.warmUp().isZero()) {
        TrialReport warmUp =
            newTrial("Warming up", plan.atConstantRate(1, plan.warmUp())).run(false, true);
        warmUpAccepted = warmUp.total().accepted();
        result =
            warmUp.unreachable() || warmUp.problem() == null
                ? null
                : newTrial("Giving up", plan).skip(warmUp.problem());
      }
      if (result == null) {
        result = plan.findMax() ? search() : followPlan();
      }
      finalReport = report(result, null);
      return report();
    } finally {
      client.close();
    }
  }

  private TrialReport followPlan() {
    Trial next = newTrial("Loading", plan);
    planned = next;
    return next.run(keepRuns, false);
  }

  /** The feeds whose rate can be changed now. */
  List<FeedSender> adjustableFeeds() {
    Trial current = planned;
    return current == null ? List.of() : current.adjustableFeeds();
  }

  /**
   * Gives feeds a new rate for the rest of the test. Returns false, and changes nothing, unless all
   * of them are {@link #adjustableFeeds}.
   *
   * @param perSecond the rates, by the feed's name
   */
  synchronized boolean setRates(Map<String, Double> perSecond) {
    List<FeedSender> feeds =
        adjustableFeeds().stream().filter(feed -> perSecond.containsKey(feed.name())).toList();
    if (feeds.size() < perSecond.size()) {
      return false;
    }
    feeds.forEach(feed -> feed.setRate(requireNonNull(perSecond.get(feed.name()))));
    return true;
  }

  private TrialReport search() {
    double[] rates = plan.feeds().stream().mapToDouble(Plan.Feed::meanPerSecond).sorted().toArray();
    RateSearch search =
        new RateSearch(
            1 / Units.seconds(plan.duration()) / rates[0],
            Units.MAX_RATE / rates[rates.length - 1]);
    TrialReport best = null;
    for (OptionalDouble next = search.next(); next.isPresent(); next = search.next()) {
      double factor = next.getAsDouble();
      String name = "Trying " + Figures.whole(factor * DoubleStream.of(rates).sum()) + "/s";
      TrialReport outcome =
          newTrial(name, plan.atConstantRate(factor, plan.duration())).run(false, false);
      if (outcome.problem() != null || stopped) {
        trials.addAll(stopped ? List.of() : List.of(outcome));
        return best == null || !stopped ? outcome : best;
      }
      trials.add(outcome);
      best = outcome.passed() ? outcome : best;
      search.record(
          factor, outcome.passed(), outcome.total().errorRate() > CLEAR_FAILURE_ERROR_RATE);
    }
    return best == null ? trials.get(trials.size() - 1) : best;
  }

  private synchronized Trial newTrial(String name, Plan next) {
    phase = name;
    trial = new Trial(next, runName, client);
    if (stopped) {
      trial.stop();
    }
    return trial;
  }

  /** Ends the test early. Replies to requests in flight are still awaited and counted. */
  public synchronized void stop() {
    stopped = true;
    trial.stop();
  }

  public LoadReport report() {
    LoadReport finished = finalReport;
    return finished != null ? finished : report(trial.report(), phase);
  }

  private LoadReport report(TrialReport shown, @Nullable String currentPhase) {
    List<TrialReport> search = plan.findMax() ? List.copyOf(trials) : null;
    return new LoadReport(shown, search, currentPhase, warmUpAccepted, stopped);
  }
}
