package dev.setlist.server.runs;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.RunContext;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.Journal;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.server.cluster.Membership;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.runs.RunCommand.Attempt;
import dev.setlist.server.runs.RunCommand.WriteFailed;
import dev.setlist.spi.PluginException;
import dev.setlist.store.RunInput;
import dev.setlist.store.RunJournal;
import dev.setlist.store.Store;
import dev.setlist.utility.Diverse;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds runs on the engine, from a posted scenario or from the store. Thread-safe.
 *
 * @param onRunning receives each run once it has started or resumed
 */
record RunFactory(
    RunLauncher launcher,
    ServerSettings settings,
    @Nullable Store store,
    @Nullable Path dataFolder,
    LongConsumer stepListener,
    ServerMemory memory,
    Consumer<HostedRun> onRunning,
    Supplier<Owner> owner)
    implements RunLoader {
  /** The address under which this server claims runs, and whether it may claim runs now. */
  record Owner(String url, BooleanSupplier mayClaim) {}

  /** PostgreSQL's driver receives a row as hexadecimal text, and then decodes it. */
  private static final int HEAP_PER_STORED_BYTE = 3;

  private Executor heavyWork() {
    return launcher.system().dispatchers().lookup(DispatcherSelector.blocking());
  }

  @Override
  public boolean mayClaim() {
    return owner.get().mayClaim().getAsBoolean();
  }

  @Override
  public CompletableFuture<Boolean> checkStore() {
    return store == null
        ? completedFuture(false)
        : store.probe().thenApply(done -> store.error().isEmpty());
  }

  @Override
  public CompletableFuture<HostedRun> start(
      Attempt attempt, PreparedRun run, ActorRef<RunCommand> manager) {
    String id = attempt.id();
    if (store == null) {
      return CompletableFuture.supplyAsync(
          () -> running(create(id, run, null, List.of())), heavyWork());
    }
    return storeNew(id, run)
        .thenComposeAsync(
            journal -> createOrDelete(id, run, reporting(journal, attempt, manager)), heavyWork());
  }

  /** Stores a new run, unless the store has as many runs as it may. */
  CompletableFuture<RunJournal> storeNew(String id, PreparedRun run) {
    Store target = requireNonNull(store);
    // Store.create compresses the input on the calling thread, which must not be the database's.
    return target
        .count()
        .thenComposeAsync(
            count -> {
              if (count >= settings.maxRuns()) {
                throw RunDirectory.tooManyRuns(settings);
              }
              return target.create(id, run.input(), run.key());
            },
            heavyWork());
  }

  private HostedRun running(HostedRun run) {
    onRunning.accept(run);
    return run;
  }

  /** The client never learns the id of a run that fails to start, so that run must not stay. */
  private CompletableFuture<HostedRun> createOrDelete(String id, PreparedRun run, Journal journal) {
    try {
      return completedFuture(running(create(id, run, journal, List.of())));
    } catch (RuntimeException | OutOfMemoryError failure) {
      return requireNonNull(store).discard(id).thenCompose(deleted -> failedFuture(failure));
    }
  }

  @Override
  public CompletableFuture<Optional<HostedRun>> resume(
      Attempt attempt, ActorRef<RunCommand> manager) {
    return requireNonNull(store)
        .outline(attempt.id())
        .thenComposeAsync(
            outline ->
                outline.isEmpty()
                    ? completedFuture(Optional.empty())
                    : load(attempt, outline.get(), manager),
            heavyWork());
  }

  private CompletableFuture<Optional<HostedRun>> load(
      Attempt attempt, Store.Outline outline, ActorRef<RunCommand> manager) {
    Store source = requireNonNull(store);
    ServerMemory.Reading reading = memory.startLoading();
    reading.willHold(HEAP_PER_STORED_BYTE * outline.bytes());
    // A claim is a write, and a finished run should be readable when the disk is full.
    boolean needsClaim = !outline.summarized() || Membership.isNode(launcher.system());
    return (needsClaim
            ? source.claim(attempt.id(), owner.get().url())
            : source.reopen(attempt.id()))
        .thenComposeAsync(
            claim ->
                claim.isEmpty()
                    ? completedFuture(Optional.<HostedRun>empty())
                    : replay(attempt, claim.get(), reading, manager)
                        .thenApply(run -> Optional.of(resumed(run, outline))),
            heavyWork())
        .exceptionallyCompose(
            failure ->
                failedFuture(
                    failure.getCause() instanceof OutOfMemoryError
                        ? reading.outOfMemory()
                        : failure))
        .whenComplete((run, failure) -> reading.close());
  }

  private HostedRun resumed(HostedRun run, Store.Outline outline) {
    if (outline.summarized()) {
      run.usage().markSummarized();
    }
    return running(run);
  }

  private CompletableFuture<HostedRun> replay(
      Attempt attempt,
      Store.Claim claim,
      ServerMemory.Reading reading,
      ActorRef<RunCommand> manager) {
    RunInput input = claim.input(reading::reached);

    PreparedRun prepared = PreparedRun.readStored(input, dataFolder, reading);
    List<Entry> past = claim.past(reading::reached);
    // From here on the run has an account of its own.
    reading.close();
    HostedRun run =
        create(attempt.id(), prepared, reporting(claim.journal(), attempt, manager), past);
    return run.live()
        .resumed()
        .whenComplete(
            (status, failure) -> {
              if (failure != null) {
                run.stop(RunManager.resuming());
              }
            })
        .thenApply(status -> run);
  }

  /** Starts a run. Requests cannot find the run until the manager adds it to the directory. */
  HostedRun create(String id, PreparedRun run, @Nullable Journal journal, List<Entry> past) {
    Scenario scenario = run.scenarios().get(0);
    int vectorLength = Diverse.vectorLength(scenario);
    String name = "the run " + id + " (" + Spelling.quote(scenario.name()) + ")";
    RunContext context =
        new RunContext(
            stepListener, journal, past, settings::checkpointGap, memory.budget().open(name));
    LiveRun live =
        new LiveRun(run.scenarios(), run.clock(), run.open(), settings.perRun(), launcher, context);
    Map<String, FramePublisher> frames = new HashMap<>();
    for (Scenario each : run.scenarios()) {
      frames.put(
          each.policy(),
          new FramePublisher(
              id,
              live,
              each.policy(),
              run.notes(),
              settings.updateInterval(),
              launcher.system().executionContext()));
    }
    return new HostedRun(
        id,
        live,
        run.notes(),
        vectorLength,
        run.loadTime(),
        Map.copyOf(frames),
        new OverloadLimiter(
            settings.maxArrivalWait(), settings.perRun().requests(), System::nanoTime),
        new RunUsage(journal != null),
        RunOrigin.of(run, journal != null));
  }

  /**
   * Wraps a journal so that the manager drops the run before the run learns of a failed write. A
   * successful write does not involve the manager. A failure to encode counts as a failed write.
   */
  private Journal reporting(RunJournal journal, Attempt attempt, ActorRef<RunCommand> manager) {
    return entries ->
        completedFuture(entries)
            .thenCompose(unstored -> journal.append(unstored))
            .thenApply(stored -> Done.done())
            .exceptionallyCompose(
                failure -> {
                  Refusal reason = explainWrite(attempt.id(), failure);
                  return RunService.<Done>ask(
                          launcher.system(),
                          manager,
                          replyTo ->
                              new WriteFailed(attempt, reason, journal.wasReplaced(), replyTo))
                      .thenCompose(dropped -> failedFuture(failure));
                });
  }

  private static Refusal explainWrite(String id, Throwable failure) {
    String detail = HttpProblem.of(failure).detail();
    boolean unwritable =
        PluginException.behind(failure).isPresent()
            || failure.getCause() instanceof UncheckedIOException;
    return unwritable
        ? new Refusal(
            Refusal.Kind.CONFLICT,
            "the run " + id + " has stopped, because it cannot be stored: " + detail)
        : new Refusal(Refusal.Kind.UNAVAILABLE, detail);
  }
}
