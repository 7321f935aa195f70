package dev.setlist.server;

import akka.actor.typed.ActorSystem;
import dev.setlist.server.runs.RunService;
import dev.setlist.server.runs.ServerSettings;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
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

  void requireMemory() {
    runs.directory().requireMemory();
  }

  <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, heavyWork);
  }
}
