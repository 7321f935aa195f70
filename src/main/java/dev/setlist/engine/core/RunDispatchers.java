package dev.setlist.engine.core;

import akka.actor.typed.ActorSystem;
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
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import scala.concurrent.duration.FiniteDuration;

/**
 * The dispatchers that runs use: a lane for each run, so that a large one cannot queue ahead of a
 * small one, and workers that all share. Thread-safe.
 *
 * <p>Akka cannot forget a dispatcher, so lanes are handed out again; an idle one ends its threads.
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
   * @param onFatalError hears of errors that no actor can handle, such as a full heap
   */
  public RunDispatchers(
      ActorSystem<?> system, EngineSettings settings, Consumer<Throwable> onFatalError) {
    this.dispatchers = system.classicSystem().dispatchers();
    this.settings = settings;
    this.onFatalError = onFatalError;
    this.workers = register("setlist-worker", settings.workerThreads());
  }

  String workers() {
    return workers;
  }

  String acquire() {
    String lane = idle.poll();
    return lane != null
        ? lane
        : register("setlist-run-" + created.incrementAndGet(), settings.threadsPerRun());
  }

  void release(String lane) {
    idle.add(lane);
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
