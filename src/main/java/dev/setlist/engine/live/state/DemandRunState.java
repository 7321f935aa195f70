package dev.setlist.engine.live.state;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.setlist.engine.core.AudienceProtocol;
import dev.setlist.engine.core.AudienceState;
import dev.setlist.engine.core.PickDetail;
import dev.setlist.engine.core.Progress;
import dev.setlist.engine.core.Slice;
import dev.setlist.engine.live.admission.AdmissionCheck;
import dev.setlist.engine.live.admission.CatalogRegistry;
import dev.setlist.engine.live.admission.DemandCheck;
import dev.setlist.engine.live.admission.DemandRegistry;
import dev.setlist.engine.live.admission.GeneratedArrivals;
import dev.setlist.engine.live.admission.ItemCheck;
import dev.setlist.engine.live.admission.ItemRegistry;
import dev.setlist.engine.live.admission.PoolRegistry;
import dev.setlist.engine.live.admission.StaggeredDepartures;
import dev.setlist.engine.live.history.PickHistory;
import dev.setlist.engine.live.history.PolicyTotals;
import dev.setlist.engine.live.history.Satisfaction;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.Standing;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The data of a function-arriving run: its demands, and each policy's picks. */
public final class DemandRunState extends RunState {
  private static final int RECENT_PICKS = 10;

  /** In a checkpoint, this many steps take about as much room as one demand. */
  private static final int STEPS_PER_RECORD = 10;

  /**
   * What a checkpoint holds of this.
   *
   * @param catalog the ids of the items that have joined the catalog
   * @param audiences empty once the run is over
   * @param cues the steps that the player has cued; null or empty if there are none
   * @param needsOwnPicks see {@link RunArrivals#needsOwnPicks}
   * @param rivals one for each policy after the first; null before store format 3
   */
  public record Saved(
      List<String> catalog,
      @JsonProperty("roster") DemandRegistry.Saved registry,
      @JsonProperty("turnstile") GeneratedArrivals.Saved generated,
      @JsonProperty("playlists") List<PickHistory.Saved> histories,
      List<Pick> recent,
      Progress progress,
      @JsonProperty("coordinators") List<AudienceState> audiences,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) @Nullable List<Long> cues,
      CatalogRegistry.@Nullable Saved items,
      PoolRegistry.@Nullable Saved pool,
      boolean needsOwnPicks,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) @Nullable List<Rival> rivals) {}

  /** The latest picks and the position of a policy other than the run's own. */
  public record Rival(List<Pick> recent, Progress progress) {}

  public final ItemRegistry items;
  public final DemandRegistry registry;
  public final GeneratedArrivals generated;
  private final Scenario scenario;
  private final LiveLimits limits;

  private final StaggeredDepartures departures;
  private final List<PickHistory> histories = new ArrayList<>();
  private final List<Deque<Pick>> recent = new ArrayList<>();
  private final List<Long> cues = new ArrayList<>();
  private boolean needsOwnPicks;
  private boolean nextIsOutside;
  private long openedStep = -1;

  /** Whether the opened step has changed since it was last opened. */
  private boolean changedSinceOpening;

  private final List<Progress> progress = new ArrayList<>();

  public DemandRunState(RunSetup setup) {
    super(setup);
    Saved saved = setup.saved() == null ? null : setup.saved().demands();
    scenario = scenarios.get(0);
    limits = setup.limits();
    items =
        scenario.pool().isPresent()
            ? new PoolRegistry(
                scenarios, limits.demandsKept(), setup.open(), saved == null ? null : saved.pool())
            : new CatalogRegistry(scenario);
    if (saved != null && items instanceof CatalogRegistry catalog) {
      catalog.restore(saved.catalog(), saved.items());
    }
    boolean forgets = setup.open() || scenario.isEndless();
    registry = new DemandRegistry(scenario, limits, scenarios.size(), forgets);
    generated =
        new GeneratedArrivals(
            scenario.drawsDemands() ? scenario.demands() : List.of(),
            scenario.seed(),
            saved == null ? null : saved.generated());
    departures =
        new StaggeredDepartures(scenarios.size(), saved == null ? List.of() : saved.audiences());
    for (int policy = 0; policy < scenarios.size(); policy++) {
      recent.add(new ArrayDeque<>());
      progress.add(new Progress(0, 0, false, List.of()));
      histories.add(
          new PickHistory(
              forgets ? limits.stepsKept() : Limits.STEPS,
              scenario.pool().isPresent() ? null : scenario.catalog()));
    }
    if (saved != null) {

      registry.restore(saved.registry());
      totals.forEach(total -> total.recountIfUnknown(registry::departed));
      recent.get(0).addAll(saved.recent());
      cues.addAll(Objects.requireNonNullElse(saved.cues(), List.of()));
      progress.set(0, saved.progress());
      List<Rival> rivals = Objects.requireNonNullElse(saved.rivals(), List.of());
      for (int rival = 0; rival < rivals.size(); rival++) {
        recent.get(rival + 1).addAll(rivals.get(rival).recent());
        progress.set(rival + 1, rivals.get(rival).progress());
      }
      needsOwnPicks = saved.needsOwnPicks();
      for (int policy = 0; policy < histories.size(); policy++) {
        histories.get(policy).restore(saved.histories().get(policy));
      }
    }
  }

  /** Registers and returns the demands that the scenario lists. */
  public List<Demand> admitListed() {
    List<Demand> listed = new ArrayList<>();
    if (!scenario.drawsDemands()) {
      scenario.demands().forEach(listed::add);
    }
    registry.addListed(listed);
    return listed;
  }

  /** Checks a posted batch, registers its new demands, and appends them to {@code accepted}. */
  public Admission admit(RunRequest.PostDemands post, List<Demand> accepted) {
    return new DemandCheck(conditions(), scenario, registry)
        .admit(
            post,
            demand -> {
              registry.add(demand);
              accepted.add(demand);
            });
  }

  /** Checks a posted batch, registers its new items, and appends them to {@code accepted}. */
  public Admission admit(RunRequest.PostItems post, List<Item> accepted) {
    return new ItemCheck(conditions(), items)
        .admit(
            post,
            item -> {
              add(item);
              accepted.add(item);
            });
  }

  private AdmissionCheck.Conditions conditions() {
    return new AdmissionCheck.Conditions(
        step(), whyClosed(), limits.demands(), registry.vectorLength(), roomForPosts());
  }

  /** Registers an item that has passed its checks. */
  public void add(Item item) {
    registry.noteVectorOf(item);
    items.add(item, step());
  }

  /** Returns false if the item was deleted before. */
  public boolean deleteItem(String id) {
    String closed =
        scenario.pinnedItems().contains(id)
            ? "the item " + Spelling.quote(id) + " is pinned, so it cannot be deleted"
            : scenario.lockedItems().contains(id)
                ? "the item " + Spelling.quote(id) + " is locked, so it cannot be deleted"
                : whyClosed();
    if (closed != null) {
      throw new Refusal(Refusal.Kind.CONFLICT, closed);
    }
    return items.delete(id, step());
  }

  /** The latest pick that placed an item. */
  public @Nullable Pick lastPlaced() {
    return recent.get(0).peekFirst();
  }

  public void cue() {

    // Only the explicit scenario needs the cues, and it is gone once steps have been forgotten.
    if (histories.get(0).from() > 0) {
      cues.clear();
    }
    cues.add(step());
  }

  /** Returns false if the next step is open already, and nothing has happened since. */
  public boolean openStep() {
    boolean opens = !isStepOpen() || changedSinceOpening;
    openedStep = step();
    changedSinceOpening = false;
    return opens;
  }

  @Override
  public boolean isStepOpen() {
    return openedStep == step();
  }

  public void noteArrivalAtOpenStep() {
    changedSinceOpening = true;
  }

  /** The policy has seen the step as it was, which the run's explicit scenario cannot show. */
  public void noteChangeToOpenStep() {
    changedSinceOpening = true;
    needsOwnPicks |= isStepOpen();
  }

  /** A caller chooses the next step of the run's own policy. */
  public void markOutside() {
    nextIsOutside = true;
    needsOwnPicks = true;
    totals.get(0).noteOutsidePick();
  }

  /** Whether demands remain under other policies of the run, but none under its own. */
  public boolean onlyRivalsHaveDemands() {
    return progress.get(0).idle() && !departures.isEmpty();
  }

  /** Registers and returns the next generated demands that arrive before {@code until}. */
  public List<Demand> drawArrivals(long until) {
    return generated.draw(step(), until, registry, this::requireMemory);
  }

  public void setArrivalRate(double perStep) {

    generated.setRate(perStep, Math.max(step(), generated.drawnUpTo()));
  }

  /** Applies one audience's slice. The first policy's slice also moves the run. */
  public void apply(int policy, Progress reached, Slice slice) {
    PolicyTotals total = totals.get(policy);
    PickHistory history = histories.get(policy);
    int placed = 0;
    for (Pick pick : slice.picks()) {
      total.add(pick);
      PickDetail detail = pick.item() == null ? PickDetail.NONE : slice.details().get(placed++);
      history.add(pick, policy == 0 && nextIsOutside ? detail.fromOutside() : detail);
      nextIsOutside &= policy != 0;
      if (pick.item() != null) {
        Deque<Pick> latest = recent.get(policy);
        latest.addFirst(pick);
        if (latest.size() > RECENT_PICKS) {
          latest.removeLast();
        }
      }
    }
    for (Outcome outcome : slice.outcomes()) {
      total.add(outcome);
      if (departures.leave(policy, outcome.demand())) {
        registry.markLeft(outcome.demand().id());
      }
    }
    if (slice.pool() != null) {
      items.apply(policy, slice.pool());
    }
    progress.set(policy, reached);
    if (policy == 0) {

      for (long nanos : slice.stepNanos()) {
        timings.recordStep(nanos);
      }
    }
  }

  public void allPoliciesAdvanced() {
    items.reached(step());
    if (scenario.length().isPresent() && step() >= scenario.length().getAsInt()) {
      generated.close();
      closeArrivals();
    }
    if (registry.hasTold()) {
      totals.forEach(PolicyTotals::noteHiddenTastes);
    }
    if (registry.hasForgotten()) {
      items.forgetHistory();
    }
  }

  public RunState.Saved save(List<AudienceState> audiences) {
    return saved(
        new Saved(
            items instanceof CatalogRegistry catalog ? catalog.addedIds() : List.of(),
            registry.save(),
            generated.save(),
            histories.stream().map(PickHistory::save).toList(),
            List.copyOf(recent.get(0)),
            progress.get(0),
            audiences,
            List.copyOf(cues),
            items instanceof CatalogRegistry catalog ? catalog.save() : null,
            items instanceof PoolRegistry pool ? pool.save() : null,
            needsOwnPicks,
            IntStream.range(1, scenarios.size())
                .mapToObj(each -> new Rival(List.copyOf(recent.get(each)), progress.get(each)))
                .toList()),
        null);
  }

  @Override
  public RunState.Saved saveFinal() {
    return save(List.of());
  }

  @Override
  public void closeArrivals() {
    // A closed run still serves its scenario's whole audience, if that ends within the step limit.
    if (isOpen() || scenario.isEndless() || generated.nextArrival() > step() + Limits.STEPS) {
      generated.close();
    }
    super.closeArrivals();
  }

  public RunView view(Status status, int policy, AudienceProtocol.Sampled sample) {
    return new RunView(
        status,
        policy,
        status.state().isOver() ? 0 : load(policy),
        isFinishing(),
        List.copyOf(recent.get(policy)),
        progress.get(policy).runnersUp(),
        sample.demands().stream().map(this::shown).toList(),
        totals.get(policy).satisfaction(),
        poolStanding(policy),
        List.of(),
        sample.held());
  }

  private RunView.ActiveDemand shown(AudienceProtocol.SampledDemand sampled) {
    Demand demand = sampled.demand();
    return new RunView.ActiveDemand(
        demand.id(),
        demand.hasBudget() ? Integer.valueOf(demand.budget()) : null,
        step() - demand.arrival(),
        Satisfaction.of(demand, sampled.utility()));
  }

  private @Nullable Standing poolStanding(int policy) {
    return items instanceof PoolRegistry pool
        ? pool.counts(policy).standing(totals.get(policy).utility())
        : null;
  }

  @Override
  public PolicyResult result(int policy, boolean finished, Duration time) {
    PickHistory history = histories.get(policy);
    long end = finished && scenario.length().isEmpty() ? totals.get(policy).lastSlotEnd() : step();
    return totals
        .get(policy)
        .result(
            scenarios.get(policy),
            history.before(end),
            history.detailsBefore(end),
            Math.min(end, history.from()),
            poolStanding(policy),
            time);
  }

  @Override
  public RunArrivals allArrivals() {
    List<Long> cued = List.copyOf(cues);
    return registry
        .all(step())
        .filter(demands -> histories.get(0).from() == 0)
        .map(this::withinLength)
        .flatMap(
            demands ->
                items
                    .snapshot()
                    .map(
                        all ->
                            new RunArrivals(
                                demands,
                                all,
                                cued,
                                needsOwnPicks,
                                Set.copyOf(registry.openEnded()))))
        .orElseThrow(
            () ->
                new Refusal(
                    Refusal.Kind.FORGOTTEN, "the run has outgrown the history that is kept of it"));
  }

  private Iterable<Demand> withinLength(Iterable<Demand> demands) {
    return scenario.length().isEmpty()
        ? demands
        : StreamSupport.stream(demands.spliterator(), false).map(scenario::withinLength).toList();
  }

  @Override
  public long step() {
    return progress.get(0).step();
  }

  @Override
  public long arrivals() {
    return registry.accepted() + items.accepted();
  }

  @Override
  public int activeDemands() {
    return progress.get(0).activeDemands();
  }

  @Override
  int load(int policy) {
    return progress.get(policy).activeDemands();
  }

  @Override
  long variableBytes(boolean over) {
    long bytes = items.bytes() + (over ? registry.recordBytes() : registry.bytes());
    for (PickHistory history : histories) {
      bytes += history.bytes();
    }
    return bytes;
  }

  @Override
  public long records() {
    long perPolicy = activeDemands() + histories.get(0).steps() / STEPS_PER_RECORD;
    return registry.records() + items.records() + scenarios.size() * perPolicy;
  }

  @Override
  public boolean hasWork() {
    return !progress.get(0).idle() || !departures.isEmpty() || generated.hasMore();
  }

  @Override
  public boolean mayIdle() {
    return isOpen();
  }

  @Override
  public @Nullable Double arrivalRate() {
    return generated.rate();
  }
}
