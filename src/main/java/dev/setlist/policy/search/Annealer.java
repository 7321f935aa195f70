package dev.setlist.policy.search;

import static dev.setlist.spi.Rule.NONE;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.ListCursor;
import dev.setlist.policy.online.Playthrough;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Improves a sequence by simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983): it keeps every
 * edit that gains, and one that loses with a chance that falls as the search goes on.
 *
 * <p>Most edits are local, and are checked against the {@link StatedLimits} only. Now and then a
 * playthrough under the real rules confirms the sequence. If they ever object, each later edit is
 * confirmed, which is slower but suits any rule. The result is the best confirmed sequence, so it
 * is never worse than the start.
 *
 * <p>Effort is counted in units of work of about 20 ns, so the result does not depend on the
 * machine.
 */
final class Annealer {
  /**
   * How long and how widely to search.
   *
   * @param workForChoice the work for each pair of a step and one of its candidates
   * @param heat the first temperature, as a share of a play's mean worth
   */
  record Effort(long workForChoice, long maxWork, double heat) {}

  private static final int STAGES = 64;

  /** The last temperature as a share of the first. */
  private static final double COOLING = 0.05;

  /** With fewer moves for each play, the search is colder, since it could not recover. */
  private static final double MOVES_FOR_FULL_HEAT = 4_000;

  /** Gives a sequence with very few choices enough work for some hundred rewrites. */
  private static final int EXTRA_CHOICES = 200;

  private static final int WORK_OF_MOVE = 10;
  private static final int WORK_OF_LIMIT = 4;

  /** Rewrites take about one part in so many of the work on a long sequence. */
  private static final int WORK_BETWEEN_REWRITES = 100;

  /** A sequence is short if its playthrough takes less work. */
  private static final int SHORT_PLAYTHROUGH = 600;

  /** A short sequence is searched more widely, since every state that it passes is a candidate. */
  private static final int SHORT_HEAT = 8;

  /** A loss of more than so many temperatures has no chance worth drawing for. */
  private static final int HOPELESS = 20;

  private final Scenario scenario;
  private final Objective objective;
  private final IntFunction<int[]> candidates;
  private final SplittableRandom random;
  private final Timeline timeline;
  private final StatedLimits limits;
  private final Edit edit = new Edit();
  private final Moves moves;
  private final long workOfPlaythrough;
  private final boolean isShort;
  private final int stride;

  /** A rewrite is not checked against the limit on a player's drift. */
  private final boolean rewrites;

  private boolean confirmsEachEdit;
  private Playthrough confirmed;
  private Playthrough best;
  private double worth;
  private double bestWorth;
  private double temperature;
  private long ownWork;
  private long movesTried;

  /**
   * @param objective has no plays yet
   * @param candidates by step, the items worth trying, best first. None of them is pinned.
   */
  Annealer(
      Scenario scenario, Playthrough start, Objective objective, IntFunction<int[]> candidates) {
    this.scenario = scenario;
    this.objective = objective;
    this.candidates = candidates;
    random = new SplittableRandom(scenario.seed());
    timeline = new Timeline(scenario.catalog(), start.steps());
    limits = new StatedLimits(scenario, start.steps());
    rewrites = ConstraintTypes.drift(scenario).isEmpty();
    stride = Strides.of(scenario.catalog());
    moves = new Moves(timeline, start, candidates, random, edit);
    workOfPlaythrough =
        200
            + (3L + 2L * scenario.allConstraints().size()) * start.steps() / stride
            + 4L * scenario.catalog().size();
    isShort = workOfPlaythrough < SHORT_PLAYTHROUGH;
    confirmsEachEdit = isShort;
    confirmed = start;
    best = start;
    load(start);
    bestWorth = worth;
  }

  /** Returns the best sequence that it finds. */
  Playthrough search(Effort effort, Runnable throwIfCancelled) {
    long choices =
        IntStream.range(0, timeline.steps()).mapToLong(at -> candidates.apply(at).length).sum()
            / stride;
    long budget = Math.min(effort.maxWork(), effort.workForChoice() * (choices + EXTRA_CHOICES));
    long plays = Math.max(1, IntStream.of(best.choices()).filter(item -> item != NONE).count());
    long startWork = work();
    long nextRewrite = startWork;
    for (int stage = 0; stage < STAGES && timeline.steps() > 0; stage++) {
      temperature = effort.heat() * heatAt(stage, plays) * bestWorth / (double) plays;
      while (work() < startWork + budget * (stage + 1) / STAGES) {
        throwIfCancelled.run();
        long before = work();
        if (before < nextRewrite || !rewrites) {
          move();
        } else {
          rewrite();
          nextRewrite = work() + (work() - before) * (isShort ? 1 : WORK_BETWEEN_REWRITES);
        }
      }
      confirmOrGoBack();
    }
    return best;
  }

  /** The first stage measures how many moves the work allows, and the last takes only gains. */
  private double heatAt(int stage, long plays) {
    if (stage == 0 || stage == STAGES - 1) {
      return 0;
    }
    double movesForPlay = (double) movesTried * STAGES / stage / (double) plays;
    double start =
        isShort ? SHORT_HEAT : Math.sqrt(Math.min(1, movesForPlay / MOVES_FOR_FULL_HEAT));
    return start * StrictMath.pow(COOLING, (double) stage / STAGES);
  }

  private long work() {
    return ownWork + objective.work();
  }

  private void move() {
    ownWork += WORK_OF_MOVE;
    if (!moves.propose()) {
      return;
    }
    movesTried++;
    double rise = objective.apply(edit);
    if (!accepts(rise) || !keepsLimits()) {
      objective.undo(edit);
      return;
    }
    timeline.apply(edit);
    worth += rise;
    if (confirmsEachEdit && !confirm()) {
      worth -= rise;
      objective.undo(edit);
      limits.apply(edit.reversed());
      timeline.apply(edit.reversed());
    }
  }

  private boolean keepsLimits() {
    ownWork += WORK_OF_LIMIT * (1L + limits.count()) * edit.in.size();
    return limits.tryToApply(edit);
  }

  private boolean accepts(double rise) {
    return rise >= 0
        || (rise > -HOPELESS * temperature
            && rise > temperature * StrictMath.log(random.nextDouble()));
  }

  /**
   * Changes the list of choices and plays it through again. Unlike a local edit, this can move
   * pinned items, and leave a step to a rule that fills it.
   */
  private void rewrite() {
    confirmOrGoBack();
    IntArrayList list = IntArrayList.wrap(confirmed.choices());
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int at = random.nextInt(list.size() + 1);
      int kind = random.nextInt(8);
      if (at < list.size() && kind < 6) {
        list.removeInt(at);
      }
      if (kind > 0) {
        list.add(at, anyItem());
      }
    }
    Playthrough rewritten = play(new ListCursor(list.toIntArray(), 0));
    if (isLessWhole(rewritten)) {
      return;
    }
    timeline.differences(rewritten, edit);
    double rise = objective.apply(edit);
    if (accepts(rise)) {
      keep(rewritten, rise);
    } else {
      objective.undo(edit);
    }
  }

  /** No gain is worth a shortfall, nor silence in a schedule that may be meant for a player. */
  private boolean isLessWhole(Playthrough other) {
    return other.shortfall() > confirmed.shortfall()
        || (!isShort && other.fillsSilence() && other.silentSteps() > confirmed.silentSteps());
  }

  private int anyItem() {
    return switch (random.nextInt(4)) {
      case 0 -> NONE;
      case 1 -> random.nextInt(NONE, scenario.catalog().size());
      default -> moves.candidate(moves.randomStep());
    };
  }

  private Playthrough play(Playthrough.Chooser chooser) {
    ownWork += workOfPlaythrough;
    return new Playthrough(scenario, timeline.steps(), chooser);
  }

  /** Whether the rules allow the sequence as it is. */
  private boolean confirm() {
    Playthrough played =
        play(
            (step, allowed) -> {
              int item = timeline.itemAt(step);
              return item != NONE && allowed.test(item) ? item : NONE;
            });
    for (int step = 0; step < played.steps(); step++) {
      if (played.itemAt(step) != timeline.itemAt(step)) {
        return false;
      }
    }
    setConfirmed(played);
    return true;
  }

  private void confirmOrGoBack() {
    if (!confirmsEachEdit && !confirm()) {
      confirmsEachEdit = true;
      load(confirmed);
    }
  }

  private void load(Playthrough sequence) {
    timeline.differences(sequence, edit);
    keep(sequence, objective.apply(edit));
  }

  /** Completes an edit that leads to this sequence, and that the objective has applied. */
  private void keep(Playthrough sequence, double rise) {
    limits.apply(edit);
    timeline.apply(edit);
    worth += rise;
    setConfirmed(sequence);
  }

  private void setConfirmed(Playthrough sequence) {
    confirmed = sequence;
    moves.followPinsOf(sequence);
    if (worth > bestWorth * (1 + Limits.ROUNDING)) {
      best = sequence;
      bestWorth = worth;
    }
  }
}
