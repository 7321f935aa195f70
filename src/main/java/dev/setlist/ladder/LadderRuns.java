package dev.setlist.ladder;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import dev.setlist.engine.Engine;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Pick;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.output.PlayerTiming;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs today's list and each rung's policy on one audience, and puts the gains into words. */
final class LadderRuns {
  private static final String PLAYLIST = "playlist";
  private static final String FIXED = "fixed";
  private static final int LOOP_LENGTH = 20;

  private sealed interface Attempt {}

  /**
   * A run that finished.
   *
   * @param played the picks that have an item
   */
  private record Scored(double utility, ScoredAudience.Totals totals, List<Pick> played)
      implements Attempt {}

  private record Refused(String cause) implements Attempt {}

  private final Scenario scenario;
  private final Engine engine;
  private final BooleanSupplier stopped;
  private final ScoredAudience audience;

  LadderRuns(Scenario scenario, Engine engine, BooleanSupplier stopped) {
    this.scenario = scenario;
    this.engine = engine;
    this.stopped = stopped;
    audience = new ScoredAudience(scenario);
  }

  CompletableFuture<LadderResult> start(Executor workers) {
    String todayPolicy = scenario.playlist().isEmpty() ? "loop-top-" + LOOP_LENGTH : PLAYLIST;
    CompletableFuture<Attempt> live = attempt(() -> run(scenario.withPolicy("learn")), workers);
    CompletableFuture<Attempt> file = attempt(this::playFile, workers);
    CompletableFuture<Attempt> truth =
        attempt(() -> run(scenario.withTruthTold().withPolicy("plan")), workers);
    CompletableFuture<Scored> today =
        supplyAsync(() -> run(scenario.withPolicy(todayPolicy)), workers);
    return CompletableFuture.allOf(live, file, truth, today)
        .thenApply(
            done -> result(todayPolicy, today.join(), file.join(), live.join(), truth.join()));
  }

  private static CompletableFuture<Attempt> attempt(Supplier<Attempt> work, Executor workers) {
    return supplyAsync(
        () -> {
          try {
            return work.get();
          } catch (BadInputException refusal) {
            return new Refused(String.valueOf(refusal.getMessage()));
          }
        },
        workers);
  }

  private Scored run(Scenario played) {
    ScoredAudience.Totals totals = audience.newTotals();
    List<Pick> placed = new ArrayList<>();
    RunObserver canceller =
        new RunObserver() {
          @Override
          public void picked(Pick pick) {
            if (pick.item() != null) {
              placed.add(pick);
            }
            requireNotStopped();
          }
        };
    requireNotStopped();
    Result result = engine.run(played, totals.andThen(canceller));
    return new Scored(result.utility(), totals, placed);
  }

  private void requireNotStopped() {
    if (stopped.getAsBoolean()) {
      throw new CancellationException("the ladder was stopped");
    }
  }

  /** Scores the list as a player would play it, because a file cannot hold silence. */
  private Attempt playFile() {
    Scenario fixed = scenario.withPolicy(FIXED);
    if (scenario.otherDraws().isEmpty() && !Policies.fits(fixed)) {
      return new Refused(
          "there is no other audience to fit a list on, as with listed demands or a log without"
              + " audience.holdOut");
    }
    List<Pick> list = run(fixed).played();
    if (list.isEmpty()) {
      return new Refused("nothing can be played");
    }
    Scored played =
        run(
            scenario
                .withPlaylist(list.stream().map(pick -> requireNonNull(pick.item()).id()).toList())
                .withPolicy(PLAYLIST));
    return new Scored(played.utility(), played.totals(), list);
  }

  private LadderResult result(
      String todayPolicy, Scored today, Attempt file, Attempt live, Attempt truth) {
    String todayName = todayName(todayPolicy);
    List<Ladder.Rung> rungs =
        List.of(
            rung(FIXED, "play this file", fileBasis(), file, today),
            rung(
                "learn",
                "choose live, knowing what you know of your listeners",
                liveBasis(),
                live,
                today),
            rung(
                "plan",
                "knew everyone's tastes",
                "Told the true tastes of the same " + audience.inWords() + " that it is scored on.",
                truth,
                today));
    List<String> notes = new ArrayList<>();
    if (today.utility() == 0) {
      notes.add("Today's list gives these people nothing, so there is no percentage to state.");
    } else if (rungs.stream().anyMatch(rung -> rung.gain() != null && rung.interval() == null)) {
      notes.add("A gain without an interval rests on too few people who differ to give one.");
    }
    if (file instanceof Scored list
        && scenario.clock().isPresent()
        && !scenario.allConstraints().isEmpty()) {
      PlayerTiming.warnings(scenario, 0, list.played())
          .forEach(warning -> notes.add("WARNING: the file " + warning + "."));
    }
    Ladder ladder =
        new Ladder(new Ladder.Today(todayPolicy, todayName, today.utility()), rungs, notes);
    return new LadderResult(
        ladder, file instanceof Scored list ? playlist(list, rungs.get(0), todayName) : null);
  }

  private String todayName(String policy) {
    return policy.equals(PLAYLIST)
        ? "your playlist"
        : String.format(
            Locale.ROOT,
            "taken to be a loop of the %d items most liked %s (%s)",
            LOOP_LENGTH,
            scenario.history().isEmpty() ? "in what is told" : "before",
            policy);
  }

  private Ladder.Rung rung(
      String policy, String action, String basis, Attempt attempt, Scored today) {
    if (attempt instanceof Refused refused) {
      return new Ladder.Rung(
          policy, action, null, null, null, "–", "No result: " + refused.cause() + ".");
    }
    Scored run = (Scored) attempt;
    if (today.utility() == 0) {
      String figure = String.format(Locale.ROOT, "utility %,.2f", run.utility());
      return new Ladder.Rung(policy, action, run.utility(), null, null, figure, basis);
    }
    double gain = run.utility() / today.utility() - 1;
    Ladder.@Nullable Interval interval =
        audience.interval(run.totals(), today.totals()).orElse(null);
    return new Ladder.Rung(
        policy, action, run.utility(), gain, interval, LadderText.signed(gain), basis);
  }

  private String fileBasis() {
    return scenario.history().isEmpty()
        ? "Fitted on other draws of the audience, and scored on "
            + audience.inWords()
            + " whose true tastes it was not told."
        : "Fitted on "
            + history()
            + ", and scored on "
            + audience.inWords()
            + " that it had not seen.";
  }

  private String liveBasis() {
    if (!scenario.hidesTastes()) {
      return "Told the true tastes of the "
          + audience.inWords()
          + " that it is scored on, as the scenario says that you know them.";
    }
    return "Knew "
        + (scenario.history().isEmpty() ? "" : history() + ", ")
        + "who was present"
        + (scenario.feedback() ? ", who liked each pick" : "")
        + " and what is told of them. Scored on "
        + audience.inWords()
        + " whose true tastes it was not told.";
  }

  private String history() {
    return audience.isLog() && scenario.otherDraws().isPresent()
        ? "the log's earlier part"
        : ScoredAudience.count(scenario.history().size(), "earlier person", "earlier people");
  }

  private LadderResult.Playlist playlist(Scored list, Ladder.Rung rung, String todayName) {
    List<String> comments = new ArrayList<>();
    comments.add("Gain over today, which is " + todayName + ": " + rung.figure());
    comments.add(rung.basis());
    scenario
        .clock()
        .filter(clock -> clock.start().isPresent())
        .ifPresent(clock -> comments.add("It is made to start at " + clock.startTimeOfDay() + "."));
    return new LadderResult.Playlist(
        scenario.withPolicy(FIXED).withoutAudience().withOtherDraws(null), list.played(), comments);
  }
}
