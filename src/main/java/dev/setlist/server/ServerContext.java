package dev.setlist.server;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import dev.setlist.engine.Engine;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.server.cluster.Membership;
import dev.setlist.server.runs.RunService;
import dev.setlist.server.runs.ServerSettings;
import dev.setlist.store.JobArchive;
import dev.setlist.store.Store;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The objects that all requests share. */
final class ServerContext {
  final ServerOptions options;
  final ActorSystem<?> system;
  final ServerSettings settings;
  final RunService runs;
  final @Nullable Store store;
  final List<Jobs> jobs;
  final Uploads uploads;
  final Viewers viewers;
  final BodyReader bodies;
  final AnalysisCache analyses;
  final Metrics metrics = new Metrics();
  final Executor reviewThreads = ReviewRoutes.newThreads();

  /** Runs work that grows with the input, so that HTTP threads stay free. */
  final Executor heavyWork;

  /** Null unless the server is a node of a cluster. */
  final @Nullable NodeProxy proxy;

  /** Completes once the server is listening. */
  final CompletableFuture<String> url = new CompletableFuture<>();

  /** For each key, the end of the latest start. Requests with one key take turns on this node. */
  final Map<String, CompletableFuture<?>> startsByKey = new ConcurrentHashMap<>();

  ServerContext(Engine engine, ServerOptions options) {
    RunLauncher launcher = engine.launcher();
    this.options = options;
    system = launcher.system();
    settings = ServerSettings.from(system.settings().config());
    heavyWork = system.dispatchers().lookup(DispatcherSelector.blocking());
    store = options.store();
    runs = new RunService(launcher, settings, store, options.dataFolder(), metrics::recordStep);
    boolean isNode = Membership.isNode(system);
    proxy =
        isNode ? new NodeProxy(new Membership(system, runs, requireNonNull(store)), system) : null;
    JobArchive archive = store == null ? JobArchive.inMemory() : store.jobs();
    jobs = options.jobTypes().stream().map(type -> new Jobs(type, archive, isNode)).toList();
    uploads = new Uploads(settings.maxUploadsBytes());
    viewers = new Viewers(settings.maxViewers());
    bodies = new BodyReader(settings, system);
    analyses = new AnalysisCache(engine, runs, store, heavyWork);
    metrics.watch(runs, viewers);
  }

  /** Blocks. A store that cannot be read now must not stop the server, or the later checks. */
  void endRunsLeftBehind() {
    try {
      jobs.forEach(each -> each.endRunsLeftBehind(runs.directory().runs().values()));
    } catch (RuntimeException failure) {
      LoggerFactory.getLogger(ServerContext.class)
          .warn("The runs of interrupted jobs could not be ended: {}", failure.getMessage());
    }
  }

  void requireMemory() {
    runs.directory().requireMemory();
  }

  <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, heavyWork);
  }
}
