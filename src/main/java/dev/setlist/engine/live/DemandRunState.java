package dev.setlist.engine.live;

import dev.setlist.engine.RunObserver;
import dev.setlist.engine.core.DemandSession;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A function-arriving run: one audience, sent alike to a coordinator for each policy. */
final class DemandRunState extends RunState {
  /** How long the run works before it looks for requests. */
  private static final Duration SLICE = Duration.ofMillis(20);

  private static final int RECENT_PICKS = 10;
  private static final int MEMBERS_SHOWN = 120;
  private static final int STEPS_PER_RECORD = 10;

  private final Catalog catalog;
  private final int ownItems;

  /** No more than the playlists keep, since the journal reads the picks from them. */
  private final int mostStepsAtOnce;

  private final DemandRegistry roster;
  private final GeneratedArrivals turnstile;
  private final List<PickHistory> playlists = new ArrayList<>();
  private final List<DemandSession> sessions = new ArrayList<>();
  private final Deque<Pick> recent = new ArrayDeque<>();
  private Consumer<Pick> pickListener = pick -> {};
  private DemandSession.Progress progress = new DemandSession.Progress(0, 0, false, List.of());

  private long stepStartNanos;

  /**
   * @param catalog the ids of the items that posted demands added to the scenario's
   * @param coordinators none once it is over
   */
  record Saved(
      List<String> catalog,
      DemandRegistry.Saved roster,
      GeneratedArrivals.Saved turnstile,
      List<PickHistory.Saved> playlists,
      List<Pick> recent,
      DemandSession.Progress progress,
      List<DemandSession.Saved> coordinators) {}

  DemandRunState(
      List<Scenario> scenarios,
      boolean open,
      LiveLimits limits,
      RunLauncher launcher,
      StepTimings vitals,
      JournalBuffer diary,
      RunState.@Nullable Saved earlier) {
    super(scenarios, open, vitals, diary, earlier);
    Saved saved = earlier == null ? null : earlier.audience();
    Scenario scenario = scenarios.get(0);
    boolean bounded = open || scenario.isEndless();
    catalog = scenario.catalog();
    ownItems = catalog.size();
    mostStepsAtOnce = Math.max(1, limits.stepsKept());
    roster = new DemandRegistry(scenario, limits, bounded, scenarios.size());
    turnstile =
        new GeneratedArrivals(
            scenario.drawsDemands() ? scenario.demands() : List.of(),
            scenario.seed(),
            saved == null ? null : saved.turnstile());
    for (int racer = 0; racer < scenarios.size(); racer++) {
      PickHistory playlist = new PickHistory(bounded ? limits.stepsKept() : Limits.STEPS);
      playlists.add(playlist);
      RunObserver observer = scores.get(racer).andThen(onPick(playlist::add));
      observer = racer > 0 ? observer : observer.andThen(roster).andThen(onPick(this::notePick));
      sessions.add(launcher.serve(scenarios.get(racer), Collections.emptyIterator(), observer));
    }
    if (saved == null) {
      begin(scenario);
    } else {
      resume(saved);
    }
  }

  private void begin(Scenario scenario) {
    if (diary.isKept()) {
      sessions.forEach(session -> session.prepareToSave(null));
    }
    List<Demand> listed = new ArrayList<>();
    if (!scenario.drawsDemands()) {
      scenario.demands().forEach(listed::add);
    }
    listed.forEach(roster::add);
    send(listed);
  }

  private void resume(Saved saved) {
    saved.catalog().forEach(id -> catalog.add(Item.of(id)));
    roster.restore(saved.roster());

    recent.addAll(saved.recent());
    progress = saved.progress();
    for (int racer = 0; racer < sessions.size(); racer++) {
      playlists.get(racer).restore(saved.playlists().get(racer), catalog);
      if (!saved.coordinators().isEmpty()) {
        sessions.get(racer).prepareToSave(saved.coordinators().get(racer));
      }
    }
  }

  @Override
  CompletableFuture<RunState.Saved> save(boolean over) {
    return gather(sessions.stream().filter(session -> !over).map(DemandSession::save))
        .thenApply(
            coordinators ->
                saved(
                    new Saved(
                        catalog.items().stream().skip(ownItems).map(Item::id).toList(),
                        roster.save(),
                        turnstile.save(),
                        playlists.stream().map(playlist -> playlist.save(catalog)).toList(),
                        List.copyOf(recent),
                        progress,
                        coordinators),
                    null));
  }

  @Override
  long records() {
    return roster.records()
        + catalog.size()
        - ownItems
        + sessions.size() * (activeDemands() + playlists.get(0).steps() / STEPS_PER_RECORD);
  }

  @Override
  CompletableFuture<?> replay(Entry entry) {
    if (entry instanceof Entry.Demands posted) {
      posted.demands().forEach(roster::add);
      return welcome(posted.demands());
    }
    if (entry instanceof Entry.Leaving leaving) {
      return dismiss(leaving.id());
    }
    if (entry instanceof Entry.Rate rate) {
      setArrivalRate(rate.perStep());
      return settle();
    }
    Entry.Steps steps = (Entry.Steps) entry;
    draw(steps.drawnFor());
    diary.note(steps);
    stepStartNanos = System.nanoTime();
    return gather(
            IntStream.range(0, sessions.size())
                .mapToObj(racer -> sessions.get(racer).repeat(steps.script(racer))))
        .thenAccept(reached -> progress = reached.get(0));
  }

  private static RunObserver onPick(Consumer<Pick> action) {
    return new RunObserver() {
      @Override
      public void picked(Pick pick) {
        action.accept(pick);
      }
    };
  }

  private void notePick(Pick pick) {
    pickListener.accept(pick);
    long now = System.nanoTime();
    long tookNanos = now - stepStartNanos;
    stepStartNanos = now;
    if (pick.item() != null) {
      vitals.stepped(tookNanos);
      recent.addFirst(pick);
      if (recent.size() > RECENT_PICKS) {
        recent.removeLast();
      }
    }
  }

  @Override
  CompletableFuture<?> advance(long steps, boolean throughSilence, Consumer<Pick> picks) {
    long until = step() + Math.min(steps, mostStepsAtOnce);
    long allowed = steps == 0 ? 0 : draw(until) - step();
    pickListener = picks;
    stepStartNanos = System.nanoTime();
    long before = step();
    // The rivals follow the run's own policy, which alone watches the time.
    return sessions
        .get(0)
        .advance(allowed, SLICE, throughSilence || turnstile.hasMore())
        .thenCompose(
            reached -> {
              progress = reached;
              return all(
                  sessions.stream()
                      .skip(1)
                      .map(rival -> rival.advance(reached.step() - before, null, true)));
            })
        .thenRun(
            () -> {
              if (steps > 0 && diary.isKept()) {
                diary.note(
                    new Entry.Steps(
                        until,
                        (int) (step() - before),
                        playlists.stream()
                            .map(playlist -> playlist.since(before, catalog))
                            .toList()));
              }
            });
  }

  /** Lets in generated demands for the steps before this one, and returns how far that went. */
  private long draw(long until) {
    send(turnstile.letIn(step(), until, roster));
    return Math.min(until, turnstile.drawnUpTo());
  }

  CompletableFuture<List<Admission>> admit(List<Lobby.Party<LiveRun.Posted>> parties) {
    List<Demand> all = new ArrayList<>();
    List<Admission> admissions = new ArrayList<>();
    for (Lobby.Party<LiveRun.Posted> party : parties) {
      List<Demand> fresh = new ArrayList<>();
      Admission admission = roster.judge(party.arrivals(), step(), whyClosed(), fresh);
      if (party.whole() && admission.refusal() != null) {
        admissions.add(new Admission(0, 0, admission.refusal()));
      } else {
        admissions.add(admission);
        fresh.forEach(roster::add);
        all.addAll(fresh);
      }
    }
    return all.isEmpty()
        ? CompletableFuture.completedFuture(admissions)
        : welcome(all).thenApply(settled -> admissions);
  }

  private CompletableFuture<?> welcome(List<Demand> demands) {
    diary.note(new Entry.Demands(demands));
    send(demands);
    return settle();
  }

  CompletableFuture<?> dismiss(String id) {
    Demand leaving = roster.leave(id, step());
    if (leaving == null) {
      return CompletableFuture.completedFuture(null);
    }
    diary.note(new Entry.Leaving(id));
    sessions.forEach(session -> session.dismiss(leaving));
    return settle();
  }

  void setArrivalRate(double perStep) {
    diary.note(new Entry.Rate(perStep));
    turnstile.setRate(perStep, Math.max(step(), turnstile.drawnUpTo()));
  }

  private void send(List<Demand> demands) {
    if (!demands.isEmpty()) {
      sessions.forEach(session -> session.admit(demands));
    }
  }

  private CompletableFuture<?> settle() {
    return advance(0, false, pick -> {});
  }

  @Override
  void finish() {
    // A closed run's audience is part of its scenario, so all of it is served, if it can be.
    if (isOpen()
        || scenarios.get(0).isEndless()
        || turnstile.nextArrival() > step() + Limits.STEPS) {
      turnstile.close();
    }
    super.finish();
  }

  @Override
  CompletableFuture<?> conclude() {
    return CompletableFuture.completedFuture(null);
  }

  @Override
  CompletableFuture<RunView> view(Status status) {
    CompletableFuture<List<DemandSession.Presence>> present =
        status.state().isOver()
            ? CompletableFuture.completedFuture(List.of())
            : sessions.get(0).sample(MEMBERS_SHOWN);
    return present.thenApply(
        sample ->
            new RunView(
                status,
                List.copyOf(recent),
                progress.runnersUp(),
                sample.stream().map(this::member).toList(),
                scores.get(0).satisfaction(),
                null,
                List.of()));
  }

  private RunView.Member member(DemandSession.Presence presence) {
    Demand demand = presence.demand();
    int remaining = (int) (demand.arrival() + demand.budget() - step());
    return new RunView.Member(
        demand.id(), demand.budget(), remaining, Satisfaction.of(demand, presence.utility()));
  }

  @Override
  PolicyResult report(int racer, boolean finished, Duration time) {
    PickHistory playlist = playlists.get(racer);
    long end = finished ? scores.get(racer).lastSlotEnd() : step();
    return PolicyResult.of(
        scenarios.get(racer),
        scores.get(racer),
        playlist.before(end),
        Math.min(end, playlist.from()),
        null,
        time);
  }

  @Override
  Iterable<Demand> everyone() {
    return roster
        .everyone()
        .filter(demands -> playlists.get(0).from() == 0)
        .orElseThrow(
            () ->
                new Refusal(
                    Refusal.Kind.FORGOTTEN, "the run has outgrown the history that is kept of it"));
  }

  @Override
  long step() {
    return progress.step();
  }

  @Override
  long arrivals() {
    return roster.accepted();
  }

  @Override
  int activeDemands() {
    return progress.activeDemands();
  }

  @Override
  int load() {
    return activeDemands();
  }

  @Override
  long bytes() {
    return roster.bytes()
        + playlists.stream().mapToLong(PickHistory::bytes).sum()
        + (long) activeDemands() * sessions.size() * LiveLimits.BYTES_PER_ACTOR;
  }

  @Override
  boolean hasWork() {
    return !progress.idle() || turnstile.hasMore();
  }

  @Override
  boolean mayIdle() {
    return isOpen();
  }

  @Override
  @Nullable Double arrivalRate() {
    return turnstile.rate();
  }

  @Override
  void close() {
    sessions.forEach(DemandSession::close);
  }
}
