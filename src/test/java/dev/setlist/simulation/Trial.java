package dev.setlist.simulation;

import static dev.setlist.simulation.Snapshot.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.Engine;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.RunContext;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Result;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.runs.PreparedRun;
import dev.setlist.simulation.Request.Answer;
import dev.setlist.simulation.Request.Kind;
import dev.setlist.store.FaultyStore;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * The life of one run, from a seed: requests, store faults and crashes until it is finished.
 *
 * <p>Most trials send one request at a time to a run with a manual clock. Such a run must also
 * behave exactly like a reference run that is never interrupted. The others send several requests
 * at once, some to a run whose clock ticks.
 */
final class Trial {
  private static final int[] CHECKPOINT_GAPS = {1, 1, 3, 10, 40, 1_000_000};

  /** About as long as a request takes, so that a crash finds it at any stage. */
  private static final long MAX_NANOS_TO_CRASH = 500_000;

  private final Engine engine;
  private final FaultyStore disk;
  private final long seed;

  /** The faults have their own generator, so that thread timing does not change the requests. */
  private final SplittableRandom faults;

  private final SplittableRandom random;
  private final Workload workload;
  private final List<String> log = new ArrayList<>();
  private StoredRun run;
  private LiveRun reference;
  private RunModel model;
  private int crashes;
  private boolean replayed;

  Trial(Engine engine, FaultyStore disk, long seed) {
    this.engine = engine;
    this.disk = disk;
    this.seed = seed;
    random = new SplittableRandom(seed);
    faults = random.split();
    workload = new Workload(random.split());
  }

  int crashes() {
    return crashes;
  }

  boolean wasReplayed() {
    return replayed;
  }

  /** The scenario and all that has happened, for the message of a failure. */
  String log() {
    return String.join("\n", log);
  }

  void run() {
    try {
      start();
      for (int round = random.nextInt(10, 70); round > 0; round--) {
        send(
            Stream.generate(this::nextRequest)
                .limit(reference == null ? random.nextInt(1, 5) : 1)
                .toList());
      }
      send(List.of(workload.finish()));
      send(List.of(nextRequest()));
      restart();
      checkEnd();
    } finally {
      disk.repair();
      if (reference != null) {
        reference.stop();
      }
      if (run != null) {
        run.close();
      }
    }
  }

  private void start() {
    boolean oneAtATime = random.nextInt(4) > 0;
    byte[] json = validScenario(oneAtATime || random.nextBoolean() ? "'manual'" : "300");
    LiveLimits limits =
        new LiveLimits(
            10_000,
            random.nextInt(6) == 0 ? 4 : 100_000,
            random.nextInt(8) == 0 ? 7 : 100_000,
            1L << 30,
            100);
    log.add(new String(json, UTF_8) + "\n" + limits);
    run = new StoredRun(engine, disk.store, "run" + seed, json, limits, checkpointGap());
    model = new RunModel(run.live().scenario(), await(run.live().settled()));
    if (oneAtATime) {
      PreparedRun same = StoredRun.prepare(json);
      reference =
          new LiveRun(
              same.scenarios(),
              same.clock(),
              same.open(),
              limits,
              engine.launcher(),
              new RunContext(nanos -> {}, null, List.of(), records -> Long.MAX_VALUE, null));
    }
  }

  private byte[] validScenario(String clock) {
    for (int attempt = 1; ; attempt++) {
      String text = "{'clock': " + clock + ", " + workload.scenario() + "}";
      byte[] json = text.replace('\'', '"').getBytes(UTF_8);
      try {
        StoredRun.prepare(json);
        return json;
      } catch (BadInputException invalid) {
        if (attempt == 30) {
          throw invalid;
        }
      }
    }
  }

  private long checkpointGap() {
    int gap = CHECKPOINT_GAPS[faults.nextInt(CHECKPOINT_GAPS.length)];
    log.add("checkpoint gap " + gap);
    return gap;
  }

  private Request nextRequest() {
    List<Request> keyed = model.keyed();
    if (random.nextInt(15) == 0 && !keyed.isEmpty()) {
      return keyed.get(random.nextInt(keyed.size()));
    }
    return workload.request((reference == null ? run.live() : reference).status().step());
  }

  /** Sends the requests at once, and again after each crash until all have a reply. */
  private void send(List<Request> requests) {
    Status before = reference == null ? null : await(reference.settled());
    Answer expected = reference == null ? null : await(requests.get(0).sendTo(reference));
    List<Request> open = requests;
    for (boolean first = true; !open.isEmpty(); first = false) {
      List<Answer> answers = attempt(open);
      List<Request> unanswered = new ArrayList<>();
      for (int i = 0; i < open.size(); i++) {
        Request request = open.get(i);
        log.add(request + " -> " + answers.get(i).text());
        model.record(request, answers.get(i));
        if (answers.get(i).equals(Answer.NONE)) {
          unanswered.add(request);
        } else if (expected != null && (first || request.key() != null)) {
          assertThat(answers.get(i)).as("the reply, against the reference").isEqualTo(expected);
        }
      }
      if (!unanswered.isEmpty()) {
        restart();
      }
      open =
          before == null || unanswered.isEmpty() ? unanswered : remainder(requests.get(0), before);
    }
    if (faults.nextInt(8) == 0) {
      restart();
      compareWithReference();
    }
  }

  private List<Answer> attempt(List<Request> requests) {
    int choice = faults.nextInt(10);
    if (choice == 0) {
      injectFault();
    }
    List<CompletableFuture<Answer>> answers =
        requests.stream().map(request -> request.sendTo(run.live())).toList();
    if (choice == 1) {
      LockSupport.parkNanos(faults.nextLong(MAX_NANOS_TO_CRASH));
      run.crash();
    }
    return answers.stream().map(Snapshot::await).toList();
  }

  private void injectFault() {
    FaultyStore.Fault fault =
        new FaultyStore.Fault(faults.nextInt(3), faults.nextBoolean(), faults.nextBoolean());
    log.add(fault.toString());
    disk.inject(fault);
  }

  /**
   * What is left to send of a request that got no reply. Without a key, a client must read the
   * status to avoid making a change twice.
   */
  private List<Request> remainder(Request request, Status before) {
    if (request.key() != null || request.kind() == Kind.FINISH) {
      return List.of(request);
    }
    Status goal = await(reference.settled());
    Status now = await(run.live().settled());
    if (!progress(goal).equals(progress(before)) && progress(now).equals(progress(goal))) {
      return List.of();
    }
    if (request.kind() == Kind.STEP) {
      long taken = now.step() - before.step();
      return List.of(request.withBody(Long.toString(Long.parseLong(request.body()) - taken)));
    }
    return List.of(request);
  }

  private static List<Object> progress(Status status) {
    return List.of(status.step(), status.arrivals(), String.valueOf(status.arrivalRate()));
  }

  /** The store may fail again while the run is claimed or replayed. */
  private void restart() {
    while (true) {
      log.add("crash");
      crashes++;
      run.crash();
      disk.repair();
      if (faults.nextInt(12) == 0) {
        injectFault();
      }
      try {
        run.resume(checkpointGap());
        disk.repair();
        model.check(Snapshot.of(run.live()));
        return;
      } catch (CompletionException failure) {
        if (!(failure.getCause() instanceof Refusal refusal)
            || refusal.kind() != Refusal.Kind.UNAVAILABLE
            || crashes > 1000) {
          throw failure;
        }
      }
    }
  }

  private void compareWithReference() {
    if (reference != null) {
      assertThat(Snapshot.of(run.live()).lines())
          .as("the resumed run, against the reference")
          .containsExactlyElementsOf(Snapshot.of(reference).lines());
    }
  }

  /** Each policy must give the same result when its exported scenario is run in one go. */
  private void checkEnd() {
    compareWithReference();
    Snapshot end = Snapshot.of(run.live());
    for (PolicyResult live : end.results()) {
      String policy = live.scenario().policy();
      String export = end.export(policy).orElse(null);
      if (export == null) {
        return;
      }
      log.add(export);
      ScenarioFile file =
          ScenarioFile.read(
              "export.json", new ByteArrayInputStream(export.getBytes(UTF_8)), LoadListener.SILENT);
      Result again = engine.run(file.resolve());
      assertThat(ids(again)).as("the replay of %s", policy).isEqualTo(ids(live.result()));
      assertThat(again.utility())
          .as("the utility of %s", policy)
          .isEqualTo(live.result().utility());
      assertThat(again.turnout())
          .as("the demands of %s", policy)
          .isEqualTo(live.result().turnout());
    }
    replayed = true;
  }

  private static List<String> ids(Result result) {
    List<String> ids = new ArrayList<>();
    for (Item item : result.sequence()) {
      ids.add(item == null ? "-" : item.id());
    }
    return ids;
  }
}
