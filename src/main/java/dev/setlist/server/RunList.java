package dev.setlist.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.Query;
import akka.http.javadsl.model.headers.RawHeader;
import akka.japi.Pair;
import akka.stream.javadsl.Source;
import akka.util.ByteString;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.RunDirectory;
import dev.setlist.server.runs.RunJson;
import dev.setlist.store.Store;
import dev.setlist.store.Summaries;
import dev.setlist.store.Summaries.Position;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the list of runs from the runs in memory and the summaries in the store. One for each
 * request.
 */
final class RunList {
  /** A longer list is sent as it is read, so that its length does not matter to the heap. */
  private static final int RUNS_AT_ONCE = 500;

  /**
   * @param isLast whether no matching run follows these
   */
  private record Page(NavigableMap<Position, JsonNode> runs, boolean isLast) {}

  private final ServerContext context;
  private final RunQuery query;
  private final int pageSize;
  private final Map<String, JsonNode> inMemory;
  private final NavigableMap<Position, JsonNode> unfinished;

  private RunList(
      ServerContext context,
      RunQuery query,
      List<Position> positions,
      Map<String, JsonNode> inMemory) {
    this.context = context;
    this.query = query;
    this.inMemory = inMemory;
    pageSize = query.isPaged() ? query.limit() : RUNS_AT_ONCE;
    unfinished = new TreeMap<>(query.order());
    for (Position position : positions) {
      JsonNode run = inMemory.get(position.id());
      if (run != null && query.matches(run)) {
        unfinished.put(position, run);
      }
    }
  }

  static CompletableFuture<HttpResponse> reply(ServerContext context, HttpRequest request) {

    RunQuery query = RunQuery.read(new QueryValues(request));
    NodeProxy proxy = context.proxy;
    RunDirectory directory = context.runs.directory();
    if (proxy == null) {
      try {
        directory.requireAllAvailable();
      } catch (Refusal unavailable) {
        return withIds(context.store, HttpProblem.of(unavailable));
      }
    } else if (NodeProxy.wasForwarded(request)) {
      return completedFuture(Json.response(entries(directory).values()));
    }
    // The summaries are read last, so a run that ends and is unloaded meanwhile is still listed.
    return context
        .runs
        .unfinished()
        .thenComposeAsync(
            stored ->
                (proxy == null ? completedFuture(entries(directory)) : proxy.list(stored, request))
                    .thenApply(
                        entries ->
                            new RunList(context, query, positions(stored, directory), entries)),
            context.heavyWork)
        .thenCompose(
            list -> list.page(query.after()).thenApply(first -> list.response(request, first)));
  }

  /** A refusal names the stored runs if it can, since a full store is emptied by deleting some. */
  private static CompletableFuture<HttpResponse> withIds(
      @Nullable Store store, HttpProblem problem) {
    CompletableFuture<List<String>> oldest =
        store == null ? completedFuture(List.of()) : store.oldestIds();
    return oldest
        .orTimeout(1, TimeUnit.SECONDS)
        .handle(
            (ids, failure) -> (failure == null ? problem.with("runs", ids) : problem).response());
  }

  private static Map<String, JsonNode> entries(RunDirectory directory) {
    Map<String, JsonNode> entries = new HashMap<>();
    directory.runs().forEach((id, run) -> entries.put(id, RunJson.listed(run)));
    for (Map.Entry<String, Refusal> run : directory.unavailable().entrySet()) {
      if (run.getValue().kind() != Refusal.Kind.UNAVAILABLE) {
        entries.put(run.getKey(), RunJson.withheld(run.getKey(), run.getValue()));
      }
    }
    return entries;
  }

  private static List<Position> positions(List<Store.Listing> stored, RunDirectory directory) {
    return Stream.concat(
            stored.stream().map(run -> new Position(run.createdMillis(), run.id())),
            directory.runs().values().stream()
                .filter(run -> !run.usage().isStored())
                .map(run -> new Position(run.createdMillis(), run.id())))
        .toList();
  }

  private HttpResponse response(HttpRequest request, Page first) {
    if (!first.isLast() && !query.isPaged()) {
      return HttpResponse.create()
          .withEntity(HttpEntities.createChunked(ContentTypes.APPLICATION_JSON, all(first)));
    }
    HttpResponse response = Json.response(first.runs().values());
    if (first.isLast()) {
      return response;
    }
    Map<String, String> next = new TreeMap<>(request.getUri().query().toMap());
    next.put("after", RunQuery.cursor(first.runs().lastKey()));
    String url = request.getUri().toRelative().query(Query.create(next)).toString();
    return response.addHeader(RawHeader.create("Link", "<" + url + ">; rel=\"next\""));
  }

  private CompletableFuture<Page> page(@Nullable Position after) {
    return addSummaries(new TreeMap<>(query.order()), after)
        .thenApply(
            found -> {
              (after == null ? unfinished : unfinished.tailMap(after, false))
                  .forEach(found::putIfAbsent);
              boolean isLast = found.size() <= pageSize;
              while (found.size() > pageSize) {
                found.pollLastEntry();
              }
              return new Page(found, isLast);
            });
  }

  /** Reads on until it has more matches than fill a page, or the summaries end. */
  private CompletableFuture<NavigableMap<Position, JsonNode>> addSummaries(
      NavigableMap<Position, JsonNode> found, @Nullable Position after) {
    Store store = context.store;
    if (store == null || !query.includesEnded() || found.size() > pageSize) {
      return completedFuture(found);
    }
    int count = after == null ? pageSize + 1 : RUNS_AT_ONCE + 1;
    return store
        .summaries()
        .page(after, query.newestFirst(), count)
        .thenComposeAsync(
            rows -> {
              rows.forEach(row -> addIfMatches(row, found));
              return rows.size() < count
                  ? completedFuture(found)
                  : addSummaries(found, rows.get(count - 1).position());
            },
            context.heavyWork);
  }

  private void addIfMatches(Summaries.Listed row, Map<Position, JsonNode> found) {
    ObjectNode run = (ObjectNode) Json.read(row.json());
    JsonNode here = inMemory.get(row.position().id());
    if (here != null && here.has("withheld")) {
      run.set("withheld", here.get("withheld"));
    }
    if (query.matches(run)) {
      found.put(row.position(), run);
    }
  }

  /** The whole list as a JSON array. */
  private Source<ByteString, ?> all(Page first) {
    Source<Page, ?> later =
        Source.unfoldAsync(
            first,
            previous ->
                previous.isLast()
                    ? completedFuture(Optional.<Pair<Page, Page>>empty())
                    : page(previous.runs().lastKey())
                        .thenApply(next -> Optional.of(Pair.create(next, next))));
    return Source.single(first)
        .concat(later)
        .mapConcat(page -> page.runs().values())
        .map(run -> ByteString.fromArrayUnsafe(Json.bytes(run)))
        .intersperse(
            ByteString.fromString("["), ByteString.fromString(","), ByteString.fromString("]"))
        .grouped(RUNS_AT_ONCE)
        .map(parts -> parts.stream().reduce(ByteString.emptyByteString(), ByteString::concat));
  }
}
