package dev.setlist.load;

import akka.Done;
import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.StatusCodes;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import akka.util.ByteString;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.setlist.client.ApiClient;
import dev.setlist.client.Reply;
import dev.setlist.load.ArrivalCounts.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends one feed to one run on the server. Any thread may ask for a report. */
final class FeedSender {
  private static final int MAX_PROBES = 600;
  private static final int MAX_RATE_CHANGES = 100;

  private final Plan plan;
  private final Plan.Feed feed;
  private final ApiClient client;
  private final ArrivalCounts counts;
  private final Pacer pacer;
  private final Backlog backlog;
  private final Pacer.Time time;
  private final List<FeedReport.Probe> probes = new CopyOnWriteArrayList<>();
  private final List<FeedReport.RateChange> rateChanges = new CopyOnWriteArrayList<>();
  private volatile @Nullable String run;
  private volatile JsonNode vitals = MissingNode.getInstance();
  private volatile JsonNode finalStatus = MissingNode.getInstance();

  FeedSender(Plan plan, Plan.Feed feed, ApiClient client, Pacer.Time time) {
    this.plan = plan;
    this.feed = feed;
    this.client = client;
    this.time = time;
    counts = new ArrivalCounts(plan.duration());
    long seed = plan.seed() + feed.kind().id().hashCode();
    pacer = new Pacer(new Schedule(feed.stages(), seed), counts, time, plan.requests());
    backlog = new Backlog(new Schedule(feed.stages(), seed), counts);
  }

  String name() {
    return feed.kind().id();
  }

  boolean takesRateChange() {
    return millisLeft(time.now()) > 0 && rateChanges.size() < MAX_RATE_CHANGES;
  }

  /** Replaces the rest of the feed's stages with one rate. Random arrivals stay random. */
  void setRate(double perSecond) {
    long now = time.now();
    boolean poisson = feed.stages().stream().anyMatch(Stage::poisson);
    Stage rest = new Stage.FromCurve(step -> perSecond / 1000, millisLeft(now), poisson);
    Schedule.Change change = new Schedule.Change(now, rest);
    pacer.change(change);
    backlog.change(change);
    rateChanges.add(new FeedReport.RateChange((double) now / 1e9, perSecond));
  }

  private long millisLeft(long now) {
    return Math.max(0, (feed.millis() * Stage.NANOS_PER_MILLI - now) / Stage.NANOS_PER_MILLI);
  }

  Pacer pacer() {
    return pacer;
  }

  @Nullable String run() {
    return run;
  }

  /**
   * Starts the run. Returns the cause if that fails.
   *
   * @param first the plan's first feed, whose run this one may join
   */
  Optional<String> startRun(String name, FeedSender first) {
    if (feed.payloads().joinsDemands()) {
      run = first.run;
      return Optional.empty();
    }
    List<String> overrides =
        List.of("open=true", "clock=" + plan.clock().written(), "name=" + name);
    Reply reply = client.startRun(feed.payloads().scenario(), overrides).join();
    String id = reply.json().path("id").asText();
    if (!reply.isOk() || !id.matches("[\\w-]{1,64}")) {
      return Optional.of(reply.cause());
    }
    run = id;
    return Optional.empty();
  }

  /** Sends the whole schedule. Completes when every arrival has an outcome. */
  CompletableFuture<Done> send(ActorSystem<?> system) {
    Function<ByteString, CompletableFuture<Reply>> sender =
        client.sender(HttpMethods.POST, "/" + run + "/" + feed.kind().id());
    // The pacer blocks, so it runs on its own thread. That thread also sends the requests, so that
    // no stream buffer delays a batch that is due.
    return Source.unfoldResource(
            () -> pacer, paced -> paced.next().map(batch -> post(batch, sender)), paced -> {})
        .mapAsyncUnordered(2 * plan.requests().connections(), pending -> pending)
        .runWith(Sink.ignore(), system)
        .toCompletableFuture();
  }

  private CompletableFuture<Done> post(
      Pacer.Batch batch, Function<ByteString, CompletableFuture<Reply>> sender) {
    ByteString body = feed.payloads().body(batch.first(), batch.planned().length);
    return sender.apply(body).thenApply(reply -> record(batch, reply));
  }

  private Done record(Pacer.Batch batch, Reply reply) {
    counts.record(
        batch.planned(), outcomeOf(reply), time.now(), reply.isOk() ? null : reply.cause());
    pacer.release();
    return Done.done();
  }

  private static Outcome outcomeOf(Reply reply) {
    if (reply.status() == StatusCodes.TOO_MANY_REQUESTS.intValue()) {
      return Outcome.REJECTED;
    }
    return reply.isOk() ? Outcome.ACCEPTED : reply.timedOut() ? Outcome.TIMED_OUT : Outcome.FAILED;
  }

  /** Fetches and records the run's vitals. */
  CompletableFuture<Reply> probe() {
    return client.control(HttpMethods.GET, "/" + run + "/vitals").thenApply(this::recordVitals);
  }

  private Reply recordVitals(Reply reply) {
    if (reply.isOk()) {
      JsonNode latest = reply.json();
      vitals = latest;
      double seconds = (double) time.now() / 1e9;
      if (seconds >= probes.size() * Units.seconds(plan.duration()) / MAX_PROBES) {
        double heap = latest.at("/heapBytes/used").asDouble();
        probes.add(new FeedReport.Probe(seconds, heap, latest.at("/clockLagMs/now").asDouble()));
      }
    }
    return reply;
  }

  /** Finishes the run and reads the server's count of arrivals. Returns the cause if that fails. */
  Optional<String> finish() {
    probe().join();
    Reply reply = client.control(HttpMethods.POST, "/" + run + "/finish").join();
    reply = reply.timedOut() ? client.control(HttpMethods.GET, "/" + run).join() : reply;
    if (!reply.isOk()) {
      return Optional.of(reply.cause());
    }
    finalStatus = reply.json();
    return Optional.ofNullable(finalStatus.path("error").textValue())
        .map(error -> "its run failed: " + error);
  }

  void delete() {
    if (run != null && !feed.payloads().joinsDemands()) {
      client.control(HttpMethods.DELETE, "/" + run).join();
    }
    run = null;
  }

  /**
   * @param now nanoseconds since the start of the trial
   */
  FeedReport report(long now, boolean hasEnded) {
    if (!hasEnded) {
      pacer.behindUntil(now).ifPresent(backlog::countUntil);
    }
    JsonNode status = finalStatus;
    double demands = status.at("/racers/0/left").asDouble();
    boolean finished = status.path("state").asText().equals("finished") && demands > 0;
    // The server counts the arrivals of a shared run together.
    boolean shared = plan.feeds().stream().anyMatch(each -> each.payloads().joinsDemands());
    Long serverAccepted =
        status.has("arrivals") && !shared ? status.get("arrivals").asLong() : null;
    return new FeedReport(
        feed.kind(),
        run,
        counts.totals(Math.min(now, feed.millis() * Stage.NANOS_PER_MILLI), hasEnded),
        counts.periods(now),
        counts.failures(),
        List.copyOf(rateChanges),
        pacer.lateness(),
        vitals,
        List.copyOf(probes),
        finished ? status.path("utility").asDouble() / demands : Double.NaN,
        serverAccepted);
  }
}
