package dev.setlist.scenario.document;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Demand;
import dev.setlist.model.DueTimes;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.online.DryRun;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.FillingRule;
import dev.setlist.spi.NamedGroups;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/** Finds the rules of a scenario that can never be met or that leave much of the run silent. */
public final class RuleNotes {
  private static final int MAX_STEPS_TRIED = 200_000;
  private static final int MAX_DEMANDS_DRAWN = 10_000;
  private static final int MAX_OPENINGS_TRIED = 20_000;

  /** The length assumed for a run that has no demands yet. */
  private static final int STEPS_OF_OPEN_RUN = 10_000;

  /** A dry run that was cut off before this step says too little. */
  private static final int MIN_STEPS_TRIED = 100;

  private static final double MAX_SILENT_SHARE = 0.5;
  private static final double MAX_SILENT_SHARE_IF_FILLED = 0.05;

  /** Stands for {@code repeats: false} among the indexes of constraints. */
  static final int NO_REPEATS = -1;

  private final Scenario scenario;
  private final List<AnyConstraint> constraints;
  private final Phrases phrases;
  private final List<String> notes = new ArrayList<>();
  private final long end;
  private final long steps;

  /** Whether the run ends after {@link #steps}; if not, it may be longer. */
  private final boolean ends;

  private RuleNotes(Scenario scenario) {
    this.scenario = scenario;
    constraints = scenario.allConstraints();
    phrases = new Phrases(scenario);
    long max = scenario.drawsDemands() ? MAX_DEMANDS_DRAWN : Long.MAX_VALUE;
    end =
        scenario.length().isPresent()
            ? scenario.length().getAsInt()
            : StreamSupport.stream(scenario.demands().spliterator(), false)
                .limit(max)
                .mapToLong(Demand::end)
                .max()
                .orElse(STEPS_OF_OPEN_RUN);
    steps = Math.min(end, MAX_STEPS_TRIED);
    ends =
        end == steps
            && (scenario.length().isPresent()
                || (scenario.demandCount() > 0 && scenario.demandCount() <= max));
  }

  /** One sentence for each finding, which names the rule to blame. */
  public static List<String> of(Scenario scenario) {
    List<String> notes = new ArrayList<>(GroupNotes.of(scenario));
    boolean hasRules = !scenario.allConstraints().isEmpty() || !scenario.repeats();
    if (scenario.model() == Model.FUNCTION_ARRIVING && hasRules && scenario.catalog().size() > 0) {
      RuleNotes found = new RuleNotes(scenario);
      List<OpenTimes> open = ConstraintTypes.only(OpenTimes.class, found.constraints);
      for (NamedGroups named :
          new LinkedHashSet<>(ConstraintTypes.ask(open, ConstraintType::namedGroups))) {
        named.groups().forEach(group -> found.checkOpenTimes(named.heading(), group));
      }
      found.checkOwnProblems();
      found.checkDueTimes();
      found.checkSilence();
      notes.addAll(found.notes);
      notes.addAll(RuleConflicts.of(scenario, found.end));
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

  private void checkOwnProblems() {
    for (int index = 0; index < constraints.size(); index++) {
      String name = name(scenario, index);
      ConstraintTypes.of(constraints.get(index))
          .problem(constraints.get(index), phrases, ends ? steps : Long.MAX_VALUE)
          .ifPresent(problem -> notes.add(name + " " + problem));
    }
  }

  /** All open times of one group hold at once, so they must share a step. */
  private void checkOpenTimes(String heading, String group) {
    Item member = Item.of("").withGroups(Map.of(heading, group));
    Predicate<AnyConstraint> applies =
        rule -> rule instanceof OpenTimes times && times.appliesTo(member);
    List<OpenTimes> all =
        ConstraintTypes.only(OpenTimes.class, constraints.stream().filter(applies).toList());
    long first = firstOpenStep(all, 0);
    boolean never = first == Long.MAX_VALUE;
    if (never || (ends && steps > 0 && first >= steps)) {
      notes.add(
          "the "
              + heading
              + " "
              + Spelling.quote(group)
              + " can never play: "
              + names(indexesOf(applies))
              + (all.size() > 1 ? " are never open together" : " is never open")
              + (never ? "" : " before the run ends at " + phrases.time(steps)));
    }
  }

  static long firstOpenStep(List<OpenTimes> all, long start) {
    long step = start;
    for (int tried = 0; tried < MAX_OPENINGS_TRIED && step < Long.MAX_VALUE; tried++) {
      long from = step;
      step = all.stream().mapToLong(times -> times.nextOpen(from)).max().orElse(from);
      if (step == from) {
        return step;
      }
    }
    return Long.MAX_VALUE;
  }

  private void checkDueTimes() {
    List<Integer> pins = indexesOf(DueTimes.class::isInstance);
    if (pins.isEmpty()) {
      return;
    }
    DryRun run = tryRules(pins);
    DryRun.Overlap overlap = run.overlap();
    if (overlap != null) {
      List<String> ids = List.of(overlap.late().id(), overlap.playing().id());
      notes.add(
          "pins overlap: "
              + Spelling.quote(ids.get(0))
              + " falls due at "
              + phrases.time(overlap.step())
              + " and must wait for "
              + Spelling.quote(ids.get(1))
              + " to end; see "
              + names(indexesOf(rule -> rule instanceof DueTimes pin && ids.contains(pin.item()))));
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
    boolean fills =
        constraints.stream()
            .anyMatch(rule -> ConstraintTypes.newRule(rule, scenario) instanceof FillingRule);
    double max = fills ? MAX_SILENT_SHARE_IF_FILLED : MAX_SILENT_SHARE;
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
        Phrases.format(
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
    return Phrases.format(
        "%d%% of the %s%,d steps",
        100 * part / run.steps(), ends && run.steps() == steps ? "" : "first ", run.steps());
  }
}
