package dev.setlist.policy.online;

import dev.setlist.constraint.DriftRule;
import dev.setlist.constraint.MinimumRule;
import dev.setlist.model.Catalog;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Plays an edited schedule, and keeps as many of its picks at their steps as it can. Where an edit
 * leaves a gap, it looks for items whose lengths lead back to a kept pick. It tries the likeliest
 * ones on a copy of the rules, and takes the one that loses fewest picks. Among items that fit
 * alike it takes the one that gains most. This is a search, and may miss the smallest change.
 */
final class Refill implements OnlinePolicy {
  /** A gap is closed at one of so many of the next kept picks. */
  private static final int TARGETS = 4;

  /** How many first items of a pair are tried for each of those. */
  private static final int PAIRS = 4;

  /** A trial goes on for so many kept picks. */
  private static final int TRIAL_PICKS = 40;

  /** After so many choices the likeliest item is taken untried, so that time stays bounded. */
  private static final int MAX_TRIED_CHOICES = 500;

  /** A silence, or a lock that breaks a rule, counts as so many lost picks. */
  private static final double FAULT = 20;

  /** A player may stray from the earlier schedule's timing by one such part of its margin. */
  private static final int DRIFT_PARTS = 8;

  private final Catalog catalog;
  private final KeptPicks kept;
  private final NavigableMap<Long, Integer> earlier;

  /** How far a player was behind the earlier schedule after the pick at each step. */
  private final NavigableMap<Long, Long> earlierDrifts = new TreeMap<>();

  private final Map<Integer, IntArrayList> byDuration = new HashMap<>();

  /** The known items, in order of their gain for each step at the latest choice. */
  private int[] byGain = {};

  private int triedChoices;

  Refill(PolicyView run) {
    catalog = run.rules.catalog();
    kept = new KeptPicks(run.rules.phrases().scenario());
    earlier = EditedPolicy.startsOf(run.list(EditedPolicy.EARLIER), catalog);
    if (!run.rules.drifts.isEmpty()) {
      DriftRule drift = run.rules.drifts.get(0);
      earlier.forEach(
          (step, item) -> earlierDrifts.put(step, earlierDrift(step) + drift.excessMillis(item)));
    }
  }

  @Override
  public int pick(PolicyView run) {
    int own = kept.starts.getOrDefault(run.step(), NONE);
    if (run.allows(own)) {
      return keepsTime(own, run.rules) ? own : inTimeOr(own, run);
    }
    // A pick that was taken out must not come straight back.
    int removed = earlier.getOrDefault(run.step(), NONE);
    IntPredicate allowed = item -> item != removed && run.allows(item);
    if (!run.rules.fillsSilence()) {
      return wasSilent(run.step()) ? NONE : bestInGap(run, allowed);
    }
    if (IntStream.range(0, catalog.size()).noneMatch(allowed)) {
      return NONE;
    }
    rankItems(run);
    int[] options = options(run.rules, allowed).distinct().toArray();
    if (options.length < 2 || triedChoices++ >= MAX_TRIED_CHOICES) {
      return options.length == 0 ? NONE : options[0];
    }
    double[] losses =
        IntStream.of(options).mapToDouble(item -> loss(item, run.rules.copy())).toArray();
    int best = 0;
    for (int i = 1; i < options.length; i++) {
      best = losses[i] < losses[best] ? i : best;
    }
    return options[best];
  }

  /**
   * Whether a player, which takes true lengths, stays about as far behind as it did with the
   * earlier schedule, or comes closer to that.
   */
  private boolean keepsTime(int item, Rules rules) {
    if (rules.drifts.isEmpty()) {
      return true;
    }
    DriftRule drift = rules.drifts.get(0);
    long before = drift.driftMillis() - earlierDrift(rules.step());
    long after =
        drift.driftMillis()
            + drift.excessMillis(item)
            - earlierDrift(rules.step() + duration(item));
    return Math.abs(after) <= drift.marginMillis() / DRIFT_PARTS
        || Math.abs(after) < Math.abs(before);
  }

  private long earlierDrift(long step) {
    Map.Entry<Long, Long> latest = earlierDrifts.lowerEntry(step);
    return latest == null ? 0 : latest.getValue();
  }

  private int inTimeOr(int own, PolicyView run) {
    rankItems(run);
    return lasting(duration(own))
        .filter(
            item ->
                run.allows(item)
                    && keepsTime(item, run.rules)
                    && kept.leavesRoom(item, run.step(), false))
        .findFirst()
        .orElse(own);
  }

  private boolean wasSilent(long step) {
    Map.Entry<Long, Integer> latest = earlier.floorEntry(step);
    return latest == null || latest.getKey() + duration(latest.getValue()) <= step;
  }

  /** Where silence is allowed, no kept pick need give way. */
  private int bestInGap(PolicyView run, IntPredicate allowed) {
    long step = run.step();
    long room = Objects.requireNonNullElse(kept.starts.higherKey(step), Long.MAX_VALUE) - step;
    return run.gains.best(
        item -> duration(item) <= room && allowed.test(item) && kept.leavesRoom(item, step, false));
  }

  private void rankItems(PolicyView run) {
    byGain = IntStream.range(0, catalog.size()).filter(run::isKnown).toArray();
    double[] gains =
        IntStream.range(0, catalog.size())
            .mapToDouble(item -> run.gain(item) / duration(item))
            .toArray();
    IntArrays.mergeSort(byGain, (a, b) -> Double.compare(gains[b], gains[a]));
    byDuration.clear();
    for (int item : byGain) {
      byDuration.computeIfAbsent(duration(item), key -> new IntArrayList()).add(item);
    }
  }

  /**
   * Items worth trying at the next step, the likeliest first. Each is found only when asked for.
   */
  private IntStream options(Rules rules, IntPredicate allowed) {
    long step = rules.step();
    IntPredicate fits = allowed.and(item -> kept.leavesRoom(item, step, false));
    IntPredicate sparesLocks = allowed.and(item -> kept.leavesRoom(item, step, true));
    List<Long> gaps =
        kept.starts.tailMap(step, false).keySet().stream()
            .limit(TARGETS)
            .map(next -> next - step)
            .toList();
    List<Supplier<IntStream>> kinds = new ArrayList<>();
    IntPredicate fitsInTime = fits.and(item -> keepsTime(item, rules));
    gaps.forEach(
        gap ->
            kinds.add(
                () ->
                    IntStream.concat(lasting(gap).filter(fitsInTime), lasting(gap).filter(fits))
                        .limit(1)));
    for (long gap : gaps) {
      IntPredicate isHalf =
          item ->
              lasting(gap - duration(item))
                  .anyMatch(other -> other != item && rules.allowsInAnyPlace(other));
      kinds.add(
          () -> ofOtherLengths(IntStream.of(byGain).filter(fits).filter(isHalf)).limit(PAIRS));
    }
    gaps.forEach(gap -> kinds.add(() -> lasting(gap).filter(sparesLocks).limit(1)));
    kinds.add(
        () ->
            ofOtherLengths(IntStream.of(byGain).filter(fits).filter(Landing.among(rules)))
                .limit(PAIRS));
    kinds.add(() -> IntStream.of(byGain).filter(sparesLocks).filter(Landing.among(rules)).limit(1));
    kinds.add(() -> IntStream.of(byGain).filter(sparesLocks).limit(1));
    return kinds.stream().flatMapToInt(Supplier::get);
  }

  private IntStream ofOtherLengths(IntStream items) {
    Set<Integer> seen = new HashSet<>();
    return items.filter(item -> seen.add(duration(item)));
  }

  private IntStream lasting(long steps) {
    IntArrayList items = steps > Integer.MAX_VALUE ? null : byDuration.get((int) steps);
    return items == null ? IntStream.empty() : items.intStream();
  }

  /** About how many kept picks are lost if this item starts, and the likeliest ones follow. */
  private double loss(int first, Rules trial) {
    List<Long> next =
        kept.starts.tailMap(trial.step(), true).keySet().stream().limit(TRIAL_PICKS).toList();
    long end = next.isEmpty() ? trial.step() : next.get(next.size() - 1);
    double loss = 0;
    boolean isSilent = false;
    for (trial.advance(first); trial.step() <= end; ) {
      int item = NONE;
      if (!trial.isFilled()) {
        int own = kept.starts.getOrDefault(trial.step(), NONE);
        // A trial does not search the catalog again at each step of a silence.
        item =
            trial.isForced()
                ? trial.forced()
                : own != NONE && trial.test(own)
                    ? own
                    : isSilent && own == NONE ? NONE : likeliest(trial);
        loss += item == NONE ? (isSilent ? 1 / FAULT : FAULT) : item == own ? -1 : 1 / FAULT;
        loss += item != NONE && isBarredLock(item, trial) ? FAULT : 0;
        isSilent = item == NONE;
      }
      trial.advance(item);
    }
    return loss;
  }

  private int likeliest(Rules trial) {
    return options(trial, trial).findFirst().orElseGet(trial::fill);
  }

  private boolean isBarredLock(int item, Rules trial) {
    return kept.isLocked(trial.step()) && !trial.test(item);
  }

  private int duration(int item) {
    return catalog.get(item).duration();
  }

  @Override
  public boolean playsList() {
    return true;
  }

  /** It is steered only while the kept picks would leave a span short. */
  @Override
  public boolean meetsMinimums(PolicyView run) {
    for (MinimumRule minimum : run.rules.minimums) {
      for (MinimumRule.Need need : minimum.needs(run.step())) {
        if (need.span().contains(run.step())
            && kept.starts.subMap(run.step(), need.span().until()).values().stream()
                    .filter(minimum::counts)
                    .count()
                < need.missing()) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public void save(SavedState saved) {
    saved.put("triedChoices", triedChoices);
  }

  @Override
  public void restore(SavedState saved) {
    triedChoices = (int) saved.number("triedChoices");
  }
}
