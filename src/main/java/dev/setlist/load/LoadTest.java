package dev.setlist.load;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import dev.setlist.experiment.ServerUrl;
import dev.setlist.experiment.report.Figures;
import dev.setlist.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Warms a server up and then loads it, once or in search of the highest rate that passes. It has an
 * actor system of its own, so a busy server in the same JVM does not hold up its clock. Any thread
 * may stop it or ask for its report.
 */
public final class LoadTest {
  private static final String SETTINGS =
      """
      akka {
        loglevel = OFF
        stdout-loglevel = OFF
        daemonic = on
        jvm-exit-on-fatal-error = off
        coordinated-shutdown.run-by-jvm-shutdown-hook = off
        actor.default-dispatcher.fork-join-executor { parallelism-min = 2, parallelism-factor = 0.5 }
        http.client.user-agent-header = setlist-load
        http.client.socket-options.tcp-no-delay = true
        http.client.idle-timeout = infinite
        http.host-connection-pool {
          # A retry would count an arrival twice, and a back-off would hide the server's return.
          max-retries = 0
          base-connection-backoff = 10ms
          max-connection-backoff = 100ms
          response-entity-subscription-timeout = infinite
        }
      }
      """;

  private static final double PLAIN_MISS_ERROR_SHARE = 0.05;

  /** What is done with a plan. */
  public enum Mode {
    /** Sends it, and leaves its finished runs on the server. */
    KEEP_RUNS,
    /** Sends it, and deletes its runs. */
    TIDY,
    /** Tries constant rates, for the plan's duration each, and deletes their runs. */
    FIND_MAX
  }

  private final Plan plan;
  private final Mode mode;
  private final ActorSystem<Void> system;
  private final Target target;
  private final List<TrialReport> tried = new CopyOnWriteArrayList<>();
  private volatile Trial trial;
  private volatile String phase = "Starting";
  private volatile long warmUpAccepted;
  private volatile boolean stopped;
  private volatile @Nullable LoadReport last;

  /**
   * Sends nothing yet. {@link #run} must follow.
   *
   * @throws BadInputException if the address is none, or the plan does not fit the mode
   */
  public LoadTest(Plan plan, Mode mode, String url, @Nullable String token) {
    String address = ServerUrl.of(url);
    this.plan = mode == Mode.FIND_MAX ? forSearch(plan) : plan;
    this.mode = mode;
    // SLF4J warns if a second thread of Akka's logs while the first is still setting it up.
    LoggerFactory.getILoggerFactory();
    system =
        ActorSystem.create(
            Behaviors.empty(), "load", ConfigFactory.load(ConfigFactory.parseString(SETTINGS)));
    target =
        new Target(
            address, token, plan.feeds().size() * plan.connections(), plan.timeout(), system);
    trial = new Trial(this.plan, target, system);
  }

  /** A rate passes only if its arrivals are taken, unless the plan allows for errors itself. */
  private static Plan forSearch(Plan plan) {
    List<String> measures = plan.thresholds().stream().map(Threshold::measure).toList();
    if (measures.contains("rate")) {
      throw new BadInputException("--find-max sets the rate itself, so no threshold may be on it");
    }
    List<Threshold> thresholds = new ArrayList<>(plan.thresholds());
    if (measures.isEmpty()) {
      thresholds.add(Threshold.parse("p99<100ms"));
    }
    if (!measures.contains("errors")) {
      thresholds.add(Threshold.parse("errors<=0%"));
    }
    return plan.judgedBy(thresholds);
  }

  /** Returns when the test is over. Call it once. */
  public LoadReport run() {
    try {
      TrialReport result = null;
      if (!plan.warmUp().isZero()) {
        TrialReport warmUp = begin("Warming up", plan.steady(1, plan.warmUp())).run(false, true);
        warmUpAccepted = warmUp.total().accepted();
        result =
            warmUp.unreachable() || warmUp.problem() == null
                ? null
                : begin("Giving up", plan).skip(warmUp.problem());
      }
      if (result == null) {
        result =
            mode == Mode.FIND_MAX
                ? search()
                : begin("Loading", plan).run(mode == Mode.KEEP_RUNS, false);
      }
      LoadReport report = report(result, null);
      last = report;
      return report;
    } finally {
      system.terminate();
    }
  }

  private TrialReport search() {
    double[] rates = plan.feeds().stream().mapToDouble(Plan.Feed::meanPerSecond).sorted().toArray();
    RateSearch search =
        new RateSearch(
            1 / Units.seconds(plan.duration()) / rates[0],
            Units.FASTEST_PER_SECOND / rates[rates.length - 1]);
    TrialReport best = null;
    for (OptionalDouble next = search.next(); next.isPresent(); next = search.next()) {
      double factor = next.getAsDouble();
      String name = "Trying " + Figures.whole(factor * DoubleStream.of(rates).sum()) + "/s";
      TrialReport outcome = begin(name, plan.steady(factor, plan.duration())).run(false, false);
      if (outcome.problem() != null || stopped) {
        tried.addAll(stopped ? List.of() : List.of(outcome));
        return best == null || !stopped ? outcome : best;
      }
      tried.add(outcome);
      best = outcome.passed() ? outcome : best;
      search.record(
          factor, outcome.passed(), outcome.total().errorShare() > PLAIN_MISS_ERROR_SHARE);
    }
    return best == null ? tried.get(tried.size() - 1) : best;
  }

  private synchronized Trial begin(String name, Plan next) {
    phase = name;
    trial = new Trial(next, target, system);
    if (stopped) {
      trial.stop();
    }
    return trial;
  }

  /** Ends it early. What is under way is still answered and counted. */
  public synchronized void stop() {
    stopped = true;
    trial.stop();
  }

  public LoadReport report() {
    LoadReport whole = last;
    return whole != null ? whole : report(trial.report(), phase);
  }

  private LoadReport report(TrialReport of, @Nullable String doing) {
    return new LoadReport(
        of, mode == Mode.FIND_MAX ? List.copyOf(tried) : null, doing, warmUpAccepted, stopped);
  }
}
