package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Rule;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;

/** The type of {@link Cues}. */
public final class CuesType extends AbstractConstraintType<Cues> {
  private static final long MAX_STEP = Long.MAX_VALUE / 2;

  public CuesType() {
    super(
        Cues.class,
        "cues",
        "starts items only when a player asks for one, whatever their durations",
        "{type: cues, steps: [0, 2, 3]}",
        Field.optional(
            "steps",
            Schema.listOf(Schema.wholeNumber(0, MAX_STEP)),
            "The steps at which an item can start. A run on a server adds one for each request for"
                + " the next pick."));
  }

  @Override
  public Cues read(Node node, StepParser steps) {
    return new Cues(
        node.get("steps")
            .or(List.<Long>of(), list -> list.list(step -> step.wholeNumber(0, MAX_STEP))));
  }

  @Override
  public void write(Cues cues, FieldWriter out) {
    out.put("steps", cues.steps());
  }

  @Override
  public Optional<LongPredicate> startSteps(Cues cues) {
    return Optional.of(step -> Collections.binarySearch(cues.steps(), step) >= 0);
  }

  @Override
  public Optional<Rule> newRule(Cues cues, Scenario scenario) {
    if (scenario.allConstraints().stream().filter(Cues.class::isInstance).count() > 1) {
      throw new BadInputException("a scenario may have one constraint of type cues");
    }
    return Optional.of((item, step) -> true);
  }
}
