package dev.setlist.server;

import akka.actor.Cancellable;
import akka.actor.typed.ActorSystem;
import dev.setlist.engine.Stagehand;
import dev.setlist.engine.live.Clock;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.Refusal;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.PostedScenario;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.utility.Diverse;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The runs of one server, and the limits on them. Thread-safe. */
final class Runs implements AutoCloseable {
  private static final Duration HEAP_CHECK_INTERVAL = Duration.ofMillis(250);
  private static final long SMALLEST_ID = Long.parseLong("a0000000", Character.MAX_RADIX);
  private static final long LARGEST_ID = Long.parseLong("zzzzzzzz", Character.MAX_RADIX);

  /** A scenario that has been read and checked, and not started. */
  record Plan(
      List<Scenario> scenarios, Clock clock, boolean open, List<String> notes, Duration loadTime) {}

  private final Stagehand stagehand;
  private final ServerSettings settings;
  private final @Nullable Path dataFolder;
  private final Map<String, HostedRun> runs = Collections.synchronizedMap(new LinkedHashMap<>());
  private final SecureRandom random = new SecureRandom();
  private final LongConsumer stepListener;
  private final HeapWatch heap;
  private final Cancellable heapChecks;
  private int starting;

  Runs(
      Stagehand stagehand,
      ServerSettings settings,
      @Nullable Path dataFolder,
      LongConsumer stepListener) {
    this.stepListener = stepListener;
    this.stagehand = stagehand;
    this.settings = settings;
    this.dataFolder = dataFolder;
    this.heap = new HeapWatch(settings.maxHeapShare());
    ActorSystem<Void> system = stagehand.system();
    heapChecks =
        system
            .scheduler()
            .scheduleWithFixedDelay(
                HEAP_CHECK_INTERVAL,
                HEAP_CHECK_INTERVAL,
                this::checkHeap,
                system.executionContext());
  }

  @Nullable Path dataFolder() {
    return dataFolder;
  }

  /** Reads its data, which may take a while. */
  Plan prepare(PostedScenario posted) {
    long start = System.nanoTime();
    List<String> notes = new ArrayList<>();
    LoadListener listener =
        new LoadListener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    Clock clock = Clock.read(posted.clock());
    List<Scenario> scenarios = posted.resolve(dataFolder, settings.perRun().demands(), listener);
    return new Plan(
        scenarios, clock, posted.isOpen(), notes, Duration.ofNanos(System.nanoTime() - start));
  }

  HostedRun start(Plan plan) {
    return start(
        Long.toString(random.nextLong(SMALLEST_ID, LARGEST_ID), Character.MAX_RADIX), plan);
  }

  HostedRun start(String id, Plan plan) {
    reserve(1);
    try {
      int vectorLength = Diverse.vectorLength(plan.scenarios().get(0));
      LiveRun live =
          new LiveRun(
              plan.scenarios(),
              plan.clock(),
              plan.open(),
              settings.perRun(),
              stagehand,
              stepListener);
      Broadcast broadcast =
          new Broadcast(
              id,
              live,
              plan.notes(),
              settings.updateInterval(),
              stagehand.system().executionContext());
      HostedRun run =
          new HostedRun(
              id,
              live,
              plan.notes(),
              vectorLength,
              plan.loadTime(),
              broadcast,
              new Gate(settings.maxArrivalWait(), settings.perRun().requests(), System::nanoTime));
      runs.put(id, run);
      return run;
    } finally {
      reserve(-1);
    }
  }

  private synchronized void reserve(int change) {
    if (change > 0) {
      requireRoomForRun();
    }
    starting += change;
  }

  synchronized void requireRoomForRun() {
    requireMemory();
    if (all().stream().filter(run -> !run.live().status().state().isOver()).count() + starting
        >= settings.maxActiveRuns()) {
      throw new Refusal(
          Refusal.Kind.FULL,
          settings.maxActiveRuns() + " runs are under way; finish or delete one");
    }
    if (runs.size() + starting >= settings.maxRuns()) {
      throw new Refusal(
          Refusal.Kind.FULL, "the server keeps " + settings.maxRuns() + " runs; delete one");
    }
  }

  void requireMemory() {
    if (heap.isTight()) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "the server is short of memory; delete a run, or give it more with JAVA_OPTS=-Xmx");
    }
  }

  HostedRun get(String id) {
    return require(id, runs.get(id));
  }

  /** Oldest first. */
  List<HostedRun> all() {
    return List.copyOf(runs.values());
  }

  void delete(String id) {
    stop(require(id, runs.remove(id)));
  }

  private static void stop(HostedRun run) {
    run.broadcast().close();
    run.live().stop();
  }

  private static HostedRun require(String id, @Nullable HostedRun run) {
    if (run == null) {
      throw new Refusal(Refusal.Kind.MISSING, "there is no run " + Spelling.quote(id));
    }
    return run;
  }

  private void checkHeap() {
    heap.measure();
    if (heap.isCritical()) {
      all().stream()
          .map(HostedRun::live)
          .filter(run -> !run.status().state().isOver())
          .max(Comparator.comparingLong(run -> run.status().bytes()))
          .ifPresent(
              run ->
                  run.abandon(
                      "the server ran short of memory, and this run held most; give it more with"
                          + " JAVA_OPTS=-Xmx"));
    }
  }

  @Override
  public void close() {
    heapChecks.cancel();
    all().forEach(Runs::stop);
    runs.clear();
  }
}
