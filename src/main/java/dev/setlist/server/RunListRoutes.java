package dev.setlist.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.Location;
import akka.http.javadsl.server.Route;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.document.PostedScenario.Form;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.PreparedRun;
import dev.setlist.server.runs.RunJson;
import dev.setlist.server.runs.RunOrigin;
import dev.setlist.store.RunInput;
import dev.setlist.store.StartKeys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/** The routes at {@code /api/v1/runs}, which list runs and start them. */
final class RunListRoutes extends RouteGroup {
  /** In total, the retries outlast reading a large scenario or replacing a node. */
  private static final int MAX_CLUSTER_START_TRIES = 10;

  RunListRoutes(ServerContext context, HttpRequest request) {
    super(context, request);
  }

  Route routes() {
    return atEnd(
        on(HttpMethods.GET, () -> RunList.reply(context, request)),
        on(HttpMethods.POST, this::start));
  }

  CompletionStage<HttpResponse> originReply(String id) {
    return context.inBackground(() -> Json.response(origin(id).json()));
  }

  private RunOrigin origin(String id) {
    context.requireMemory();
    return runs.origin(id);
  }

  /**
   * The files of the run that {@code from} names, and the uploads, which replace any of the same
   * name. Blocks.
   */
  private Map<String, byte[]> files() {
    Map<String, byte[]> files = new HashMap<>();
    request.getUri().query().get("from").ifPresent(id -> files.putAll(origin(id).files()));
    files.putAll(context.uploads.attachedTo(request));
    return files;
  }

  private CompletionStage<HttpResponse> start() {
    boolean dryRun = QueryCheck.flag(request.getUri().query(), "dryRun");

    return withBody(
        body -> {
          Supplier<PreparedRun> reader = () -> read(body);
          if (dryRun) {
            context.requireMemory();
            return context.inBackground(() -> dryRunReply(reader.get()));
          }
          return start(body, reader);
        });
  }

  private CompletionStage<HttpResponse> start(byte[] body, Supplier<PreparedRun> reader) {
    return KeyHeader.of(request, body)
        .map(key -> inTurn(key, () -> startOnce(key, reader)))
        .orElseGet(() -> startNew(reader))
        .thenApply(RunListRoutes::created);
  }

  /**
   * Starts a run from another one's scenario and files.
   *
   * @param change gives the fields to set in that scenario, and may block
   */
  CompletionStage<HttpResponse> startRevised(
      String id, byte[] body, Function<ScenarioDocument, Map<String, String>> change) {
    return start(
        body,
        () -> {
          RunOrigin origin = origin(id);
          RunInput old = origin.input();
          if (old == null) {
            throw new Refusal(
                Refusal.Kind.CONFLICT,
                "the server has no store, and did not keep this run's files, which exceed 8 MiB");
          }
          Map<String, String> fields =
              change.apply(
                  new PostedScenario(old.scenario(), old.form(), old.settings()).document());
          List<String> settings = new ArrayList<>(old.settings());
          settings.removeIf(setting -> fields.containsKey(setting.split("=", 2)[0]));
          fields.forEach((name, value) -> settings.add(name + "=" + value));
          return read(RunInput.posted(old.form(), old.scenario(), settings), origin::files);
        });
  }

  private PreparedRun read(byte[] body) {
    String type = request.entity().getContentType().mediaType().subType();
    boolean isTable =
        type.matches("csv|tab-separated-values|(x-)?gzip|zip|.*spreadsheetml.sheet|.*parquet");
    Form form = type.contains("yaml") ? Form.YAML : isTable ? Form.TABLE : Form.JSON;
    return read(RunInput.posted(form, body, settings(body)), this::files);
  }

  private PreparedRun read(RunInput input, Supplier<Map<String, byte[]>> files) {
    int maxDemands = context.settings.perRun().demands();
    return runs.memory()
        .readPosted(
            guard ->
                PreparedRun.read(
                    input, context.options.dataFolder(), files.get(), maxDemands, guard));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback only cleans up.
  private CompletableFuture<byte[]> inTurn(
      RequestKey key, Supplier<CompletableFuture<byte[]>> work) {
    CompletableFuture<Void> end = new CompletableFuture<>();
    CompletableFuture<?> previous = context.startsByKey.put(key.key(), end);
    return (previous == null ? completedFuture(null) : previous)
        .thenComposeAsync(ignored -> work.get(), context.heavyWork)
        .whenComplete(
            (reply, failure) -> {
              context.startsByKey.remove(key.key(), end);
              end.complete(null);
            });
  }

  /** The key is stored with the run. The reply is stored later, but before it is sent. */
  private CompletableFuture<byte[]> startOnce(RequestKey key, Supplier<PreparedRun> reader) {
    StartKeys keys = runs.startKeys();
    return keys.find(key)
        .thenComposeAsync(
            first -> {
              first.ifPresent(start -> key.requireRepeatOf(start.digest()));
              byte[] kept = first.map(StartKeys.Start::reply).orElse(null);
              if (kept != null) {
                return completedFuture(kept);
              }
              return first
                  .map(start -> continueStart(start.run(), reader.get()))
                  .orElseGet(() -> startNew(() -> reader.get().withKey(key)))
                  .thenCompose(reply -> keys.keepReply(key, idOf(reply), reply))
                  .exceptionallyCompose(
                      failure ->
                          failure.getCause() instanceof StartKeys.Taken
                              ? startOnce(key, reader)
                              : failedFuture(failure));
            },
            context.heavyWork);
  }

  private static HttpResponse dryRunReply(PreparedRun prepared) {
    return Json.response(withNotes(ListingJson.outline(prepared.scenarios().get(0)), prepared));
  }

  /** Starts a run, and returns the body of the reply. */
  private CompletableFuture<byte[]> startNew(Supplier<PreparedRun> reader) {
    runs.directory().requireRoomForRun(context.settings);
    return context
        .inBackground(reader)
        .thenComposeAsync(prepared -> replyOf(start(prepared), prepared), context.heavyWork);
  }

  private CompletableFuture<JsonNode> start(PreparedRun prepared) {
    NodeProxy proxy = context.proxy;
    if (proxy == null) {
      return runs.start(prepared)
          .thenCompose(run -> discardOnFailure(run.id(), prepared, settledStatus(run)));
    }
    return runs.storeForCluster(prepared)
        .thenCompose(
            id ->
                discardOnFailure(id, prepared, startOnAnyNode(id, proxy, MAX_CLUSTER_START_TRIES)));
  }

  /** Without a key, the client can never learn the id of a run whose start was refused. */
  private CompletableFuture<JsonNode> discardOnFailure(
      String id, PreparedRun prepared, CompletableFuture<JsonNode> status) {
    return prepared.key() != null
        ? status
        : status.exceptionallyCompose(
            failure -> runs.discard(id).thenCompose(done -> failedFuture(failure)));
  }

  /** Starts a run that an earlier request stored, if need be, and returns the body of the reply. */
  private CompletableFuture<byte[]> continueStart(String id, PreparedRun prepared) {
    NodeProxy proxy = context.proxy;
    CompletableFuture<JsonNode> status =
        proxy == null
            ? runs.acquire(id)
                .thenCompose(
                    run ->
                        settledStatus(run).whenComplete((json, failure) -> run.usage().release()))
            : startOnAnyNode(id, proxy, MAX_CLUSTER_START_TRIES);
    return replyOf(status, prepared);
  }

  private static CompletableFuture<byte[]> replyOf(
      CompletableFuture<JsonNode> status, PreparedRun prepared) {
    return status.thenApply(json -> Json.bytes(withNotes(json, prepared)));
  }

  private static CompletableFuture<JsonNode> settledStatus(HostedRun run) {
    // A short run may be over and unloaded before it replies.
    return run.live()
        .settled()
        .exceptionallyCompose(
            failure -> run.usage().isUnloaded() ? run.live().ended() : failedFuture(failure))
        .thenApply(status -> RunJson.status(run.id(), run.live(), status));
  }

  private CompletableFuture<JsonNode> startOnAnyNode(String id, NodeProxy proxy, int tries) {
    return proxy
        .status(id, request)
        .exceptionallyComposeAsync(
            failure -> tries > 1 ? startOnAnyNode(id, proxy, tries - 1) : failedFuture(failure),
            CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, context.heavyWork));
  }

  private static JsonNode withNotes(JsonNode json, PreparedRun prepared) {
    prepared.notes().forEach(((ObjectNode) json).putArray("notes")::add);
    return json;
  }

  private static HttpResponse created(byte[] status) {
    return Json.response(status)
        .withStatus(StatusCodes.CREATED)
        .addHeader(Location.create("/api/v1/runs/" + idOf(status)));
  }

  private static String idOf(byte[] status) {
    return Json.read(status).get("id").asText();
  }
}
