package dev.setlist.server;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.HttpRequest;
import dev.setlist.server.runs.RunService;
import dev.setlist.server.runs.ServerSettings;
import java.nio.file.Path;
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
 * @param heavyWork runs work that grows with the input, so that HTTP threads stay free
 */
record ServerContext(
    RunService runs,
    @Nullable Path dataFolder,
    @Nullable NodeProxy proxy,
    Metrics metrics,
    BodyReader bodies,
    Uploads uploads,
    ServerSettings settings,
    Executor heavyWork,
    ActorSystem<?> system) {

  <T> CompletionStage<T> withBody(
      HttpRequest request, Function<byte[], CompletionStage<T>> handler) {
    return bodies.read(request, handler);
  }

  void requireMemory() {
    runs.directory().requireMemory();
  }

  <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, heavyWork);
  }
}
