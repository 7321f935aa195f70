package dev.setlist.scenario.document;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Demand;
import dev.setlist.model.Hours;
import dev.setlist.model.Model;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Pin;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.online.DryRun;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;

/** Finds the rules of a scenario that can never be met or that leave much of the run silent. */
public final class RuleNotes {
  private static final int MAX_STEPS_TRIED = 200_000;
  private static final int MAX_DEMANDS_DRAWN = 10_000;

  /** The length assumed for a run that has no demands yet. */
  private static final int STEPS_OF_OPEN_RUN = 10_000;

  /** A dry run that was cut off before this step says too little. */
  private static final int MIN_STEPS_TRIED = 100;

  private static final double MAX_SILENT_SHARE = 0.5;
  private static final double MAX_SILENT_SHARE_WITH_NO_SILENCE = 0.05;

  /** Stands for {@code repeats: false} among the indexes of constraints. */
  private static final int NO_REPEATS = -1;

  private final Scenario scenario;
  private final List<AnyConstraint> constraints;
  private final List<String> notes = new ArrayList<>();
  private final long steps;

  /** Whether the run ends after {@link #steps}; if not, it may be longer. */
  private final boolean ends;

  private RuleNotes(Scenario scenario) {
    this.scenario = scenario;
    constraints = scenario.allConstraints();
    long max = scenario.drawsDemands() ? MAX_DEMANDS_DRAWN : Long.MAX_VALUE;
    long end =
        StreamSupport.stream(scenario.demands().spliterator(), false)
            .limit(max)
            .mapToLong(Demand::end)
            .max()
            .orElse(STEPS_OF_OPEN_RUN);
    steps = Math.min(end, MAX_STEPS_TRIED);
    ends = end == steps && scenario.demandCount() > 0 && scenario.demandCount() <= max;
  }

  /** One sentence for each finding, which names the rule to blame. */
  public static List<String> of(Scenario scenario) {
    List<String> notes = new ArrayList<>(GroupNotes.of(scenario));
    boolean hasRules = !scenario.allConstraints().isEmpty() || !scenario.repeats();
    if (scenario.model() == Model.FUNCTION_ARRIVING && hasRules && scenario.catalog().size() > 0) {
      RuleNotes found = new RuleNotes(scenario);
      found.checkHours();
      found.checkPins();
      found.checkSilence();
      notes.addAll(found.notes);
    }
    return notes;
  }

  static String name(Scenario scenario, int index) {
    return index == NO_REPEATS
        ? "repeats: false"
        : "constraints["
            + index
            + "] ("
            + ConstraintTypes.of(scenario.allConstraints().get(index)).name()
            + ")";
  }

  private String names(List<Integer> indexes) {
    return indexes.stream()
        .map(index -> name(scenario, index))
        .collect(Collectors.joining(" and "));
  }

  private List<Integer> indexesOf(Predicate<AnyConstraint> wanted) {
    return IntStream.range(0, constraints.size())
        .filter(i -> wanted.test(constraints.get(i)))
        .boxed()
        .toList();
  }

  /** All hours of one group hold at once, so they must share a step. */
  private void checkHours() {
    Map<List<String>, List<Integer>> byGroup = new LinkedHashMap<>();
    for (int index : indexesOf(Hours.class::isInstance)) {
      Hours hours = (Hours) constraints.get(index);
      byGroup
          .computeIfAbsent(List.of(hours.by(), hours.group()), key -> new ArrayList<>())
          .add(index);
    }
    byGroup.forEach(
        (group, indexes) -> {
          List<Hours> all = indexes.stream().map(index -> (Hours) constraints.get(index)).toList();
          int period = all.get(0).every();
          boolean onePeriod = all.stream().allMatch(hours -> hours.every() == period);
          // A step that all allow can be moved back to step 0 or to one at which some hours open.
          boolean never =
              onePeriod
                  && LongStream.concat(LongStream.of(0), all.stream().mapToLong(Hours::from))
                      .noneMatch(step -> allOpen(all, step));
          if (never
              || (ends
                  && steps > 0
                  && LongStream.range(0, steps).noneMatch(step -> allOpen(all, step)))) {
            notes.add(
                "the "
                    + group.get(0)
                    + " "
                    + Spelling.quote(group.get(1))
                    + " can never play: "
                    + names(indexes)
                    + (all.size() > 1 ? " are never open together" : " is never open")
                    + (never ? "" : " before the run ends at " + time(steps)));
          }
        });
  }

  private static boolean allOpen(List<Hours> all, long step) {
    return all.stream().allMatch(hours -> hours.isOpenAt(step));
  }

  private void checkPins() {
    List<Integer> pins = indexesOf(Pin.class::isInstance);
    if (pins.isEmpty()) {
      return;
    }
    for (int index : pins) {
      long at = ((Pin) constraints.get(index)).at();
      if (ends && at >= steps) {
        notes.add(
            name(scenario, index)
                + " never plays: it falls due at "
                + time(at)
                + ", and the run ends at "
                + time(steps));
      }
    }
    DryRun run = tryRules(pins);
    DryRun.Overlap overlap = run.overlap();
    if (overlap != null) {
      List<String> ids = List.of(overlap.late().id(), overlap.playing().id());
      notes.add(
          "pins overlap: "
              + Spelling.quote(ids.get(0))
              + " falls due at "
              + time(overlap.step())
              + " and must wait for "
              + Spelling.quote(ids.get(1))
              + " to end; see "
              + names(indexesOf(rule -> rule instanceof Pin pin && ids.contains(pin.item()))));
    }
    if (run.forced() > MAX_SILENT_SHARE * (double) run.steps()) {
      notes.add("pinned items fill " + share(run.forced(), run) + ", because of " + names(pins));
    }
  }

  private void checkSilence() {
    List<Integer> all = new ArrayList<>(indexesOf(rule -> true));
    // An open run may be sent more items before its catalog runs out.
    if (!scenario.repeats() && scenario.demandCount() > 0) {
      all.add(NO_REPEATS);
    }
    double max =
        constraints.stream().anyMatch(NoSilence.class::isInstance)
            ? MAX_SILENT_SHARE_WITH_NO_SILENCE
            : MAX_SILENT_SHARE;
    DryRun run = tryRules(all);
    if (run.silentShare() <= max || run.steps() < Math.min(steps, MIN_STEPS_TRIED)) {
      return;
    }
    // Drop each rule without which the run is still too silent. The rest are to blame together.
    List<Integer> blamed = new ArrayList<>(all);
    for (Integer rule : all) {
      List<Integer> others = blamed.stream().filter(other -> !other.equals(rule)).toList();
      if (tryRules(others).silentShare() > max) {
        blamed.remove(rule);
      }
    }
    notes.add(
        String.format(
            Locale.ROOT,
            "no item is allowed at about %s, because of %s with a catalog of %,d",
            share(run.silent(), run),
            blamed.isEmpty() ? "the items' from and until" : names(blamed),
            scenario.catalog().size()));
  }

  private DryRun tryRules(List<Integer> indexes) {
    return DryRun.of(
        scenario,
        indexes.stream().filter(index -> index != NO_REPEATS).map(constraints::get).toList(),
        !indexes.contains(NO_REPEATS),
        steps);
  }

  private String share(long part, DryRun run) {
    return String.format(
        Locale.ROOT,
        "%d%% of the %s%,d steps",
        100 * part / run.steps(),
        ends && run.steps() == steps ? "" : "first ",
        run.steps());
  }

  private String time(long step) {
    return String.format(Locale.ROOT, "step %,d", step)
        + scenario.clock().map(clock -> " (" + clock.timeOf(step) + ")").orElse("");
  }
}
