package dev.setlist.constraint;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.BadInputException;
import dev.setlist.model.DueTimes;
import dev.setlist.model.Pin;
import dev.setlist.model.Spans;
import dev.setlist.spi.AbstractConstraintType;
import dev.setlist.spi.Field;
import dev.setlist.spi.FieldWriter;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.RuleForm;
import dev.setlist.spi.RuleForm.Label;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.Optional;

/** The type of {@link Pin} and {@link TimedPin}. */
public final class PinType extends AbstractConstraintType<DueTimes> {
  public PinType() {
    super(
        DueTimes.class,
        "pin",
        "places an item at fixed times, such as news every hour",
        "{type: pin, item: a, at: 1, every: 4}",
        Field.required("item", Schema.ID, "The id of a listed item."),
        Field.optional(
            "at",
            Schema.anyOf(Schema.STEPS, Schema.TEXT, Schema.listOf(Schema.TEXT)),
            "When it falls due: a step, 7am, Mon-Fri 07:00, a date and time, or :00 for each hour."
                + " Default 0."),
        Field.optional("every", Schema.STEPS, "How often it falls due. Default: once."),
        SpansField.WHEN,
        Field.optional(
            "steps",
            Schema.listOf(Schema.STEPS),
            "The steps at which it falls due, in place of at and every."),
        Field.optional(
            "late", Schema.STEPS, "By how much another item may delay it. Default: any amount."));
  }

  @Override
  public boolean handles(AnyConstraint constraint) {
    return constraint instanceof Pin || constraint instanceof TimedPin;
  }

  @Override
  public DueTimes read(Node node, StepParser steps) {
    TimedPin pin = PinTimes.read(node, steps);
    return node.get("late").or(pin, late -> pin.withLate(steps.count(late, 0))).simplest();
  }

  @Override
  public void write(DueTimes either, FieldWriter out) {
    TimedPin pin = TimedPin.of(either);
    out.put("item", pin.item());
    Spans steps = pin.steps();
    if (steps != null) {
      out.put("steps", steps.list().stream().map(Spans.Span::from).toList());
    } else {
      out.put("at", pin.at());
    }
    if (pin.every() > 0) {
      out.put("every", pin.every());
    }
    if (pin.late() < Long.MAX_VALUE) {
      out.put("late", pin.late());
    }
  }

  @Override
  public DueTimes listedBefore(DueTimes pin, long end) {
    Spans steps = TimedPin.of(pin).steps();
    return steps == null
        ? pin
        : new TimedPin(pin.item(), steps.listedBefore(end)).withLate(pin.late());
  }

  @Override
  public DueTimes withMargin(DueTimes pin, int steps) {
    if (pin.late() < steps) {
      throw new BadInputException(
          "late must be at least "
              + steps
              + " steps with true-lengths, since a player may be that far behind the schedule");
    }
    return pin.late() == Long.MAX_VALUE ? pin : TimedPin.of(pin).withLate(pin.late() - steps);
  }

  @Override
  public String sentence(DueTimes either, Phrases phrases) {
    TimedPin pin = TimedPin.of(either);
    Spans steps = pin.steps();
    return phrases.labels().apply(pin.item())
        + " is pinned to "
        + (steps == null
            ? phrases.time(pin.at())
            : steps
                .words()
                .orElseGet(() -> Phrases.some(steps.list(), span -> phrases.time(span.from()))))
        + (pin.every() == 0 ? "" : ", and every " + phrases.length(pin.every()) + " after that")
        + (pin.late() == Long.MAX_VALUE ? "" : ", at most " + phrases.length(pin.late()) + " late");
  }

  @Override
  public Optional<String> problem(DueTimes pin, Phrases phrases, long end) {
    long first = pin.nextDue(-1);
    if (first < end) {
      return Optional.empty();
    }
    if (first == Long.MAX_VALUE) {
      return Optional.of("never plays: none of its times is within the run");
    }
    String due = "never plays: it falls due at " + phrases.time(first);
    return Optional.of(due + ", and the run ends at " + phrases.time(end));
  }

  @Override
  public Optional<RuleForm> form() {
    return Optional.of(
        new RuleForm(
            "Pin an item",
            "{item: news, every: 20}",
            "{item: news, at: ':00'}",
            List.of(
                new Label("item", "Item"),
                new Label("at", "At", "The start"),
                new Label("every", "Again every"),
                new Label("when", "Only on"),
                new Label("late", "Late by at most", "Any time"))));
  }
}
