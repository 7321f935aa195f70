package dev.setlist.engine.core;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.dispatch.Dispatcher;
import akka.dispatch.Dispatchers;
import akka.dispatch.ExecutorServiceFactoryProvider;
import akka.dispatch.MessageDispatcher;
import akka.dispatch.MessageDispatcherConfigurator;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import scala.concurrent.duration.FiniteDuration;

/**
 * The dispatchers of runs. Each run leases its own, so a large run cannot delay a small one, and
 * all runs share one pool of workers. Thread-safe.
 *
 * <p>Akka cannot unregister a dispatcher, so released ones are reused. An idle dispatcher ends its
 * threads.
 */
public final class RunDispatchers {
  private static final int IDLE_SECONDS = 5;

  private final Dispatchers dispatchers;
  private final EngineSettings settings;
  private final Consumer<Throwable> onFatalError;
  private final Queue<String> idle = new ConcurrentLinkedQueue<>();
  private final AtomicInteger created = new AtomicInteger();
  private final String workers;

  /**
   * @param onFatalError receives errors that no actor can handle, such as a full heap
   */
  public RunDispatchers(
      ActorSystem<?> system, EngineSettings settings, Consumer<Throwable> onFatalError) {
    this.dispatchers = system.classicSystem().dispatchers();
    this.settings = settings;
    this.onFatalError = onFatalError;
    this.workers = register("setlist-worker", settings.workerThreads());
  }

  /** The exclusive use of one dispatcher. */
  public final class Lease implements AutoCloseable {
    private final String id;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Lease(String id) {
      this.id = id;
    }

    String id() {
      return id;
    }

    Props props() {
      return DispatcherSelector.fromConfig(id);
    }

    /** Releases the dispatcher for reuse. A second call does nothing. */
    @Override
    public void close() {
      if (!closed.getAndSet(true)) {
        idle.add(id);
      }
    }
  }

  Props workers() {
    return DispatcherSelector.fromConfig(workers);
  }

  Lease lease() {
    String id = idle.poll();
    return new Lease(
        id != null
            ? id
            : register("setlist-run-" + created.incrementAndGet(), settings.threadsPerRun()));
  }

  private String register(String id, int threads) {
    ExecutorServiceFactoryProvider pool =
        (name, akkaThreads) -> () -> newPool(threads, akkaThreads);
    Config config = ConfigFactory.parseMap(Map.of("id", id, "mailbox-requirement", ""));
    dispatchers.registerConfigurator(
        id,
        new MessageDispatcherConfigurator(config, dispatchers.prerequisites()) {
          private final MessageDispatcher instance =
              new Dispatcher(
                  this,
                  id,
                  settings.throughput(),
                  scala.concurrent.duration.Duration.Zero(),
                  pool,
                  new FiniteDuration(1, TimeUnit.SECONDS));

          @Override
          public MessageDispatcher dispatcher() {
            return instance;
          }
        });
    return id;
  }

  private ExecutorService newPool(int threads, ThreadFactory akkaThreads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread thread = akkaThreads.newThread(task);
              thread.setUncaughtExceptionHandler((t, error) -> onFatalError.accept(error));
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
