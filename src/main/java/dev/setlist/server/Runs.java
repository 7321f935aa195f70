package dev.setlist.server;

import akka.actor.Cancellable;
import akka.actor.typed.ActorSystem;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.engine.live.Entry;
import dev.setlist.engine.live.Journal;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.Refusal;
import dev.setlist.engine.live.RunContext;
import dev.setlist.utility.Diverse;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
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

  private final RunLauncher launcher;
  private final ServerSettings settings;
  private final @Nullable Path dataFolder;
  private final Map<String, HostedRun> runs = Collections.synchronizedMap(new LinkedHashMap<>());
  private final Map<String, Refusal> withheld = new HashMap<>();
  private final SecureRandom random = new SecureRandom();
  private final LongConsumer stepListener;
  private final HeapWatch heap;
  private final Cancellable heapChecks;
  private int starting;

  Runs(
      RunLauncher launcher,
      ServerSettings settings,
      @Nullable Path dataFolder,
      LongConsumer stepListener) {
    this.stepListener = stepListener;
    this.launcher = launcher;
    this.settings = settings;
    this.dataFolder = dataFolder;
    this.heap = new HeapWatch(settings.maxHeapShare());
    ActorSystem<Void> system = launcher.system();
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

  /** Holds a place for a new run until {@link #unreserve}, and gives it an id. */
  synchronized String reserve() {
    requireRoomForRun();
    starting++;
    return Long.toString(random.nextLong(SMALLEST_ID, LARGEST_ID), Character.MAX_RADIX);
  }

  synchronized void unreserve() {
    starting--;
  }

  /** Starts a run, which requests do not find until it is added. */
  HostedRun create(String id, PreparedRun plan, @Nullable Journal journal, List<Entry> past) {
    int vectorLength = Diverse.vectorLength(plan.scenarios().get(0));
    LiveRun live =
        new LiveRun(
            plan.scenarios(),
            plan.clock(),
            plan.open(),
            settings.perRun(),
            launcher,
            new RunContext(stepListener, journal, past, settings::checkpointGap));
    return new HostedRun(
        id,
        live,
        plan.notes(),
        vectorLength,
        plan.loadTime(),
        new FramePublisher(
            id,
            live,
            plan.notes(),
            settings.updateInterval(),
            launcher.system().executionContext()),
        new OverloadLimiter(
            settings.maxArrivalWait(), settings.perRun().requests(), System::nanoTime),
        plan.origin().createdMillis());
  }

  synchronized HostedRun add(HostedRun run) {
    runs.put(run.id(), run);
    withheld.remove(run.id());
    return run;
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
    HostedRun run = runs.get(id);
    return run != null ? run : getOrRefuse(id);
  }

  /** Under the lock, a run that is on its way in or out is always found in one of the two maps. */
  private synchronized HostedRun getOrRefuse(String id) {
    HostedRun run = runs.get(id);
    if (run == null) {
      throw withheld.getOrDefault(id, Refusal.noRun(id));
    }
    return run;
  }

  /** Refuses while a run is only away for the moment, so that nobody takes it for deleted. */
  synchronized void requireAllPresent() {
    for (Refusal why : withheld.values()) {
      if (why.kind() == Refusal.Kind.UNAVAILABLE) {
        throw why;
      }
    }
  }

  synchronized boolean knows(String id) {
    return runs.containsKey(id) || withheld.containsKey(id);
  }

  /** Oldest first. */
  List<HostedRun> all() {
    return List.copyOf(runs.values()).stream()
        .sorted(Comparator.comparingLong(HostedRun::createdMillis))
        .toList();
  }

  /** Stops the run if it is here, and answers all requests for it with this refusal. */
  void withhold(String id, Refusal why) {
    stop(id, why, true);
  }

  /** Stops the run if it is here, and knows no more of it. */
  void forget(String id, Refusal why) {
    stop(id, why, false);
  }

  private void stop(String id, Refusal why, boolean remember) {
    HostedRun run;
    synchronized (this) {
      run = runs.remove(id);
      withheld.compute(id, (key, before) -> remember ? why : null);
    }
    if (run != null) {
      run.stop(why);
    }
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
    all()
        .forEach(
            run ->
                withhold(
                    run.id(), new Refusal(Refusal.Kind.UNAVAILABLE, "the server is stopping")));
  }
}
