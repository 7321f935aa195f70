package dev.setlist.server;

import static dev.setlist.engine.core.Futures.unwrap;

import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.Route;
import akka.stream.javadsl.Framing;
import akka.stream.javadsl.FramingTruncation;
import akka.stream.javadsl.Sink;
import akka.util.ByteString;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunRequest.PostDemands;
import dev.setlist.engine.live.protocol.RunRequest.PostItems;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.spi.Node;
import dev.setlist.spi.PluginException;
import io.micrometer.core.instrument.Counter;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The routes that post demands and items to a run. A JSON array is applied whole or not at all.
 * JSON lines are applied as they arrive, up to the first bad line.
 */
final class ArrivalRoutes extends RouteGroup {
  private static final int MAX_LINE_BYTES = 1 << 20;
  private static final int BYTES_PER_BATCH = 1 << 16;
  private static final Pattern LINES = Pattern.compile("(x-)?(ndjson|jsonl|jsonlines)");

  /** One line of the body, or the error that ended the body there. */
  private record Line(ByteString bytes, @Nullable RuntimeException failure) {}

  private record Counts(long applied, long accepted, long repeated) {}

  private final HostedRun run;

  ArrivalRoutes(ServerContext context, HttpRequest request, HostedRun run) {
    super(context, request);
    this.run = run;
  }

  Route routes() {
    return concat(
        on("demands", HttpMethods.POST, () -> admit(demands())),
        on("items", HttpMethods.POST, () -> admit(items())));
  }

  private Upload<Demand> demands() {
    ExplicitReader reader = ExplicitReader.forStream(run.vectorLength());
    return new Upload<>(reader::demand, "arrival", PostDemands::new, context.metrics.demands);
  }

  private Upload<Item> items() {
    ExplicitReader reader = ExplicitReader.forStream(run.vectorLength());
    boolean timed = run.live().scenario().model() == Model.FUNCTION_ARRIVING;
    return new Upload<>(
        timed ? reader::item : reader::untimedItem, "from", PostItems::new, context.metrics.items);
  }

  private CompletionStage<HttpResponse> admit(Upload<?> upload) {
    context.requireMemory();
    // An overloaded run refuses before the body is read, and again before it is parsed.
    run.limiter().requireRoom();
    boolean lines = isLines();
    // A key stands for a whole body, so lines with a key are applied only once all have come.
    if (lines && request.getHeader(KeyHeader.NAME).isEmpty()) {
      return upload.applyLines();
    }
    Function<byte[], RunRequest<Admission>> parse =
        lines ? body -> upload.parseLines(split(body)) : upload::parseWhole;
    return withBody(
        body -> {
          run.limiter().requireRoom();
          ChangeSender changes = new ChangeSender(context, run, request);
          return run.limiter().track(() -> changes.send(body, parse, upload::reply));
        });
  }

  private static List<Line> split(byte[] body) {
    ByteString whole = ByteString.fromArrayUnsafe(body);
    List<Line> lines = new ArrayList<>();
    int start = 0;
    for (int end = 0; end <= body.length; end++) {
      if (end == body.length || body[end] == '\n') {
        lines.add(
            end - start > MAX_LINE_BYTES
                ? new Line(ByteString.emptyByteString(), lineTooLong())
                : new Line(whole.slice(start, end), null));
        start = end + 1;
      }
    }
    return lines;
  }

  private static BadInputException lineTooLong() {
    return new BadInputException("a line may have 1,048,576 bytes").asTooLarge();
  }

  private boolean isLines() {
    return LINES.matcher(request.entity().getContentType().mediaType().subType()).matches();
  }

  /** Parses and applies the body of one request, and counts the arrivals for the reply. */
  private final class Upload<T> {
    private final Function<Node, Posted<T>> reader;
    private final BiFunction<List<Posted<T>>, Boolean, RunRequest<Admission>> poster;
    private final Counter onAccepted;
    private final BiFunction<Long, byte[], Node> lineReader = ArrivalParser.lineReader();
    private long accepted;
    private long repeated;
    private long linesRead;
    private volatile @Nullable HttpProblem problem;

    // The batch of lines in progress. The numbers are null if the body is not lines.
    private @Nullable LongArrayList lineNumbers;
    private @Nullable RuntimeException unreadable;

    /**
     * @param start the field in which an arrival names its first step
     */
    Upload(
        Function<Node, T> reader,
        String start,
        BiFunction<List<Posted<T>>, Boolean, RunRequest<Admission>> poster,
        Counter onAccepted) {
      this.reader = node -> new Posted<>(reader.apply(node), node.isObject() && node.has(start));
      this.poster = poster;
      this.onAccepted = onAccepted;
    }

    RunRequest<Admission> parseWhole(byte[] body) {
      return poster.apply(ArrivalParser.readAll(body, reader), true);
    }

    /** The post of the lines before the first bad line. */
    RunRequest<Admission> parseLines(List<Line> batch) {
      List<Posted<T>> values = new ArrayList<>();
      lineNumbers = new LongArrayList();
      unreadable = parse(batch, values, lineNumbers);
      return poster.apply(values, false);
    }

    CompletionStage<HttpResponse> applyLines() {
      BodyCharset charset = new BodyCharset(request);

      return request
          .entity()
          .getDataBytes()
          .via(
              Framing.delimiter(
                  ByteString.fromString("\n"), MAX_LINE_BYTES, FramingTruncation.ALLOW))
          .map(bytes -> new Line(ByteString.fromArrayUnsafe(charset.toUtf8(bytes.toArray())), null))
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
          .mapAsync(1, this::apply)
          .takeWhile(succeeded -> succeeded)
          .runWith(Sink.ignore(), context.system)
          .thenApply(done -> reply());
    }

    /** The result says whether every line so far has been applied. */
    private CompletableFuture<Boolean> apply(List<Line> batch) {
      return problem == null
          ? run.limiter().track(() -> post(batch)).thenApply(applied -> problem == null)
          : CompletableFuture.completedFuture(false);
    }

    private CompletableFuture<?> post(List<Line> batch) {
      return run.live()
          .ask(parseLines(batch))
          .exceptionally(failure -> new Admission(0, 0, new CompletionException(unwrap(failure))))
          .thenAccept(this::count);
    }

    /** Parses lines up to the first bad line, and returns that line's error, if any. */
    private @Nullable RuntimeException parse(
        List<Line> batch, List<Posted<T>> values, LongArrayList numbers) {
      for (Line line : batch) {
        linesRead++;
        if (line.failure() != null) {
          return line.failure();
        }
        byte[] bytes = line.bytes().toArray();
        try {
          if (IntStream.range(0, bytes.length).anyMatch(i -> bytes[i] < 0 || bytes[i] > ' ')) {
            values.add(reader.apply(lineReader.apply(linesRead, bytes)));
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
          ? lineTooLong()
          : BodyReader.explain(failure);
    }

    private void count(Admission admission) {
      accepted += admission.accepted();
      repeated += admission.repeated();
      onAccepted.increment(admission.accepted());
      RuntimeException failure = admission.refusal() != null ? admission.refusal() : unreadable;
      if (failure == null) {
        return;
      }
      HttpProblem found = HttpProblem.of(failure);
      if (lineNumbers != null) {
        int applied = admission.accepted() + admission.repeated();
        found.with("line", applied < lineNumbers.size() ? lineNumbers.getLong(applied) : linesRead);
      }
      problem = found;
    }

    HttpResponse reply(Admission last) {
      count(last);
      return reply();
    }

    private HttpResponse reply() {
      return problem != null
          ? problem.with("applied", accepted + repeated).response()
          : Json.response(new Counts(accepted + repeated, accepted, repeated));
    }
  }
}
