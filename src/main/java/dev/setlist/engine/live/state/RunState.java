package dev.setlist.engine.live.state;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.setlist.engine.live.history.PolicyTotals;
import dev.setlist.engine.live.history.StepTimings;
import dev.setlist.engine.live.memory.Footprint;
import dev.setlist.engine.live.memory.MemoryBudget;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.protocol.Timeline;
import dev.setlist.model.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data of a run in which one or more policies go through a scenario in step. A state sends no
 * messages. The run's actor is the only reader and writer.
 */
public abstract sealed class RunState permits DemandRunState, ItemRunState {
  /**
   * The JSON names of this record and its parts are stored.
   *
   * @param demands null unless demands arrive
   * @param items null unless items arrive
   */
  public record Saved(
      boolean open,
      boolean finishing,
      @JsonProperty("scores") List<PolicyTotals.Saved> totals,
      @JsonProperty("audience") DemandRunState.@Nullable Saved demands,
      @JsonProperty("ranking") ItemRunState.@Nullable Saved items) {}

  /** Posted arrivals are refused at this share of the run's memory, well before the run fails. */
  private static final double SHARE_FOR_POSTS = 0.9;

  public final List<Scenario> scenarios;

  public final StepTimings timings;
  final List<PolicyTotals> totals;
  public final MemoryBudget.Account memory;
  private final long scenarioBytes;
  private final BooleanSupplier replaying;
  private boolean over;
  private boolean open;
  private boolean finishing;

  RunState(RunSetup setup) {
    scenarios = setup.scenarios();
    replaying = setup.replaying();
    timings = setup.timings();
    memory = setup.memory();
    scenarioBytes = Footprint.ofScenario(scenarios.get(0), scenarios.size());
    totals = Stream.generate(PolicyTotals::new).limit(scenarios.size()).toList();
    Saved saved = setup.saved();
    open = saved == null ? setup.open() : saved.open();
    if (saved != null) {
      finishing = saved.finishing();
      for (int policy = 0; policy < totals.size(); policy++) {
        totals.get(policy).restore(saved.totals().get(policy));
      }
    }
  }

  public abstract long step();

  public abstract long arrivals();

  public abstract int activeDemands();

  /** The number of active demands, or of held items when items arrive. */
  abstract int load(int policy);

  /**
   * An estimate of the heap that the run takes besides its scenario. A run that is over has no
   * workers.
   */
  abstract long variableBytes(boolean isOver);

  /** An estimate of the run's heap use, with that of the arrivals that it has accepted. */
  public final long bytes() {
    return scenarioBytes + variableBytes(over);
  }

  /** Reserves memory before any worker starts, or throws a {@link Refusal}. */
  public final void requireMemoryToStart(boolean isOver) {
    over = isOver;
    memory.require(
        bytes(), replaying.getAsBoolean() ? MemoryBudget.Purpose.LOAD : MemoryBudget.Purpose.ADMIT);
  }

  /** Reserves memory for what the run has taken on, or throws a {@link Refusal}. */
  public final void requireMemory() {
    memory.require(
        bytes(), replaying.getAsBoolean() ? MemoryBudget.Purpose.LOAD : MemoryBudget.Purpose.GROW);
  }

  /** Returns a test that reserves a number of bytes more than the run takes now, if they fit. */
  final LongPredicate roomForPosts() {
    long bytes = bytes();
    return more ->
        memory.tryReserve(
            (long) ((double) (bytes + more) / SHARE_FOR_POSTS), MemoryBudget.Purpose.ADMIT);
  }

  /** Gives back the memory of the workers, once the run is over. */
  public final void releaseWorkers() {
    over = true;
    memory.shrinkTo(bytes());
  }

  /** About how many demands, items and steps a checkpoint would hold. */
  public abstract long records();

  /** Whether this step or a later one has a demand to serve or an item to rank. */
  public abstract boolean hasWork();

  /** Whether steps may pass without work, as they do while an open run waits for demands. */
  public abstract boolean mayIdle();

  public abstract PolicyResult result(int policy, boolean finished, Duration time);

  public abstract RunArrivals allArrivals();

  /** Saves a run that is over, and so has no worker state. */
  public abstract Saved saveFinal();

  public final Saved saved(
      DemandRunState.@Nullable Saved demands, ItemRunState.@Nullable Saved items) {
    return new Saved(
        open, finishing, totals.stream().map(PolicyTotals::save).toList(), demands, items);
  }

  /** Takes no more posted arrivals, and no more arrivals from an endless source. */
  public void closeArrivals() {
    open = false;
    finishing = true;
  }

  final boolean isFinishing() {
    return finishing;
  }

  public final boolean isOpen() {
    return open;
  }

  /** Why posted arrivals are refused, or null if they are accepted. */
  public final @Nullable String whyClosed() {
    if (open) {
      return null;
    }
    return finishing ? "the run has been finished" : "the run was not started with \"open\": true";
  }

  /** Whether the next step has been opened. No checkpoint can hold that. */
  public boolean isStepOpen() {
    return false;
  }

  /** Whether posted items must wait for the scenario's own items. */
  public boolean hasOwnItemsFirst() {
    return false;
  }

  /** The rate that replaces the scenario's arrival times, if one was set. */
  public @Nullable Double arrivalRate() {
    return null;
  }

  public final List<Status.PolicyStatus> policyStatuses() {
    return IntStream.range(0, totals.size())
        .mapToObj(policy -> totals.get(policy).status(scenarios.get(policy)))
        .toList();
  }

  public final Timeline.Point point() {
    return new Timeline.Point(
        step(),
        load(0),
        totals.stream().map(PolicyTotals::utility).toList(),
        IntStream.range(1, totals.size()).mapToObj(this::load).toList());
  }
}
