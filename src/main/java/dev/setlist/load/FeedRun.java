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
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One feed going to one run of the server. Reports may be asked for from any thread. */
final class FeedRun {
  private static final int MOST_PROBES = 600;

  private final Plan plan;
  private final Plan.Feed feed;
  private final Target target;
  private final ArrivalCounts ledger;
  private final Pacer pacer;
  private final Pacer.Time time;
  private final List<FeedReport.Probe> probes = new CopyOnWriteArrayList<>();
  private volatile @Nullable String run;
  private volatile JsonNode vitals = MissingNode.getInstance();
  private volatile JsonNode finalStatus = MissingNode.getInstance();

  FeedRun(Plan plan, Plan.Feed feed, Target target, Pacer.Time time) {
    this.plan = plan;
    this.feed = feed;
    this.target = target;
    this.time = time;
    ledger = new ArrivalCounts(plan.duration());
    Schedule schedule = new Schedule(feed.stages(), plan.seed() + feed.kind().id().hashCode());
    pacer = new Pacer(schedule, ledger, time, plan.batch(), plan.connections(), plan.timeout());
  }

  Pacer pacer() {
    return pacer;
  }

  @Nullable String run() {
    return run;
  }

  /** Starts the run, or says why that failed. */
  Optional<String> open() {
    Target.Reply reply = target.startRun(plan.name(), plan.clock(), feed.payloads().run()).join();
    String id = reply.json().path("id").asText();
    if (!reply.isOk() || !id.matches("[\\w-]{1,64}")) {
      return Optional.of(reply.cause());
    }
    run = id;
    return Optional.empty();
  }

  /** Sends the whole schedule, and completes when each arrival has been booked. */
  CompletableFuture<Done> send(ActorSystem<?> system) {
    Function<ByteString, CompletableFuture<Target.Reply>> poster =
        target.poster("/" + run + "/" + feed.kind().id());
    // The pacer blocks, so it has a thread of its own. Requests are made there too, which keeps
    // stream buffers from coming between a batch's time and its sending.
    return Source.unfoldResource(
            () -> pacer, paced -> paced.next().map(batch -> post(batch, poster)), paced -> {})
        .mapAsyncUnordered(2 * plan.connections(), answered -> answered)
        .runWith(Sink.ignore(), system)
        .toCompletableFuture();
  }

  private CompletableFuture<Done> post(
      Pacer.Batch batch, Function<ByteString, CompletableFuture<Target.Reply>> poster) {
    return poster
        .apply(feed.payloads().body(batch.first(), batch.planned().length))
        .thenApply(
            reply -> {
              ArrivalCounts.Fate fate =
                  reply.isOk()
                      ? ArrivalCounts.Fate.ACCEPTED
                      : reply.status() == StatusCodes.TOO_MANY_REQUESTS.intValue()
                          ? ArrivalCounts.Fate.REJECTED
                          : reply.timedOut()
                              ? ArrivalCounts.Fate.TIMED_OUT
                              : ArrivalCounts.Fate.FAILED;
              ledger.book(batch.planned(), fate, time.now(), reply.isOk() ? null : reply.cause());
              pacer.release();
              return Done.done();
            });
  }

  /** Asks the server how the run is doing. */
  CompletableFuture<Target.Reply> probe() {
    return target
        .ask(HttpMethods.GET, "/" + run + "/vitals")
        .thenApply(
            reply -> {
              if (reply.isOk()) {
                note(reply.json());
              }
              return reply;
            });
  }

  private void note(JsonNode latest) {
    vitals = latest;
    double seconds = (double) time.now() / 1e9;
    if (seconds >= probes.size() * Units.seconds(plan.duration()) / MOST_PROBES) {
      probes.add(
          new FeedReport.Probe(
              seconds,
              latest.at("/heapBytes/used").asDouble(),
              latest.at("/clockLagMs/now").asDouble()));
    }
  }

  /** Finishes the run and takes the server's own count, or says why that failed. */
  Optional<String> finish() {
    probe().join();
    Target.Reply reply = target.ask(HttpMethods.POST, "/" + run + "/finish").join();
    reply = reply.timedOut() ? target.ask(HttpMethods.GET, "/" + run).join() : reply;
    if (!reply.isOk()) {
      return Optional.of(reply.cause());
    }
    finalStatus = reply.json();
    return Optional.ofNullable(finalStatus.path("error").textValue())
        .map(error -> "its run failed: " + error);
  }

  void delete() {
    if (run != null) {
      target.ask(HttpMethods.DELETE, "/" + run).join();
      run = null;
    }
  }

  /**
   * @param now how long the test has lasted
   */
  FeedReport report(long now) {
    JsonNode status = finalStatus;
    double demands = status.at("/racers/0/left").asDouble();
    boolean finished = status.path("state").asText().equals("finished") && demands > 0;
    return new FeedReport(
        feed.kind(),
        run,
        ledger.totals(Math.min(now, feed.millis() * Stage.NANOS_PER_MILLI)),
        ledger.periods(now),
        ledger.causes(),
        pacer.lateness(),
        vitals,
        List.copyOf(probes),
        finished ? status.path("utility").asDouble() / demands : Double.NaN,
        status.has("arrivals") ? status.get("arrivals").asLong() : null);
  }
}
