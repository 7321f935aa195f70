package dev.setlist.server.runs;

import static java.util.Objects.requireNonNull;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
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
import dev.setlist.spi.PluginException;
import dev.setlist.store.RunInput;
import dev.setlist.store.RunJournal;
import dev.setlist.store.Store;
import dev.setlist.utility.Diverse;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Builds runs on the engine, from a posted scenario or from the store. Thread-safe. */
final class RunFactory implements RunLoader {
  /** The address under which this server claims runs, and whether it may claim runs now. */
  private record Owner(String url, BooleanSupplier mayClaim) {}

  /** PostgreSQL's driver receives a row as hexadecimal text, and then decodes it. */
  private static final int HEAP_PER_STORED_BYTE = 3;

  private final RunLauncher launcher;
  private final ActorSystem<?> system;
  private final ServerSettings settings;
  private final @Nullable Store store;
  private final @Nullable Path dataFolder;
  private final LongConsumer stepListener;
  private final Executor heavyWork;
  private final ServerMemory memory;
  private final Consumer<HostedRun> onRunning;
  private volatile Owner owner;

  /**
   * @param onRunning receives each run once it has started or resumed
   */
  RunFactory(
      RunLauncher launcher,
      ServerSettings settings,
      @Nullable Store store,
      @Nullable Path dataFolder,
      LongConsumer stepListener,
      ServerMemory memory,
      Consumer<HostedRun> onRunning) {
    this.memory = memory;
    this.onRunning = onRunning;
    this.launcher = launcher;
    this.system = launcher.system();
    this.settings = settings;
    this.store = store;
    this.dataFolder = dataFolder;
    this.stepListener = stepListener;
    this.heavyWork = system.dispatchers().lookup(DispatcherSelector.blocking());
    boolean standalone = !Membership.isNode(system);
    this.owner = new Owner("", () -> standalone);
  }

  void joinAs(String url, BooleanSupplier isMember) {
    owner = new Owner(url, isMember);
  }

  String url() {
    return owner.url();
  }

  @Override
  public boolean mayClaim() {
    return owner.mayClaim().getAsBoolean();
  }

  @Override
  public CompletableFuture<Boolean> checkStore() {
    Store checked = store;
    return checked == null
        ? CompletableFuture.completedFuture(false)
        : checked.probe().thenApply(done -> checked.error().isEmpty());
  }

  @Override
  public CompletableFuture<HostedRun> start(
      Attempt attempt, PreparedRun run, ActorRef<RunCommand> manager) {
    String id = attempt.id();
    if (store == null) {
      return CompletableFuture.supplyAsync(
          () -> running(create(id, run, null, List.of())), heavyWork);
    }
    return storeNew(id, run)
        .thenComposeAsync(
            journal -> createOrDelete(id, run, reporting(journal, attempt, manager)), heavyWork);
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
            heavyWork);
  }

  private HostedRun running(HostedRun run) {
    onRunning.accept(run);
    return run;
  }

  /** The client never learns the id of a run that fails to start, so that run must not stay. */
  private CompletableFuture<HostedRun> createOrDelete(String id, PreparedRun run, Journal journal) {
    try {
      return CompletableFuture.completedFuture(running(create(id, run, journal, List.of())));
    } catch (RuntimeException | OutOfMemoryError failure) {
      return requireNonNull(store)
          .discard(id)
          .thenCompose(deleted -> CompletableFuture.failedFuture(failure));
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
                    ? CompletableFuture.completedFuture(Optional.empty())
                    : load(attempt, outline.get(), manager),
            heavyWork);
  }

  private CompletableFuture<Optional<HostedRun>> load(
      Attempt attempt, Store.Outline outline, ActorRef<RunCommand> manager) {
    Store source = requireNonNull(store);
    ServerMemory.Reading reading = memory.startLoading();
    reading.willHold(HEAP_PER_STORED_BYTE * outline.bytes());
    // A claim is a write, and a finished run should be readable when the disk is full.
    boolean needsClaim = !outline.summarized() || Membership.isNode(system);
    return (needsClaim ? source.claim(attempt.id(), url()) : source.reopen(attempt.id()))
        .thenComposeAsync(
            claim ->
                claim.isEmpty()
                    ? CompletableFuture.completedFuture(Optional.<HostedRun>empty())
                    : replay(attempt, claim.get(), reading, manager)
                        .thenApply(
                            run -> {
                              if (outline.summarized()) {
                                run.usage().markSummarized();
                              }
                              return Optional.of(running(run));
                            }),
            heavyWork)
        .exceptionallyCompose(
            failure ->
                CompletableFuture.failedFuture(
                    failure.getCause() instanceof OutOfMemoryError
                        ? reading.outOfMemory()
                        : failure))
        .whenComplete((run, failure) -> reading.close());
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

  private static String nameOf(String id, Scenario scenario) {
    return "the run " + id + " (" + Spelling.quote(scenario.name()) + ")";
  }

  /** Starts a run. Requests cannot find the run until the manager adds it to the directory. */
  HostedRun create(String id, PreparedRun run, @Nullable Journal journal, List<Entry> past) {
    int vectorLength = Diverse.vectorLength(run.scenarios().get(0));
    LiveRun live =
        new LiveRun(
            run.scenarios(),
            run.clock(),
            run.open(),
            settings.perRun(),
            launcher,
            new RunContext(
                stepListener,
                journal,
                past,
                settings::checkpointGap,
                memory.budget().open(nameOf(id, run.scenarios().get(0)))));
    return new HostedRun(
        id,
        live,
        run.notes(),
        vectorLength,
        run.loadTime(),
        new FramePublisher(
            id, live, run.notes(), settings.updateInterval(), system.executionContext()),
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
        CompletableFuture.completedFuture(entries)
            .thenCompose(unstored -> journal.append(unstored))
            .thenApply(stored -> Done.done())
            .exceptionallyCompose(
                failure -> {
                  Refusal reason = explainWrite(attempt.id(), failure);
                  return RunService.<Done>ask(
                          system,
                          manager,
                          replyTo ->
                              new RunCommand.WriteFailed(
                                  attempt, reason, journal.wasReplaced(), replyTo))
                      .thenCompose(dropped -> CompletableFuture.failedFuture(failure));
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
