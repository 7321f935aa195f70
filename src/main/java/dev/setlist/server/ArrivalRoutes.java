package dev.setlist.server;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.Route;
import akka.stream.javadsl.Framing;
import akka.stream.javadsl.FramingTruncation;
import akka.stream.javadsl.Sink;
import akka.util.ByteString;
import dev.setlist.engine.live.Admission;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.model.BadInputException;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.scenario.text.Node;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.OverloadLimiter;
import dev.setlist.spi.PluginException;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The routes that post demands and items to a run. A JSON array is applied whole or not at all.
 * JSON lines are applied as they arrive, up to the first bad line.
 */
final class ArrivalRoutes extends RouteGroup {
  /** A body up to this size is parsed on the HTTP thread, which is faster than a thread hop. */
  private static final int SMALL_BODY_BYTES = 1 << 16;

  private static final int MAX_LINE_BYTES = 1 << 20;
  private static final int BYTES_PER_BATCH = 1 << 16;
  private static final Pattern LINES = Pattern.compile("(x-)?(ndjson|jsonl|jsonlines)");

  /** One line of the body, or the error that ended the body there. */
  private record Line(ByteString bytes, @Nullable RuntimeException failure) {}

  private final ServerContext context;

  ArrivalRoutes(ServerContext context) {
    this.context = context;
  }

  Route route(HostedRun run, HttpRequest request) {
    return concat(
        on("demands", HttpMethods.POST, () -> admitDemands(run, request)),
        on("items", HttpMethods.POST, () -> admitItems(run, request)));
  }

  private CompletionStage<HttpResponse> admitDemands(HostedRun run, HttpRequest request) {
    ArrivalParser reader = new ArrivalParser(run.vectorLength());
    return admit(
        run.limiter(),
        request,
        new Upload<>(
            node -> new LiveRun.Posted(reader.demand(node), node.has("arrival")),
            run.live()::admitDemands,
            context.metrics().demands::increment));
  }

  private CompletionStage<HttpResponse> admitItems(HostedRun run, HttpRequest request) {
    ArrivalParser reader = new ArrivalParser(run.vectorLength());
    return admit(
        run.limiter(),
        request,
        new Upload<>(
            reader::untimedItem,
            (batch, whole) -> run.live().admitItems(batch),
            context.metrics().items::increment));
  }

  private CompletionStage<HttpResponse> admit(
      OverloadLimiter limiter, HttpRequest request, Upload<?> upload) {
    context.runs().directory().requireMemory();
    if (isLines(request)) {
      return upload.applyLines(request, limiter, context.system());
    }
    return context
        .bodies()
        .read(
            request,
            body -> {
              limiter.requireRoom();
              return limiter.track(
                  () ->
                      body.length <= SMALL_BODY_BYTES
                          ? upload.applyWhole(body)
                          : CompletableFuture.completedFuture(body)
                              .thenComposeAsync(upload::applyWhole, context.heavyWork()));
            });
  }

  private static boolean isLines(HttpRequest request) {
    return LINES.matcher(request.entity().getContentType().mediaType().subType()).matches();
  }

  /** Parses and applies the body of one request, and counts the arrivals for the reply. */
  private static final class Upload<T> {
    private final Function<Node, T> reader;
    private final BiFunction<List<T>, Boolean, CompletableFuture<Admission>> run;
    private final LongConsumer onAccepted;
    private long accepted;
    private long repeated;
    private long linesRead;
    private volatile @Nullable HttpProblem problem;

    /**
     * @param run admits a batch; its flag says whether to apply all of the batch or none
     */
    Upload(
        Function<Node, T> reader,
        BiFunction<List<T>, Boolean, CompletableFuture<Admission>> run,
        LongConsumer onAccepted) {
      this.reader = reader;
      this.run = run;
      this.onAccepted = onAccepted;
    }

    CompletableFuture<HttpResponse> applyWhole(byte[] body) {
      return run.apply(ArrivalParser.readAll(body, reader), true)
          .thenApply(
              admission -> {
                count(admission);
                RuntimeException refusal = admission.refusal();
                problem = refusal == null ? null : HttpProblem.of(refusal);
                return reply();
              });
    }

    CompletionStage<HttpResponse> applyLines(
        HttpRequest request, OverloadLimiter limiter, ActorSystem<?> system) {
      limiter.requireRoom();

      return request
          .entity()
          .getDataBytes()
          .via(
              Framing.delimiter(
                  ByteString.fromString("\n"), MAX_LINE_BYTES, FramingTruncation.ALLOW))
          .map(bytes -> new Line(bytes, null))
          .recover(
              new akka.japi.pf.PFBuilder<Throwable, Line>()
                  .matchAny(failure -> new Line(ByteString.emptyByteString(), explain(failure)))
                  .build())
          .<List<Line>>batchWeighted(
              BYTES_PER_BATCH,
              line -> line.bytes().size() + 1L,
              line -> new ArrayList<>(List.of(line)),
              (batch, line) -> {
                batch.add(line);
                return batch;
              })
          .mapAsync(
              1,
              batch ->
                  problem == null
                      ? limiter.track(() -> apply(batch)).thenApply(applied -> problem == null)
                      : CompletableFuture.completedFuture(false))
          .takeWhile(succeeded -> succeeded)
          .runWith(Sink.ignore(), system)
          .thenApply(done -> reply());
    }

    private CompletableFuture<?> apply(List<Line> batch) {
      List<T> values = new ArrayList<>();
      LongArrayList numbers = new LongArrayList();
      RuntimeException unreadable = parse(batch, values, numbers);
      long lastLine = linesRead;
      return run.apply(values, false)
          .exceptionally(
              failure ->
                  new Admission(
                      0,
                      0,
                      failure instanceof RuntimeException known
                          ? known
                          : new CompletionException(failure)))
          .thenAccept(
              admission -> {
                count(admission);
                int applied = admission.accepted() + admission.repeated();
                RuntimeException refusal = admission.refusal();
                if (refusal != null) {
                  problem =
                      HttpProblem.of(refusal)
                          .with(
                              "line",
                              applied < numbers.size() ? numbers.getLong(applied) : lastLine);
                } else if (unreadable != null) {
                  problem = HttpProblem.of(unreadable).with("line", lastLine);
                }
              });
    }

    /** Parses lines up to the first bad line, and returns that line's error, if any. */
    private @Nullable RuntimeException parse(
        List<Line> batch, List<T> values, LongArrayList numbers) {
      for (Line line : batch) {
        linesRead++;
        if (line.failure() != null) {
          return line.failure();
        }
        byte[] bytes = line.bytes().toArray();
        try {
          if (IntStream.range(0, bytes.length).anyMatch(i -> bytes[i] < 0 || bytes[i] > ' ')) {
            values.add(reader.apply(ArrivalParser.readLine(linesRead, bytes)));
            numbers.add(linesRead);
          }
        } catch (BadInputException | PluginException bad) {
          return bad;
        }
      }
      return null;
    }

    private static RuntimeException explain(Throwable failure) {
      return failure instanceof akka.stream.scaladsl.Framing.FramingException
          ? new BadInputException("a line may have 1,048,576 bytes").asTooLarge()
          : BodyReader.explain(failure);
    }

    private void count(Admission admission) {
      accepted += admission.accepted();
      repeated += admission.repeated();
      onAccepted.accept(admission.accepted());
    }

    private HttpResponse reply() {
      return problem != null
          ? problem.with("applied", accepted + repeated).response()
          : Json.response(
              Json.object()
                  .put("applied", accepted + repeated)
                  .put("accepted", accepted)
                  .put("repeated", repeated));
    }
  }
}
