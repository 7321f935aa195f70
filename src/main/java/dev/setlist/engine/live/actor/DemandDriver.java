package dev.setlist.engine.live.actor;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import dev.setlist.engine.core.AudienceProtocol;
import dev.setlist.engine.core.AudienceState;
import dev.setlist.engine.core.Choice;
import dev.setlist.engine.core.Observation;
import dev.setlist.engine.core.RunDispatchers;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.JournalBuffer;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.RunProtocol.Command;
import dev.setlist.engine.live.protocol.RunProtocol.FromAudience;
import dev.setlist.engine.live.protocol.RunProtocol.WorkerReply;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.state.DemandRunState;
import dev.setlist.engine.live.state.RunSetup;
import dev.setlist.engine.live.state.RunState;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Drives a function-arriving run: sends the same demands to one audience per policy. */
public final class DemandDriver extends RunDriver {
  /** How long the first audience works before the run serves requests again. */
  private static final Duration SLICE_TIME = Duration.ofMillis(20);

  /** Limits the size of one journal entry. */
  private final int maxStepsAtOnce;

  private final DemandRunState state;
  private final List<ActorRef<AudienceProtocol.Command>> audiences = new ArrayList<>();
  private final List<RunDispatchers.Lease> dispatchers = new ArrayList<>();
  private final Map<Integer, AudienceState> savedStates = new TreeMap<>();
  private @Nullable ActorRef<AudienceProtocol.Reply> replyTo;
  private AudienceProtocol.Sampled sample = AudienceProtocol.Sampled.NONE;
  private List<Pick> lastPicks = List.of();

  // What the posts of this turn have admitted.
  private final List<Demand> postedDemands = new ArrayList<>();
  private final List<Item> postedItems = new ArrayList<>();

  /** Each policy's picks in the advance in progress, as the journal has them. */
  private final int[][] placed;

  // The advance in progress.
  private long startStep;
  private long drawnFor;
  private boolean replaying;
  private boolean recordsSteps;

  // The choice or the observation in progress.
  private Work.@Nullable Pick chosen;
  private @Nullable String objection;
  private @Nullable Observation observation;

  /**
   * Starts the audiences.
   *
   * @param runDispatcher the run actor's dispatcher. The first audience shares it, which saves two
   *     thread hops per turn.
   * @param cancelled returns true once the run is stopped, which ends a policy's search
   */
  public DemandDriver(
      RunSetup setup,
      JournalBuffer journal,
      RunLauncher launcher,
      RunDispatchers.Lease runDispatcher,
      BooleanSupplier cancelled) {
    super(journal);
    // Policies see the scenario's own catalog, so create them before the state restores the rest.
    List<Scheduler> schedulers =
        setup.scenarios().stream().map(each -> Policies.newScheduler(each, cancelled)).toList();
    state = new DemandRunState(setup);
    maxStepsAtOnce = Math.max(1, setup.limits().stepsKept());
    placed = new int[schedulers.size()][];
    DemandRunState.Saved saved = setup.saved() == null ? null : setup.saved().demands();
    List<Demand> listed = saved == null ? state.admitListed() : List.of();
    state.requireMemoryToStart(saved != null && saved.audiences().isEmpty());
    for (int policy = 0; policy < schedulers.size(); policy++) {
      RunDispatchers.Lease dispatcher = runDispatcher;
      if (policy > 0) {
        dispatcher = launcher.leaseDispatcher();
        dispatchers.add(dispatcher);
      }
      ActorRef<AudienceProtocol.Command> audience =
          launcher.startAudience(
              policy, setup.scenarios().get(policy), schedulers.get(policy), dispatcher);
      audiences.add(audience);
      if (saved != null && !saved.audiences().isEmpty()) {
        audience.tell(new AudienceProtocol.Restore(saved.audiences().get(policy)));
      }
    }
    send(listed);
  }

  @Override
  public RunState state() {
    return state;
  }

  @Override
  void attach(ActorContext<Command> context) {
    replyTo = context.messageAdapter(AudienceProtocol.Reply.class, FromAudience::new);
  }

  Admission admitDemands(RunRequest.PostDemands post) {
    return state.admit(post, postedDemands);
  }

  @Override
  Admission admitItems(RunRequest.PostItems post) {
    return state.admit(post, postedItems);
  }

  @Override
  void sendPosts() {
    if (!postedDemands.isEmpty()) {
      sendPosted(List.copyOf(postedDemands));
      postedDemands.clear();
    }
    if (!postedItems.isEmpty()) {
      sendItemChanges(new Entry.CatalogItems(List.copyOf(postedItems)));
      postedItems.clear();
    }
  }

  private void sendPosted(List<Demand> demands) {
    state.noteArrivalAtOpenStep();
    journal.add(new Entry.Demands(demands));
    send(demands);
    refresh();
  }

  void deleteItem(String id) {
    if (state.deleteItem(id)) {
      sendItemChanges(new Entry.Deletion(id));
    }
  }

  private void sendItemChanges(Entry entry) {
    state.noteChangeToOpenStep();
    journal.add(entry);
    state.items.takeCommands().forEach(this::tellAll);
    refresh();
  }

  /**
   * Dismisses these demands or, if {@code except}, all others that stay until they are dismissed.
   */
  void depart(List<String> ids, boolean except) {
    // An old demand is forgotten once it is dismissed, so each id is dismissed only once.
    Set<String> named = new LinkedHashSet<>(ids);
    dismiss(
        except
            ? state.registry.openEnded().stream().filter(id -> !named.contains(id)).toList()
            : named.stream().filter(state.registry::knows).toList());
  }

  void dismiss(List<String> ids) {
    boolean any = false;
    for (String id : ids) {
      Demand leaving = state.registry.dismiss(id, state.step());
      if (leaving != null) {
        journal.add(new Entry.Leaving(id));
        state.noteChangeToOpenStep();
        tellAll(new AudienceProtocol.Dismiss(leaving));
        any = true;
      }
    }
    if (any) {
      refresh();
    }
  }

  /** Decides the next step, by the policy or as chosen. After a choice, see {@link #objection}. */
  void pick(Work.Pick pick) {
    if (pick.choice() == null) {
      decide(pick, null);
    } else {
      chosen = pick;
      check(pick.choice(), 0);
    }
  }

  private void decide(Work.Pick pick, int @Nullable [] script) {
    if (pick.cues()) {
      cue();
    }
    if (script != null) {
      markOutside();
    }
    advance(1, state.mayIdle(), script);
  }

  private void markOutside() {
    journal.add(new Entry.Outside());
    state.markOutside();
  }

  void check(Choice choice, long filledSteps) {
    if (filledSteps == 0) {
      open();
    }
    ask(0, new AudienceProtocol.Check(choice, filledSteps, replyTo()));
  }

  /** Why the latest choice was refused, or null if it was not. */
  @Nullable String objection() {
    return objection;
  }

  void observe(Observation.Query query) {
    open();
    ask(0, new AudienceProtocol.Observe(query, replyTo()));
  }

  Observation takeObservation() {
    Observation taken = requireNonNull(observation);
    observation = null;
    return taken;
  }

  /** The policy learns of the step's arrivals now, so a replay must open it at the same point. */
  private void open() {
    if (state.openStep()) {
      journal.add(new Entry.Open());
      send(state.drawArrivals(state.step() + 1));
    }
  }

  /** Lets an item start at the next step, in a scenario with cues. */
  private void cue() {
    journal.add(new Entry.Cue());
    state.cue();
    tellAll(AudienceProtocol.Cue.INSTANCE);
  }

  /** Takes zero steps, to get the audiences' progress and outcomes after a change. */
  private void refresh() {
    advance(0, false);
  }

  @Override
  void advance(long steps, boolean whenIdle) {
    advance(steps, whenIdle, null);
  }

  private void advance(long steps, boolean whenIdle, int @Nullable [] script) {
    startStep = state.step();
    drawnFor = startStep + Math.min(steps, maxStepsAtOnce);
    replaying = false;
    recordsSteps = steps > 0;
    long allowed = 0;
    if (steps > 0) {
      send(state.drawArrivals(drawnFor));
      allowed = Math.min(drawnFor, state.generated.drawnUpTo()) - startStep;
    }
    boolean passesIdleSteps = whenIdle || state.generated.hasMore();
    if (!passesIdleSteps && state.onlyRivalsHaveDemands()) {
      // The first audience cannot tell when those demands leave, so it takes single steps.
      allowed = Math.min(1, allowed);
      passesIdleSteps = true;
    }
    ask(0, new AudienceProtocol.Advance(allowed, SLICE_TIME, passesIdleSteps, script, replyTo()));
  }

  @Override
  void replay(Entry entry) {
    if (entry instanceof Entry.Demands posted) {
      posted.demands().forEach(state.registry::add);
      state.requireMemory();
      sendPosted(posted.demands());
    } else if (entry instanceof Entry.Leaving leaving) {
      dismiss(List.of(leaving.id()));
    } else if (entry instanceof Entry.Open) {
      observe(Observation.Query.LEAST);
    } else if (entry instanceof Entry.Outside) {
      markOutside();
    } else if (entry instanceof Entry.Cue) {
      cue();

    } else if (entry instanceof Entry.CatalogItems posted) {
      posted.items().forEach(state::add);
      sendItemChanges(posted);
    } else if (entry instanceof Entry.Deletion deletion) {
      deleteItem(deletion.id());
    } else if (entry instanceof Entry.Rate rate) {
      journal.add(rate);
      state.setArrivalRate(rate.perStep());
      refresh();
    } else {
      Entry.Steps steps = (Entry.Steps) entry;
      send(state.drawArrivals(steps.drawnFor()));
      journal.add(steps);
      replaying = true;
      recordsSteps = false;
      for (int policy = 0; policy < audiences.size(); policy++) {
        ask(
            policy,
            new AudienceProtocol.Advance(
                steps.count(), null, true, steps.script(policy), replyTo()));
      }
    }
  }

  @Override
  public void apply(WorkerReply message) {
    AudienceProtocol.Reply reply = ((FromAudience) message).reply();
    if (reply instanceof AudienceProtocol.Advanced advanced) {
      onAdvanced(advanced);
    } else if (reply instanceof AudienceProtocol.Checked checked) {
      onChecked(checked);
    } else if (reply instanceof AudienceProtocol.Observed observed) {
      observation = observed.observation();
      refreshPool();
    } else if (reply instanceof AudienceProtocol.Sampled sampled) {
      sample = sampled;
    } else if (reply instanceof AudienceProtocol.Saved saved) {
      savedStates.put(saved.policy(), saved.state());
    } else if (reply instanceof AudienceProtocol.Crashed crashed) {
      throw crashed.cause();
    }
  }

  private void onChecked(AudienceProtocol.Checked checked) {
    Work.Pick pick = chosen;
    chosen = null;
    objection = checked.objection();
    if (pick != null) {
      if (objection == null) {
        decide(pick, new int[] {checked.item()});
      } else {
        refreshPool();
      }
    }
  }

  /** Opening a step brings its items to a pool. */
  private void refreshPool() {
    if (state.scenarios.get(0).pool().isPresent()) {
      refresh();
    }
  }

  private void onAdvanced(AudienceProtocol.Advanced advanced) {
    if (advanced.policy() == 0 && !replaying) {
      lastPicks = advanced.slice().picks();
      // Only the first audience has a time limit. The others take as many steps as it took.
      long steps = advanced.progress().step() - startStep;
      for (int policy = 1; policy < audiences.size(); policy++) {
        ask(policy, new AudienceProtocol.Advance(steps, null, true, null, replyTo()));
      }
    }
    state.apply(advanced.policy(), advanced.progress(), advanced.slice());
    placed[advanced.policy()] = advanced.slice().items();
    if (!isBusy()) {
      state.allPoliciesAdvanced();
      if (recordsSteps && journal.isStored()) {
        journal.add(new Entry.Steps(drawnFor, (int) (state.step() - startStep), List.of(placed)));
      }
    }
  }

  @Override
  List<Pick> lastPicks() {
    return lastPicks;
  }

  @Override
  void requestView(int policy, int size) {
    ask(policy, new AudienceProtocol.Sample(size, replyTo()));
  }

  @Override
  RunView view(Status status, int policy) {
    return state.view(status, policy, sample);
  }

  @Override
  void requestSave() {
    for (int policy = 0; policy < audiences.size(); policy++) {
      ask(policy, new AudienceProtocol.Save(replyTo()));
    }
  }

  @Override
  RunState.Saved takeSaved() {
    List<AudienceState> states = List.copyOf(savedStates.values());
    savedStates.clear();
    return state.save(states);
  }

  @Override
  void stopWorkers() {
    tellAll(AudienceProtocol.Stop.INSTANCE);
    dispatchers.forEach(RunDispatchers.Lease::close);
    sample = AudienceProtocol.Sampled.NONE;
    lastPicks = List.of();
  }

  private void send(List<Demand> demands) {
    if (!demands.isEmpty()) {
      tellAll(new AudienceProtocol.Admit(demands));
    }
  }

  private void tellAll(AudienceProtocol.Command command) {
    audiences.forEach(audience -> audience.tell(command));
  }

  private void ask(int policy, AudienceProtocol.Request request) {
    expectReply();
    audiences.get(policy).tell(request);
  }

  private ActorRef<AudienceProtocol.Reply> replyTo() {
    return requireNonNull(replyTo);
  }
}
