package dev.setlist.server;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.HttpRequest;
import dev.setlist.server.runs.RunService;
import dev.setlist.server.runs.ServerSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The objects that the route classes share.
 *
 * @param proxy null unless the server is a node of a cluster
 * @param url completes once the server is listening
 * @param startsByKey for each idempotency key, the end of the latest request to start a run.
 *     Requests with one key take turns on this node.
 * @param heavyWork runs work that grows with the input, so that HTTP threads stay free
 */
record ServerContext(
    RunService runs,
    ServerOptions options,
    CompletableFuture<String> url,
    List<Jobs> jobs,
    Viewers viewers,
    BoundCache bounds,
    Map<String, CompletableFuture<?>> startsByKey,
    @Nullable NodeProxy proxy,
    Metrics metrics,
    BodyReader bodies,
    Uploads uploads,
    ServerSettings settings,
    Executor heavyWork,
    Executor reviewThreads,
    ActorSystem<?> system) {

  <T> CompletionStage<T> withBody(
      HttpRequest request, Function<byte[], CompletionStage<T>> handler) {
    return bodies.read(request, handler);
  }

  @Nullable Path dataFolder() {
    return options.dataFolder();
  }

  void requireMemory() {
    runs.directory().requireMemory();
  }

  <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, heavyWork);
  }
}
