package dev.setlist.constraint;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Items start only at these steps, whatever their durations. A live run adds a cue whenever its
 * player asks for the next item, so the run keeps the player's time and can still be replayed.
 *
 * @param steps sorted, without repeats
 */
public record Cues(List<Long> steps) implements AnyConstraint {
  public Cues {
    steps = steps.stream().sorted().distinct().toList();
  }

  /** The scenario's constraint of this type, if it has one. */
  public static Optional<Cues> of(Scenario scenario) {
    return ConstraintTypes.only(Cues.class, scenario.allConstraints()).stream().findFirst();
  }

  /** Returns a copy of the scenario with more cues, or the scenario itself if it takes none. */
  public static Scenario addedTo(Scenario scenario, List<Long> more) {
    return scenario.withConstraints(
        scenario.allConstraints().stream()
            .map(
                constraint ->
                    constraint instanceof Cues cues
                        ? new Cues(Stream.concat(cues.steps.stream(), more.stream()).toList())
                        : constraint)
            .toList());
  }
}
